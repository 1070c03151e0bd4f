/* The auditor: trusts nothing in the database that it can check. */
#ifndef TGCD_AUDIT_AUDIT_H
#define TGCD_AUDIT_AUDIT_H

#include "base/problems.h"
#include "store/store.h"

typedef struct {
    int64_t entry_count;
    int publication_count;
    const char *head; /* the newest entry's hash */
    Names keys;       /* that have signed, in order of use */
    Problems notices; /* where time ran backwards, which shows a bad clock and no alteration */
} AuditReport;

/* Checks the chain and its signatures, every row against it, and every publication against its
 * frozen case, adding a problem for each finding. `known_head`, if not NULL, is a hash that the
 * chain must still hold. */
AuditReport audit_run(Transaction *transaction, const char *known_head, Problems *findings);

#endif
