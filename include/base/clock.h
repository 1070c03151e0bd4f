/* The wall clock. A jump of the system's is followed only once it has proved steady; until then the
 * time runs on from where it was. Tests may set this clock ahead or back, which is no jump. */
#ifndef TGCD_BASE_CLOCK_H
#define TGCD_BASE_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

/* Names a file that holds whole seconds to add to the real time; it is read at every use. */
#define CLOCK_OFFSET_VARIABLE "TGCD_CLOCK_OFFSET_FILE"

typedef struct {
    bool in_doubt; /* the system's clock has jumped, and is not yet followed */
    double jump_s; /* how far ahead it is meanwhile */
    int jumps;     /* since this process began */
} ClockState;

/* Unix time: now, and a moment ago. */
int64_t clock_now_s(void);
int64_t clock_ago_s(double ago_s);

/* Looks at the system's clock. */
ClockState clock_state(void);

/* Sets how long the system's clock must run steadily after a jump. */
void clock_set_steady_s(int steady_s);

/* The path of the offset's file, or NULL when the clock is the real one. */
const char *clock_offset_file(void);

#endif
