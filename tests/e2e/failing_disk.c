/* Preloaded into a daemon, so that a test can fail its writes and syncs of the database. The file
 * $TGCD_FAILING_DISK holds FIRST LAST KIND: calls are counted from when it appears, and those from
 * FIRST to LAST fail, each adding a byte to the same name with .failed. Kind 1 counts only syncs.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static atomic_long calls;

static bool is_database(int file)
{
    char path[64];
    char name[4096] = "";
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    return readlink(path, name, sizeof name - 1) > 0 && strstr(name, "/tgcd.db") != NULL;
}

static void note_failure(const char *plan_path)
{
    char path[4096];
    (void)snprintf(path, sizeof path, "%s.failed", plan_path);
    int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    if (write(file, "x", 1) != 1)
        abort();
    (void)close(file);
}

static bool fails(int file, bool is_sync)
{
    const char *plan_path = getenv("TGCD_FAILING_DISK");
    int plan = plan_path != NULL && is_database(file) ? open(plan_path, O_RDONLY | O_CLOEXEC) : -1;
    if (plan < 0)
        return false;
    char text[64] = "";
    char *rest = text;
    bool known = read(plan, text, sizeof text - 1) > 0;
    (void)close(plan);
    long first = strtol(rest, &rest, 10);
    long last = strtol(rest, &rest, 10);
    if (!known || (strtol(rest, NULL, 10) == 1 && !is_sync))
        return false;
    long call = ++calls;
    if (call < first || call > last)
        return false;
    note_failure(plan_path);
    errno = EIO;
    return true;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
ssize_t pwrite64(int file, const void *bytes, size_t size, off64_t offset)
{
    return fails(file, false) ? -1 : syscall(SYS_pwrite64, file, bytes, size, offset);
}

int ftruncate64(int file, off64_t size)
{
    return fails(file, false) ? -1 : (int)syscall(SYS_ftruncate, file, size);
}

int fsync(int file)
{
    return fails(file, true) ? -1 : (int)syscall(SYS_fsync, file);
}

int fdatasync(int file)
{
    return fsync(file);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
