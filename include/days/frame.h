/* A frame is a case without its bids and forecasts. Its JSON belongs to the transaction. */
#ifndef TGCD_DAYS_FRAME_H
#define TGCD_DAYS_FRAME_H

#include "base/date.h"
#include "base/problems.h"
#include "store/submissions.h"

typedef struct {
    Date date;
    int64_t through;
    bool whole; /* from a whole case, which takes no state from earlier days */
    json_t *document;
} Frame;

/* The standing rules, areas, lines and corridors, as of a sequence. */
Frame frame_standing(Transaction *transaction, Date date, int64_t through);

/* The day's whole case if it has one, and otherwise the standing frame. */
Frame frame_of_day(Transaction *transaction, Date date, int64_t through);

/* Adds the standing contracts of the frame's month, as they were submitted. */
void frame_add_contracts(Transaction *transaction, Frame *frame);

/* Overrides the fields of lines and corridors with the day's own limits. */
void frame_apply_limits(Transaction *transaction, Frame *frame);

/* Puts a forecast and a bid, either of which may be NULL, into an area. Security factors for units
 * that are not in the bid are dropped, and the first such unit is returned, or NULL. */
const char *area_fill(Arena *arena, json_t *area, json_t *forecast, json_t *bid);

/* True if the area is valid under the frame's rules with this forecast and bid, either of which may
 * be NULL. Paths start at the area, such as /bid/units/0. */
bool frame_check_area(Arena *arena, const Frame *frame, const json_t *area, json_t *forecast,
                      json_t *bid, Problems *problems);

/* True if the areas, lines, corridors and contracts are valid together. Paths hold ids in place of
 * indexes, such as /lines/A-B/to. */
bool frame_check_network(Arena *arena, const Frame *frame, Problems *problems);

#endif
