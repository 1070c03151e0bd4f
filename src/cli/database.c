#include "database.h"

#include <unistd.h>

#include "service/settings.h"

const char *cli_database_path(const Invocation *call)
{
    Settings defaults = settings_defaults();
    return option_given(call, "db") ? option_text(call, "db")
                                    : arena_strdup(call->arena, defaults.server.database);
}

Store *cli_open_store(const Invocation *call, StoreMode mode)
{
    const char *error = NULL;
    Store *store = store_open(call->arena, cli_database_path(call), mode, &error);
    if (store == NULL)
        (void)command_fail("%s", error);
    return store;
}

bool cli_transact(const Invocation *call, StoreMode mode, TransactionWork *work, void *context)
{
    Store *store = cli_open_store(call, mode);
    if (store == NULL)
        return false;
    const char *actor = arena_printf(call->arena, "command line (user %u)", (unsigned)getuid());
    const char *error = mode == STORE_READER
                            ? store_read(store, call->arena, work, context)
                            : store_write(store, call->arena, actor, work, context);
    store_close(store);
    if (error != NULL)
        (void)command_fail("the database failed: %s", error);
    return error == NULL;
}
