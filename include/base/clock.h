/* The wall clock, which tests may set ahead or back. */
#ifndef TGCD_BASE_CLOCK_H
#define TGCD_BASE_CLOCK_H

#include <stdint.h>

/* Names a file that holds whole seconds to add to the real time; it is read at every use. */
#define CLOCK_OFFSET_VARIABLE "TGCD_CLOCK_OFFSET_FILE"

/* Unix time. */
int64_t clock_now_s(void);

/* The path of the offset's file, or NULL when the clock is the real one. */
const char *clock_offset_file(void);

#endif
