/* A correction that is cleared into a draft, and never published. */
#ifndef TGCD_DAYS_DRY_RUN_H
#define TGCD_DAYS_DRY_RUN_H

#include "store/drafts.h"

/* Logs a dry run and queues it, in place of the day's last. */
void dry_run_start(Transaction *transaction, const FrozenCase *correction);

/* The case of the dry run that has waited longest, or NULL. */
const FrozenCase *dry_run_next(Transaction *transaction);

/* The draft that is still waiting for this very case, or NULL. */
Draft *dry_run_of(Transaction *transaction, const FrozenCase *frozen);

/* Keeps a dry run's documents, or else why it has none. */
void dry_run_finish(Transaction *transaction, Draft *draft, const Document *documents,
                    const char *failure);

/* A new {cost, areas: {id: {net_fen, energy_price}}}: the draft less the published revision, with
 * the price's largest move in any period. */
json_t *dry_run_changes(Transaction *transaction, const Publication *published);

#endif
