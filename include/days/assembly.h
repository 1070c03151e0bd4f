/* A day's case, put together from what was submitted and what earlier days left. */
#ifndef TGCD_DAYS_ASSEMBLY_H
#define TGCD_DAYS_ASSEMBLY_H

#include "base/date.h"
#include "base/problems.h"
#include "store/store.h"

/* The warning for a kept bid, from the area's id and that bid's day. */
#define BID_CARRIED_MESSAGE "area %s sent no bid, so its bid for %s was kept"

/* Its JSON belongs to the transaction. */
typedef struct {
    json_t *document;  /* an area lacks what it has not sent */
    json_t *missing;   /* [{area, input, blocks, carried_from}] */
    json_t *notes;     /* {carried_bids: {area: date}, warnings: [{code, area, message}]} */
    Problems problems; /* why a last bid cannot be kept; they quote bids */
} Assembly;

/* The case as it stands with all submissions up to a sequence. */
Assembly assemble_day(Transaction *transaction, Date date, int64_t through);

/* Only the frame and, if asked, what is missing: much quicker, as it reads no more than it must. */
Assembly assemble_outline(Transaction *transaction, Date date, int64_t through, bool with_missing);

/* NULL if the case can be cleared. Otherwise a reason that anyone may read, with more in
 * `problems`. */
const char *assembly_obstacle(Arena *arena, Assembly *assembly);

/* The first few problems, made harmless, each on a line; NULL for none. */
const char *problems_as_lines(Arena *arena, const Problems *problems);

#endif
