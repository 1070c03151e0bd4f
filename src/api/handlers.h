/* The handlers of day_routes.c, by the file that holds them. docs/api.md says what each does. */
#ifndef TGCD_API_HANDLERS_H
#define TGCD_API_HANDLERS_H

#include "request.h"
#include "store/day_states.h"
#include "store/publications.h"

#define CSV_TYPE "text/csv; charset=utf-8"

/* inputs.c */
Handler get_input, get_versions, prepare_input, put_input, try_input, delete_input;

/* A new receipt. */
json_t *receipt_of(const Request *request, const Submission *submission);

/* standing.c */
Handler list_areas, list_lines, list_corridors, list_contracts, get_contract, get_progress;

/* day_status.c */
Handler list_days, get_day, get_day_inputs;

/* A new status of the path's day, which is NULL if it has no inputs. */
json_t *day_status(const Request *request, const Day *day);

/* The first date whose gate is still open. */
Date next_open_date(const Request *request);

/* day_actions.c */
Handler get_case, post_clear, prepare_revision, post_revision;

/* What will be, or last was, cleared for the path's day; NULL if it has no areas. */
const char *current_case_text(const Request *request);

/* published.c */
Handler get_prices, get_schedules, get_result, get_settlement, get_area_day, get_area_check,
    list_revisions;

/* The revision that the request asks for; NULL once it has been refused. */
const Publication *requested_publication(Request *request);

/* A new summary of a publication. */
json_t *publication_summary(const Request *request, const Publication *publication);

/* price_history.c */
Handler get_price_history;

/* rulings.c */
Handler post_reopen, post_extend, post_give_up, post_approve;

/* The reason in a body that holds nothing else; NULL once the request has been refused. */
const char *requested_reason(Request *request);

/* drafts.c */
Handler get_draft, get_draft_document;

/* months.c */
Handler get_month_status, get_month, prepare_close, post_close;

/* proofs.c */
Handler list_keys, get_day_proof, get_month_proof;

#endif
