/* Results that are not published: a day's under review, or a correction's dry run. A day has at
 * most one draft. */
#ifndef TGCD_STORE_DRAFTS_H
#define TGCD_STORE_DRAFTS_H

#include "store/publications.h"

typedef enum { DRAFT_CLEARING, DRAFT_READY, DRAFT_FAILED } DraftStatus;

typedef struct {
    const char *day;
    int64_t sequence; /* of its frozen case, or of the dry run's entry in the log */
    int revision;     /* above 1 for a dry run */
    DraftStatus status;
    const char *reason, *failure; /* each may be NULL */
} Draft;

/* A status's name in the API and in the database. */
const char *draft_status_name(DraftStatus status);

/* The day's draft, or NULL. */
Draft *draft_find(Transaction *transaction, const char *day);

/* The draft that has waited longest to be cleared, or NULL. */
const Draft *draft_next_to_clear(Transaction *transaction);

/* Adds or updates a draft, and adds a list of documents to those that it has. */
void draft_save(Transaction *transaction, const Draft *draft, const Document *documents);

/* Removes the day's draft, if it has one. */
void draft_forget(Transaction *transaction, const char *day);

/* One of a draft's documents, and the same parsed; NULL if there is no such thing. */
const char *draft_text(Transaction *transaction, const char *day, const char *name);
json_t *draft_json(Transaction *transaction, const char *day, const char *name);

/* The list of all its documents. */
const Document *draft_documents(Transaction *transaction, const char *day);

#endif
