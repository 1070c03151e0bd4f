/* Every version of every input. */
#ifndef TGCD_STORE_SUBMISSIONS_H
#define TGCD_STORE_SUBMISSIONS_H

#include "store/store.h"

typedef enum {
    INPUT_RULES,
    INPUT_AREA,
    INPUT_LINE,
    INPUT_CONTRACT,
    INPUT_DELIVERY,
    INPUT_BID,
    INPUT_FORECAST,
    INPUT_LINE_LIMITS,
    INPUT_CASE,
    INPUT_CORRIDOR,
    INPUT_CORRIDOR_LIMITS,
} InputKind;
enum { INPUT_KIND_COUNT = INPUT_CORRIDOR_LIMITS + 1 };

/* `day` and `name` are "" where the kind has none. */
typedef struct {
    InputKind kind;
    const char *day, *name;
} InputKey;

typedef struct {
    InputKey key;
    int version;
    int64_t sequence, received_at_s;
    const char *actor;
    const char *sha256; /* NULL for a deletion */
} Submission;

typedef struct {
    int count;
    Submission *at;
} Submissions;

/* As a `through`: count all that has been submitted. */
#define THROUGH_NOW INT64_MAX

/* True for the inputs that a day's gate closes on. */
bool input_belongs_to_a_day(InputKind kind);

/* A kind's name in receipts and in the database. */
const char *input_kind_name(InputKind kind);

/* Stores and logs the next version; a NULL document is a deletion. `part_of` is the sequence of the
 * whole case that it came in, or 0. */
Submission submission_add(Transaction *transaction, InputKey key, const json_t *document,
                          int64_t part_of);

/* The version that was in force at a sequence; NULL if there was none, or it was deleted. */
const Submission *submission_current(Transaction *transaction, InputKey key, int64_t through);

/* The same for all names of one kind and day, in order of name. */
Submissions submissions_current(Transaction *transaction, InputKind kind, const char *day,
                                int64_t through);

/* The same for the latest day before the key's that has one. */
const Submission *submission_before(Transaction *transaction, InputKey key, int64_t through);

/* At most `limit` versions below `version`, deletions too, newest first. */
Submissions submission_versions(Transaction *transaction, InputKey key, int version, int limit);

/* True if the rules, an area or the day's whole case were written after a sequence. */
bool frame_changed_after(Transaction *transaction, const char *day, int64_t sequence);

/* The ids, in order, of which any version was a contract of a month such as 2030-07. */
Names contract_ids_ever_in(Transaction *transaction, const char *month);

/* The months, from this one on, that any version of a contract was for. */
Names contract_months_from(Transaction *transaction, const char *month);

/* A submission's text, and that text parsed; NULL for none or for a deletion. */
const char *submission_text(Transaction *transaction, const Submission *submission);
json_t *submission_document(Transaction *transaction, const Submission *submission);

#endif
