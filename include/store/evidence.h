/* The tie between the log and the rows that it vouches for. One description of a row is both what
 * gets logged and what an audit expects to find there. */
#ifndef TGCD_STORE_EVIDENCE_H
#define TGCD_STORE_EVIDENCE_H

#include "base/problems.h"
#include "store/store.h"

/* Logs the row just written with the next sequence, under submit, freeze, publish, close_month,
 * add_token or revoke_token. */
void evidence_log(Transaction *transaction, const char *action);

/* Adds a problem for each row that differs from its entry, lacks one, or is missing. */
void evidence_check_rows(Transaction *transaction, Problems *problems);

/* Adds a problem for each stored body that no longer has its hash, and for damage to the file. */
void evidence_check_bodies(Transaction *transaction, Problems *problems);

#endif
