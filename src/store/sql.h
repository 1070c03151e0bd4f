/* What the store's modules share: the connection, and statements run in one call. */
#ifndef TGCD_STORE_SQL_H
#define TGCD_STORE_SQL_H

#include <pthread.h>
#include <sqlite3.h>
#include <stdatomic.h>

#include "store/store.h"

struct Store {
    sqlite3 *connection;
    int lock_file; /* -1 for a reader */
    pthread_mutex_t door, turn;
    bool publishing; /* the transaction under way adds a publication */
    atomic_uint_least64_t commits, publications;
    const char *_Atomic failure;
};

/* An SQL NULL has no text and the number 0. */
typedef struct {
    const char *text;
    int64_t number;
} Cell;

typedef struct {
    int count;
    const Cell **at;
} Rows;

/* Runs one statement. Each letter of `types` is a parameter: t for text or NULL, i for an int,
 * l for an int64_t, and n for an int64_t of which 0 means NULL. */
Rows sql_run(Transaction *transaction, const char *sql, const char *types, ...);

/* The first cell of the first row; NULL's cell if there is none. */
Cell rows_value(Rows rows);

/* Fails the transaction with the connection's last error. */
void sql_fail(Transaction *transaction);

/* NULL, or why the file is not a database that this release can open in this mode. */
const char *schema_check(Store *store, Arena *arena, StoreMode mode);

/* Applies the migrations that the database lacks; NULL or why not. */
const char *schema_migrate(Store *store, Arena *arena);

#endif
