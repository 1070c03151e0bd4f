/* A commit can fail when all of it is already in the write-ahead log, as when fsync fails. Running
 * connections ignore it, since the log's index does not count it, but recovery after a restart
 * would take it for committed. The offsets are those of https://sqlite.org/walformat.html. */
#include "sql.h"

enum { LOG_HEADER_BYTES = 32, FRAME_HEADER_BYTES = 24 };
enum { INDEX_REGION_BYTES = 32768, INDEX_FRAME_COUNT_WORD = 4 };

static sqlite3_file *open_file(sqlite3 *connection, int which)
{
    sqlite3_file *file = NULL;
    (void)sqlite3_file_control(connection, "main", which, (void *)&file);
    return file != NULL && file->pMethods != NULL ? file : NULL;
}

/* Where the committed frames end; -1 if that cannot be told. */
static int64_t committed_bytes(Transaction *transaction)
{
    int64_t page_bytes = rows_value(sql_run(transaction, "PRAGMA page_size", "")).number;
    sqlite3_file *database = open_file(transaction->store->connection, SQLITE_FCNTL_FILE_POINTER);
    volatile void *index = NULL;
    if (page_bytes == 0 || database == NULL ||
        database->pMethods->xShmMap(database, 0, INDEX_REGION_BYTES, 0, &index) != SQLITE_OK ||
        index == NULL)
        return -1;
    int64_t frame_count = ((volatile uint32_t *)index)[INDEX_FRAME_COUNT_WORD];
    return LOG_HEADER_BYTES + frame_count * (FRAME_HEADER_BYTES + page_bytes);
}

static bool cut_log(sqlite3_file *log, int64_t end)
{
    sqlite3_int64 size = 0;
    return log->pMethods->xFileSize(log, &size) == SQLITE_OK &&
           (size <= end || log->pMethods->xTruncate(log, end) == SQLITE_OK) &&
           log->pMethods->xSync(log, SQLITE_SYNC_FULL) == SQLITE_OK;
}

bool failed_commit_erase(Store *store, Arena *arena)
{
    Transaction transaction = {.store = store, .arena = arena};
    /* With the write lock held, no other commit can land behind the committed end. */
    sql_run(&transaction, "BEGIN IMMEDIATE", "");
    int64_t end = committed_bytes(&transaction);
    sqlite3_file *log = open_file(store->connection, SQLITE_FCNTL_JOURNAL_POINTER);
    bool erased = end >= 0 && log != NULL && cut_log(log, end);
    (void)sqlite3_exec(store->connection, "ROLLBACK", NULL, NULL, NULL);
    return erased;
}
