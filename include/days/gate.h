/* A day's life: open, closed, frozen in its turn, and then published, blocked or failed. */
#ifndef TGCD_DAYS_GATE_H
#define TGCD_DAYS_GATE_H

#include "base/problems.h"
#include "days/calendar.h"
#include "store/day_states.h"
#include "store/publications.h"
#include "store/submissions.h"

/* When the gate is, or was, due: as the operator set it, or else by the calendar. `day` may be
 * NULL. */
int64_t gate_time_s(const Calendar *calendar, Date date, const Day *day);

/* True if this input may still be written for the day. Only the operator may amend a day that is
 * blocked, failed or in review, or bring a whole case for one that was skipped. */
bool gate_is_open(Transaction *transaction, const Calendar *calendar, Date date, InputKind kind,
                  bool by_operator);

/* To be called after a day's input was written: opens, forgets or looks again at the day. */
void gate_note_input(Transaction *transaction, const Calendar *calendar, Date date);

/* Closes an open day now, or tries a blocked or failed one again; any other stays as it is. */
void gate_close(Transaction *transaction, const Calendar *calendar, Day *day);

/* Does what is due: closes gates, ends reviews, starts retries, and freezes the day whose turn it
 * is. */
void gate_advance(Transaction *transaction, const Calendar *calendar);

/* Freezes a case as the next revision of a published day. */
void gate_correct(Transaction *transaction, Day *day, const FrozenCase *correction);

/* The frozen case to clear next, or else a correction's dry run; or NULL. */
const FrozenCase *gate_next_case(Transaction *transaction);

/* False once there is no point in going on with a case: its day was reopened or given up, or it is
 * a dry run that was replaced or that a market day waits behind. */
bool gate_wants(Transaction *transaction, const FrozenCase *frozen);

/* Record how the clearing of a frozen case ended. Anyone may read `reason`, and only the operator
 * the problems. The first retry comes after `retry_s`. */
void gate_publish(Transaction *transaction, const FrozenCase *frozen, const Document *documents);
void gate_fail(Transaction *transaction, const FrozenCase *frozen, const char *reason,
               const Problems *problems, int retry_s);

#endif
