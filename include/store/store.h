/* The database, and the one wrapper that begins, commits and rolls back.
 *
 * A failure of the database sticks to its transaction: later reads find nothing, later writes do
 * nothing, and the wrapper reports it. Work in a transaction therefore has no error paths. */
#ifndef TGCD_STORE_STORE_H
#define TGCD_STORE_STORE_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"

typedef struct Store Store;

typedef enum {
    STORE_READER,     /* never writes the file, and so never waits for a writer */
    STORE_UNMIGRATED, /* a reader of the tables as they are, good only for a backup */
    STORE_EXISTING,   /* brings the schema up to date, unless a daemon is serving the old one */
    STORE_CREATE,     /* also makes the file */
    STORE_SERVE,      /* and first claims it, as only one daemon can */
} StoreMode;

/* A store that lives in the arena and that threads may share; or NULL, with the reason. */
Store *store_open(Arena *arena, const char *path, StoreMode mode, const char **error);

/* NULL is allowed. A process closes its readers of a file before its writer. */
void store_close(Store *store);

/* All that is read in a transaction lives in its arena, and its JSON until it ends. */
typedef struct {
    Store *store;
    Arena *arena;
    const char *actor; /* who the log names for what is written */
    int64_t now_s;     /* taken once the transaction has the database to itself */
    /* Both are now_s, unless the work sets them back. */
    int64_t arrived_s;       /* when the request's body was complete */
    int64_t gates_through_s; /* no gate or review that is due later than this ends yet */
    const char *error;
    json_t *kept;
} Transaction;

typedef struct {
    int count;
    const char **at;
} Names;

/* Returns false to undo what it wrote. */
typedef bool TransactionWork(Transaction *transaction, void *context);

/* Each runs `work` in one transaction, and returns NULL or why the database failed. */
const char *store_read(Store *store, Arena *arena, TransactionWork *work, void *context);
const char *store_write(Store *store, Arena *arena, const char *actor, TransactionWork *work,
                        void *context);

/* Takes over a new reference, or NULL, and lends it back until the transaction ends. */
json_t *transaction_keep(Transaction *transaction, json_t *value);

/* Parses JSON that was stored; NULL gives NULL. The caller may change what it gets. */
json_t *transaction_parse(Transaction *transaction, const char *text);

typedef struct {
    uint64_t commits, publications; /* by this store, since it was opened */
    const char *failure;            /* why writes are failing, or NULL; a constant string */
    bool locked;                    /* by another program, which is then the failure */
    bool in_doubt; /* the last write failed, but the disk may yet show it after a restart */
} StoreState;

/* Never waits for a transaction. */
StoreState store_state(Store *store);

/* Copies the database as of one moment to a new file, whole or not at all; NULL or why not. */
const char *store_backup(Store *store, Arena *arena, const char *path);

#endif
