#include <stdlib.h>

#include "database.h"

static int run(const Invocation *call)
{
    Store *store = cli_open_store(call, STORE_UNMIGRATED);
    if (store == NULL)
        return EXIT_FAILURE;
    const char *error = store_backup(store, call->arena, call->operands[0]);
    store_close(store);
    return error == NULL ? EXIT_SUCCESS
                         : command_fail("cannot back up to %s: %s", call->operands[0], error);
}

const Command command_backup = {
    .name = "backup",
    .operands = "DESTINATION",
    .summary = "copy the database, also while the daemon runs",
    .help =
        "Writes the database as of one moment to a new file, whole or not at all. The file "
        "holds every sealed bid, and only its owner may read it. It does not hold the signing key. "
        "database.md in the manual says how to restore it.",
    .options = (const Option[]){DATABASE_OPTION, {0}},
    .run = run,
};
