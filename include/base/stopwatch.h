/* Elapsed time, for deadlines and timings. */
#ifndef TGCD_BASE_STOPWATCH_H
#define TGCD_BASE_STOPWATCH_H

#include <time.h>

/* Seconds since some fixed moment; never steps back. */
static inline double stopwatch_now_s(void)
{
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
