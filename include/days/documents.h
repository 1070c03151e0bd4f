/* All that is published for a day, made once from its frozen case and its result. */
#ifndef TGCD_DAYS_DOCUMENTS_H
#define TGCD_DAYS_DOCUMENTS_H

#include "base/problems.h"
#include "model/market.h"
#include "model/result.h"
#include "store/publications.h"

/* The documents' names, which the database keeps. */
#define DOCUMENT_SUMMARY "summary"
#define DOCUMENT_RESULT "result"
#define DOCUMENT_SETTLEMENT "settlement"
#define DOCUMENT_PRICES "prices"
#define DOCUMENT_SCHEDULES "schedules"
#define DOCUMENT_AS_CSV ".csv"       /* follows one of the two above */
#define DOCUMENT_AREA "area/"        /* an id follows */
#define DOCUMENT_AREA_CHECK "check/" /* likewise */
#define DOCUMENT_CLOSING_STATE "closing_state"
#define DOCUMENT_CONTRACT_ENERGY "contract_energy"
#define DOCUMENT_CONCERNS "concerns" /* release 1 wrote none */
#define DOCUMENT_CASE "case"         /* a dry run's, which is not frozen */

/* A case and a result that has passed the verifier, each as JSON and as read. */
typedef struct {
    json_t *case_document, *result_document;
    const Market *market;
    const Result *result;
} ClearedDay;

/* Reads and verifies; false, with problems, if the result does not hold. Either way the day must
 * be released. */
bool cleared_day_verify(Arena *arena, const char *case_text, const char *result_text,
                        ClearedDay *day, Problems *problems);
void cleared_day_release(ClearedDay *day);

/* The documents for a result as the engine wrote it; NULL, with problems, if it does not hold. */
const Document *documents_build(Arena *arena, const FrozenCase *frozen, const char *result_text,
                                Problems *problems);

/* The first line of every day's prices as CSV. */
const char *documents_prices_heading(Arena *arena);

#endif
