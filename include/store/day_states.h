/* Where each day with inputs stands. */
#ifndef TGCD_STORE_DAY_STATES_H
#define TGCD_STORE_DAY_STATES_H

#include "base/date.h"
#include "store/store.h"

typedef enum {
    DAY_OPEN,
    DAY_CLEARING,
    DAY_PUBLISHED,
    DAY_BLOCKED,
    DAY_FAILED,
    DAY_REVIEW,
    DAY_SKIPPED,
} DayStatus;
enum { DAY_STATUS_COUNT = DAY_SKIPPED + 1 };

/* A time or sequence of 0 means none. */
typedef struct {
    Date date;
    DayStatus status;  /* once there is a revision, that of its correction */
    int64_t gate_at_s; /* none while that is left to the settings */
    int64_t closed_at_s;
    int64_t inputs_through; /* the last sequence that counts as its input */
    int64_t frozen;         /* the case to be cleared; none while the day waits for its turn */
    int failures;
    int64_t retry_at_s, review_until_s;
    const char *reason; /* for anyone */
    const char *detail; /* for the operator, a problem a line */
    int revision;       /* the latest that is published; read, never saved */
} Day;

typedef struct {
    int count;
    Day *at;
} Days;

/* A status's name in the API and in the database, and back; false for an unknown name. */
const char *day_status_name(DayStatus status);
bool day_status_parse(const char *name, DayStatus *status);

/* A day, or NULL if it has no inputs and the operator has not ruled on it. */
Day *day_find(Transaction *transaction, Date date);

/* Adds or replaces a day, and forgets one. */
void day_save(Transaction *transaction, const Day *day);
void day_forget(Transaction *transaction, Date date);

/* The days in one status, oldest first, and how many they are. */
Days days_in_status(Transaction *transaction, DayStatus status);
int days_count(Transaction *transaction, DayStatus status);

/* At most `limit` days before `day`, newest first. `status` is a name or NULL for any, and counts
 * a day under correction as published. */
Days days_before(Transaction *transaction, const char *day, const char *status, int limit);

#endif
