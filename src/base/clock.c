#include "base/clock.h"

#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* Less than this is a correction such as a leap second, which is followed at once. */
static const double JUMP_MIN_S = 2;

/* An epoch is the Unix time at which the system's clock says that the machine started. It changes
 * only when that clock is stepped. */
static struct {
    pthread_mutex_t lock;
    bool started;
    double trusted_epoch_s, seen_epoch_s;
    double seen_since_s; /* in uptime */
    int steady_s, jumps;
} watch = {.lock = PTHREAD_MUTEX_INITIALIZER};

const char *clock_offset_file(void)
{
    return secure_getenv(CLOCK_OFFSET_VARIABLE);
}

static int64_t offset_s(void)
{
    const char *path = clock_offset_file();
    int file = path != NULL ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0)
        return 0;
    char text[32] = "";
    ssize_t size = read(file, text, sizeof text - 1);
    (void)close(file);
    return size > 0 ? strtoll(text, NULL, 10) : 0;
}

static double read_s(clockid_t clock)
{
    struct timespec now;
    (void)clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The trusted time. */
static double look(ClockState *state)
{
    pthread_mutex_lock(&watch.lock);
    double uptime_s = 0;
    double epoch_s = 0;
    do { /* A thread that is held up between the two readings must not see a jump. */
        uptime_s = read_s(CLOCK_BOOTTIME);
        epoch_s = read_s(CLOCK_REALTIME) - uptime_s;
    } while (read_s(CLOCK_BOOTTIME) - uptime_s > JUMP_MIN_S / 4);
    if (watch.started && fabs(epoch_s - watch.seen_epoch_s) >= JUMP_MIN_S) {
        watch.seen_since_s = uptime_s;
        watch.jumps++;
    }
    watch.seen_epoch_s = epoch_s;
    if (!watch.started || fabs(epoch_s - watch.trusted_epoch_s) < JUMP_MIN_S ||
        uptime_s - watch.seen_since_s >= watch.steady_s)
        watch.trusted_epoch_s = epoch_s;
    watch.started = true;
    double jump_s = epoch_s - watch.trusted_epoch_s;
    *state = (ClockState){.in_doubt = jump_s != 0, .jump_s = jump_s, .jumps = watch.jumps};
    pthread_mutex_unlock(&watch.lock);
    return epoch_s - jump_s + uptime_s;
}

int64_t clock_ago_s(double ago_s)
{
    return (int64_t)(look(&(ClockState){0}) - ago_s) + offset_s();
}

int64_t clock_now_s(void)
{
    return clock_ago_s(0);
}

ClockState clock_state(void)
{
    ClockState state;
    (void)look(&state);
    return state;
}

void clock_set_steady_s(int steady_s)
{
    pthread_mutex_lock(&watch.lock);
    watch.steady_s = steady_s;
    pthread_mutex_unlock(&watch.lock);
}
