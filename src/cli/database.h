/* What the commands that work on the daemon's database share. */
#ifndef TGCD_CLI_DATABASE_H
#define TGCD_CLI_DATABASE_H

#include "cli/command.h"
#include "store/store.h"

#define DATABASE_OPTION                                                                            \
    {                                                                                              \
        .name = "db", .value = "FILE", .help = "the database (/var/lib/tgcd/tgcd.db)"              \
    }

/* The file that --db names, or the default. */
const char *cli_database_path(const Invocation *call);

/* That database; NULL once the reason is printed. */
Store *cli_open_store(const Invocation *call, StoreMode mode);

/* Runs `work` in one transaction on it, which a reader only reads; false once the reason for a
 * failure is printed. */
bool cli_transact(const Invocation *call, StoreMode mode, TransactionWork *work, void *context);

#endif
