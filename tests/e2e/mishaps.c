/* Preloaded into tgcd, so that a test can step its clocks and stall its disk. In the folder
 * TGCD_MISHAPS, `jump` holds seconds to add to the system's clock, and once `overrun` holds
 * anything the stopwatch is 20 minutes further. While `stall` exists no sync returns, and one that
 * is held up makes `stalled`. */
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static int open_in_folder(const char *name, int flags)
{
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/%s", getenv("TGCD_MISHAPS"), name);
    return open(path, flags | O_CLOEXEC, 0600);
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
int clock_gettime(clockid_t clock, struct timespec *now)
{
    int status = (int)syscall(SYS_clock_gettime, clock, now);
    bool wall = clock == CLOCK_REALTIME;
    int file =
        wall || clock == CLOCK_MONOTONIC ? open_in_folder(wall ? "jump" : "overrun", O_RDONLY) : -1;
    char text[32] = "";
    if (file >= 0 && read(file, text, sizeof text - 1) > 0)
        now->tv_sec += wall ? strtol(text, NULL, 10) : 20 * 60;
    if (file >= 0)
        (void)close(file);
    return status;
}

int fsync(int file)
{
    while (close(open_in_folder("stall", O_RDONLY)) == 0) {
        (void)close(open_in_folder("stalled", O_WRONLY | O_CREAT));
        (void)usleep(5000);
    }
    return (int)syscall(SYS_fsync, file);
}

int fdatasync(int file)
{
    return fsync(file);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
