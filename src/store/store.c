#include "store/store.h"

#include <string.h>

#include "base/clock.h"
#include "sql.h"

/* A waiting thread holds the door, so a busy one cannot take the turn again ahead of it. */
static void take_turn(Store *store)
{
    pthread_mutex_lock(&store->door);
    pthread_mutex_lock(&store->turn);
    pthread_mutex_unlock(&store->door);
}

static void begin(Transaction *transaction, const char *sql)
{
    transaction->kept = json_array();
    sql_run(transaction, sql, "");
    transaction->now_s = transaction->arrived_s = transaction->gates_through_s = clock_now_s();
}

/* Undoes what was not committed. */
static void end(Transaction *transaction)
{
    if (!sqlite3_get_autocommit(transaction->store->connection))
        sqlite3_exec(transaction->store->connection, "ROLLBACK", NULL, NULL, NULL);
    json_decref(transaction->kept);
}

const char *store_read(Store *store, Arena *arena, TransactionWork *work, void *context)
{
    Transaction transaction = {.store = store, .arena = arena};
    take_turn(store);
    begin(&transaction, "BEGIN");
    if (transaction.error == NULL)
        (void)work(&transaction, context);
    end(&transaction);
    pthread_mutex_unlock(&store->turn);
    return transaction.error;
}

static void note_commit(Store *store, bool changed)
{
    store->key_logged = store->key != NULL;
    if (!changed)
        return;
    store->failure = NULL;
    /* Its frames have overwritten those of any commit that failed. */
    store->in_doubt = false;
    store->publications += store->publishing;
    store->commits++;
}

static void write_as_writer(Transaction *transaction, TransactionWork *work, void *context)
{
    Store *store = transaction->store;
    store->publishing = false;
    int64_t changes = sqlite3_total_changes64(store->connection);
    begin(transaction, "BEGIN IMMEDIATE");
    store->locked = transaction->error != NULL && strcmp(transaction->error, LOCKED_MESSAGE) == 0;
    if (store->key != NULL && !store->key_logged)
        signatures_log_key(transaction);
    bool committing =
        transaction->error == NULL && work(transaction, context) && transaction->error == NULL;
    if (committing)
        sql_run(transaction, "COMMIT", "");
    end(transaction);
    if (committing && transaction->error == NULL)
        note_commit(store, sqlite3_total_changes64(store->connection) != changes);
    else if (committing)
        store->in_doubt = true;
    if (store->in_doubt && !store->locked)
        store->in_doubt = !failed_commit_erase(store, transaction->arena);
    /* Emptying the log into the database can free the room that the next write needs. */
    if (transaction->error != NULL && !store->locked)
        sqlite3_wal_checkpoint(store->connection, NULL);
}

const char *store_write(Store *store, Arena *arena, const char *actor, TransactionWork *work,
                        void *context)
{
    Transaction transaction = {.store = store, .arena = arena, .actor = actor};
    take_turn(store);
    /* Once a lock has outlasted one write, those queued behind it need not each wait again. */
    int patience_ms = store->locked ? 0 : store->patience_ms;
    sqlite3_busy_timeout(store->connection, patience_ms);
    if (store->lock_file < 0 || writer_lock(store, patience_ms)) {
        write_as_writer(&transaction, work, context);
        if (store->lock_file >= 0)
            writer_unlock(store);
    } else {
        store->locked = true;
        transaction.error = LOCKED_MESSAGE;
    }
    sqlite3_busy_timeout(store->connection, store->patience_ms);
    pthread_mutex_unlock(&store->turn);
    return transaction.error;
}

json_t *transaction_keep(Transaction *transaction, json_t *value)
{
    if (value != NULL)
        json_array_append_new(transaction->kept, value);
    return value;
}

json_t *transaction_parse(Transaction *transaction, const char *text)
{
    if (text == NULL)
        return NULL;
    json_t *value = json_loads(text, 0, NULL);
    if (value == NULL && transaction->error == NULL)
        transaction->error = "a stored document is damaged; run tgcd audit";
    return transaction_keep(transaction, value);
}

StoreState store_state(Store *store)
{
    bool locked = store->locked;
    return (StoreState){store->commits, store->publications,
                        locked ? LOCKED_MESSAGE : store->failure, locked, store->in_doubt};
}
