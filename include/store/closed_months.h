/* Closed months, and their statements, which never change. */
#ifndef TGCD_STORE_CLOSED_MONTHS_H
#define TGCD_STORE_CLOSED_MONTHS_H

#include "store/publications.h"

typedef struct {
    int64_t sequence, closed_at_s;
    const char *month, *reason;
} ClosedMonth;

/* Stores and logs the closing of a month such as 2030-07, with its list of documents. */
void closed_month_add(Transaction *transaction, const char *month, const char *reason,
                      const Document *documents);

/* NULL while the month is open. */
const ClosedMonth *closed_month_find(Transaction *transaction, const char *month);

/* True if anything that a month is settled from was written after a sequence. */
bool months_changed_after(Transaction *transaction, int64_t sequence);

/* One of its documents, or NULL. */
const Document *closed_month_document(Transaction *transaction, const ClosedMonth *closed,
                                      const char *name);

#endif
