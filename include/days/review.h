/* The optional review: a cleared day waits as a draft until the operator approves it, or until its
 * time is up. A correction is the operator's own act, and never waits. */
#ifndef TGCD_DAYS_REVIEW_H
#define TGCD_DAYS_REVIEW_H

#include "model/market.h"
#include "model/result.h"
#include "store/day_states.h"
#include "store/publications.h"

typedef enum { REVIEW_NEVER, REVIEW_CONCERNS, REVIEW_ALWAYS } ReviewMode;

typedef struct {
    ReviewMode mode;
    int minutes; /* after the gate */
} ReviewPolicy;

/* Reads never, concerns or always; false for any other word. */
bool review_mode_parse(const char *name, ReviewMode *mode);

/* A new list of those that apply: lost_load, broken_limit and price_cap. */
json_t *review_concerns(const Market *market, const Result *result);

/* Records a clearing's result: holds it if the policy says so, and otherwise does gate_publish. */
void review_or_publish(Transaction *transaction, const ReviewPolicy *policy,
                       const FrozenCase *frozen, const Document *documents);

/* Publishes a day that is in review, exactly as it was shown. */
void review_approve(Transaction *transaction, Day *day, const char *reason);

/* Does the same for each day whose review has run out. */
void review_end_expired(Transaction *transaction);

#endif
