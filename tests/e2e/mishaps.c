/* Preloaded into a daemon, so that a test can step the system's clock and stall its disk. In the
 * folder TGCD_MISHAPS, `jump` holds seconds to add to the clock. While `stall` exists no sync
 * returns, and one that is held up makes `stalled`. */
#include <fcntl.h>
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
    int file = clock == CLOCK_REALTIME ? open_in_folder("jump", O_RDONLY) : -1;
    char text[32] = "";
    if (file >= 0 && read(file, text, sizeof text - 1) > 0)
        now->tv_sec += strtol(text, NULL, 10);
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
