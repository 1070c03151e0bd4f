/* The handlers of day_routes.c, by the file that holds them. docs/api.md says what each does. */
#ifndef TGCD_API_HANDLERS_H
#define TGCD_API_HANDLERS_H

#include "request.h"
#include "store/day_states.h"
#include "store/publications.h"

/* inputs.c */
Handler get_input, get_versions, put_input, try_input, delete_input;

/* A new receipt. */
json_t *receipt_of(const Request *request, const Submission *submission);

/* standing.c */
Handler list_areas, list_lines, list_contracts, get_contract, get_progress;

/* day_status.c */
Handler list_days, get_day, get_day_inputs;

/* A new status of the path's day, which is NULL if it has no inputs. */
json_t *day_status(const Request *request, const Day *day);

/* The first date whose gate is still open. */
Date next_open_date(const Request *request);

/* day_actions.c */
Handler get_case, post_clear, post_revision;

/* What will be, or last was, cleared for the path's day; NULL if it has no areas. */
const char *current_case_text(const Request *request);

/* published.c */
Handler get_prices, get_schedules, get_result, get_settlement, get_area_day, get_area_check,
    list_revisions, get_month;

/* The revision that the request asks for; NULL once it has been refused. */
const Publication *requested_publication(Request *request);

/* A new summary of a publication. */
json_t *publication_summary(const Request *request, const Publication *publication);

#endif
