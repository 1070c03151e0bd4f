/* The store's own locks, on bytes of the database file; SQLite's lie a gigabyte in. */
#include <fcntl.h>
#include <unistd.h>

#include "base/stopwatch.h"
#include "sql.h"

enum { WRITER_BYTE, DAEMON_BYTE };
enum { PAUSE_US = 1000 };
/* A daemon that was just killed may take a moment to let go. */
enum { CLAIM_PATIENCE_MS = 2000 };

static bool lock_byte(const Store *store, int byte, short type, int patience_ms)
{
    struct flock range = {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    double until_s = stopwatch_now_s() + patience_ms / 1000.0;
    while (fcntl(store->lock_file, F_OFD_SETLK, &range) != 0) {
        if (stopwatch_now_s() >= until_s)
            return false;
        (void)usleep(PAUSE_US);
    }
    return true;
}

bool writer_lock(const Store *store, int patience_ms)
{
    return lock_byte(store, WRITER_BYTE, F_WRLCK, patience_ms);
}

void writer_unlock(const Store *store)
{
    (void)lock_byte(store, WRITER_BYTE, F_UNLCK, 0);
}

bool daemon_lock(const Store *store)
{
    return lock_byte(store, DAEMON_BYTE, F_WRLCK, CLAIM_PATIENCE_MS);
}

void daemon_unlock(const Store *store)
{
    (void)lock_byte(store, DAEMON_BYTE, F_UNLCK, 0);
}
