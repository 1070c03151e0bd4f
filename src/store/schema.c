/* The numbered migrations of schema/. The database's user_version counts those applied. */
#include <string.h>

#include "base/embedded.h"
#include "sql.h"

enum { APPLICATION_ID = 0x74676364 }; /* "tgcd" */

/* The migration with this number, from 1, or NULL. */
static const char *migration(Arena *arena, int64_t number)
{
    const char *prefix = arena_printf(arena, "schema/%03d_", (int)number);
    for (const EmbeddedFile *file = embedded_files; file->path != NULL; file++)
        if (strncmp(file->path, prefix, strlen(prefix)) == 0)
            return file->bytes;
    return NULL;
}

static int64_t number_from(Transaction *transaction, const char *sql)
{
    return rows_value(sql_run(transaction, sql, "")).number;
}

typedef struct {
    bool may_be_empty;
    SchemaAge age;
} Check;

static const char *mismatch(Transaction *transaction, Check *check)
{
    int64_t version = number_from(transaction, "PRAGMA user_version");
    if (check->may_be_empty && number_from(transaction, "SELECT count(*) FROM sqlite_schema") == 0)
        return NULL;
    if (number_from(transaction, "PRAGMA application_id") != APPLICATION_ID)
        return "it is not a database of tgcd";
    if (migration(transaction->arena, version) == NULL)
        return "a later release of tgcd wrote it";
    check->age =
        migration(transaction->arena, version + 1) != NULL ? SCHEMA_EARLIER : SCHEMA_CURRENT;
    return NULL;
}

static bool run_check(Transaction *transaction, void *check)
{
    const char *cause = mismatch(transaction, check);
    if (transaction->error == NULL)
        transaction->error = cause;
    return true;
}

const char *schema_check(Store *store, Arena *arena, bool may_be_empty, SchemaAge *age)
{
    Check check = {may_be_empty, SCHEMA_EMPTY};
    const char *cause = store_read(store, arena, run_check, &check);
    *age = check.age;
    return cause;
}

static bool migrate(Transaction *transaction, void *unused)
{
    (void)unused;
    Arena *arena = transaction->arena;
    int64_t version = number_from(transaction, "PRAGMA user_version");
    while (transaction->error == NULL && migration(arena, ++version) != NULL) {
        const char *sql =
            arena_printf(arena, "%s; PRAGMA user_version = %d; PRAGMA application_id = %d",
                         migration(arena, version), (int)version, APPLICATION_ID);
        if (sqlite3_exec(transaction->store->connection, sql, NULL, NULL, NULL) != SQLITE_OK)
            sql_fail(transaction);
    }
    return true;
}

const char *schema_migrate(Store *store, Arena *arena)
{
    return store_write(store, arena, NULL, migrate, NULL);
}
