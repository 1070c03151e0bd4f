/* The parts of a cleared day that anyone, or one area, may see. JSON is returned as a new
 * reference. */
#ifndef TGCD_DAYS_VIEWS_H
#define TGCD_DAYS_VIEWS_H

#include "days/documents.h"

/* By id: each area's name and prices, and each line's ends, limits and flows. */
json_t *view_prices(const ClearedDay *day);
json_t *view_schedules(const ClearedDay *day);

/* By id, the corridors over an area's lines, or with NULL all; NULL if there is none. */
json_t *view_corridors(const ClearedDay *day, const char *area_id);

/* Prices and schedules as tables, with a row for each period and area or line. */
char *view_prices_csv(Arena *arena, const ClearedDay *day, json_t *prices);
char *view_schedules_csv(Arena *arena, const ClearedDay *day, json_t *schedules);

/* The warnings that are private to no area, and to `area_id` unless that is NULL. */
json_t *view_warnings(const ClearedDay *day, const char *area_id);

/* An area of the case with its dispatch, lines, contracts and warnings. */
json_t *view_area(const ClearedDay *day, json_t *area, json_t *schedules);

#endif
