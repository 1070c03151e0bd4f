/* Frozen cases, and what was published from them. Neither ever changes. */
#ifndef TGCD_STORE_PUBLICATIONS_H
#define TGCD_STORE_PUBLICATIONS_H

#include "base/date.h"
#include "store/store.h"

/* As a day to look before: later than any date. */
#define AFTER_ALL_DAYS "9999"

typedef struct {
    int64_t sequence;
    const char *day;
    int revision;
    const char *reason; /* of a correction, or NULL */
    const char *notes;  /* JSON: {carried_bids, warnings: [{code, area, message}]} */
    const char *text;
} FrozenCase;

/* Stores and logs a case, and returns its sequence. */
int64_t frozen_case_add(Transaction *transaction, const FrozenCase *frozen);

/* The case with this sequence, or NULL. */
const FrozenCase *frozen_case_find(Transaction *transaction, int64_t sequence);

typedef struct Document {
    const char *name, *text;
    const char *sha256; /* known once it is stored */
    struct Document *next;
} Document;

/* The list, which may be NULL, with one more document at its head. */
Document *document_prepend(Arena *arena, Document *list, const char *name, const char *text);

typedef struct {
    int64_t sequence, published_at_s;
    const char *day;
    int revision;
    int64_t frozen;
    int64_t first_sequence; /* that of the day's first revision */
} Publication;

typedef struct {
    int count;
    Publication *at;
} Publications;

/* Stores and logs the publication of a case, with its list of documents. */
void publication_add(Transaction *transaction, const FrozenCase *frozen, const Document *documents);

/* One revision of a day, with 0 for the latest; or NULL. */
const Publication *publication_find(Transaction *transaction, Date date, int revision);

/* The latest revision of the last day published before `day`, or NULL. */
const Publication *publication_before(Transaction *transaction, const char *day);

/* The latest revision of each published day of a month such as 2030-07, oldest day first. */
Publications publications_of_month(Transaction *transaction, const char *month);

/* The same as of a sequence. */
Publications publications_of_month_through(Transaction *transaction, const char *month,
                                           int64_t through);

/* The days of a month, in order, with a publication or a meter reading after a sequence. */
Names days_resettled_after(Transaction *transaction, const char *month, int64_t sequence);

/* Every revision of a day, or with NULL of all days, oldest first. */
Publications publications_of_day(Transaction *transaction, const char *day);

/* One of a publication's documents, and the same parsed; NULL if there is no such thing. */
const Document *publication_document(Transaction *transaction, const Publication *publication,
                                     const char *name);
json_t *publication_json(Transaction *transaction, const Publication *publication,
                         const char *name);

#endif
