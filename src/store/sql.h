/* What the store's modules share: the connection, and statements run in one call. */
#ifndef TGCD_STORE_SQL_H
#define TGCD_STORE_SQL_H

#include <pthread.h>
#include <sqlite3.h>
#include <stdatomic.h>

#include "store/publications.h"
#include "store/signing_key.h"

#define LOCKED_MESSAGE "another program has locked the database"

struct Store {
    sqlite3 *connection;
    int lock_file;         /* -1 for a reader */
    int patience_ms;       /* for another program's lock */
    const SigningKey *key; /* NULL if it does not sign */
    bool key_logged;
    pthread_mutex_t door, turn;
    bool publishing; /* the transaction under way adds a publication */
    atomic_uint_least64_t commits, publications;
    const char *_Atomic failure; /* of the disk */
    atomic_bool locked, in_doubt;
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

/* The first cell of each row. */
Names rows_names(Arena *arena, Rows rows);

/* Fails the transaction with the connection's last error. */
void sql_fail(Transaction *transaction);

typedef enum { SCHEMA_EMPTY, SCHEMA_EARLIER, SCHEMA_CURRENT } SchemaAge;

/* NULL, or why the file is not a database that this release can open. */
const char *schema_check(Store *store, Arena *arena, bool may_be_empty, SchemaAge *age);

/* Applies the migrations that the database lacks; NULL or why not. */
const char *schema_migrate(Store *store, Arena *arena);

/* SQLite 3.40 can corrupt a log that one connection writes while another checkpoints it. Commits
 * and closings, which both may checkpoint, therefore take turns across processes. */
bool writer_lock(const Store *store, int patience_ms);
void writer_unlock(const Store *store);

/* Held by the daemon that serves the file, and during a migration. */
bool daemon_lock(const Store *store);
void daemon_unlock(const Store *store);

/* Makes sure that a commit which failed is not on the disk; false if that fails too. */
bool failed_commit_erase(Store *store, Arena *arena);

/* Logs the store's key, unless it is the one that the log last named. */
void signatures_log_key(Transaction *transaction);

/* Run a statement on (owner, name, sha256, body) for each of a list, and one on (owner, name) that
 * selects a body and its hash. */
void documents_add(Transaction *transaction, const char *sql, int64_t owner,
                   const Document *documents);
const Document *document_find(Transaction *transaction, const char *sql, int64_t owner,
                              const char *name);

/* Copies a database as of one moment, and returns SQLite's code. */
int copy_pages(sqlite3 *from, sqlite3 *to);

/* A file that root made in the service's directory must stay the service's to use. */
bool give_to_directory_owner(Arena *arena, int file, const char *path);

/* Makes a new file's name survive a power failure. */
void sync_directory_of(Arena *arena, const char *path);

#endif
