/* The auditor: trusts nothing in the database that it can check. */
#ifndef TGCD_AUDIT_AUDIT_H
#define TGCD_AUDIT_AUDIT_H

#include "base/problems.h"
#include "store/store.h"

typedef struct {
    int64_t entry_count;
    int publication_count;
    const char *head; /* the newest entry's hash */
} AuditReport;

/* Checks the chain, every row against it, and every publication against its frozen case, adding a
 * problem for each finding. `known_head`, if not NULL, is a hash that the chain must still hold. */
AuditReport audit_run(Transaction *transaction, const char *known_head, Problems *findings);

#endif
