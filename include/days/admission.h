/* What keeps the stored inputs valid together: an accepted one is never broken by a later one. */
#ifndef TGCD_DAYS_ADMISSION_H
#define TGCD_DAYS_ADMISSION_H

#include "base/problems.h"
#include "days/calendar.h"
#include "store/submissions.h"

typedef enum {
    ADMITTED,
    REFUSED_INVALID,  /* the problems point into the document */
    REFUSED_CONFLICT, /* they tell what else it would break */
    REFUSED_UNKNOWN,  /* what the key names does not exist */
} Admission;

typedef struct {
    InputKey key;
    Date date;               /* the key's day, if it has one */
    json_t *document;        /* NULL to delete; it is given the key's id or date */
    int64_t checked_through; /* the log's last sequence when admission_check passed it, or 0 */
} Proposal;

/* Checks a proposal's document without storing it, and so without the writer. */
Admission admission_check(Transaction *transaction, const Proposal *proposal, Problems *problems);

/* True for the kinds that admit() cannot refuse once that check has passed. */
bool admission_needs_no_write(InputKind kind);

/* Checks a proposal and stores it. Unless it is admitted, the transaction must be undone. Problems
 * with a bid or forecast never mention another area. The gate is the caller's to check. */
Admission admit(Transaction *transaction, const Calendar *calendar, const Proposal *proposal,
                Submission *receipt, Problems *problems);

/* Appends a {code, message} for what is allowed in an admitted input, but may be a mistake. */
void admission_warnings(Transaction *transaction, const Submission *receipt, json_t *warnings);

#endif
