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
    Date date;        /* the key's day, if it has one */
    json_t *document; /* NULL to delete; it is given the key's id or date */
} Proposal;

/* Checks a proposal and stores it. Unless it is admitted, the transaction must be undone. Problems
 * with a bid or forecast never mention another area. The gate is the caller's to check. */
Admission admit(Transaction *transaction, const Calendar *calendar, const Proposal *proposal,
                Submission *receipt, Problems *problems);

#endif
