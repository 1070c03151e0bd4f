#include "sql.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

void sql_fail(Transaction *transaction)
{
    int cause = errno; /* sqlite3_system_errno is not set when it is the commit that fails */
    if (transaction->error != NULL)
        return;
    sqlite3 *connection = transaction->store->connection;
    int code = sqlite3_errcode(connection);
    bool no_room = code == SQLITE_FULL ||
                   (code == SQLITE_IOERR && (cause == ENOSPC || cause == EDQUOT || cause == EFBIG));
    if (no_room || code == SQLITE_IOERR || code == SQLITE_READONLY)
        transaction->store->failure =
            no_room ? "the disk is full" : "the database cannot be written";
    transaction->error = no_room ? "the disk is full"
                         : code == SQLITE_BUSY
                             ? LOCKED_MESSAGE
                             : arena_strdup(transaction->arena, sqlite3_errmsg(connection));
}

static bool bind_all(sqlite3_stmt *statement, const char *types, va_list values)
{
    int code = SQLITE_OK;
    for (int i = 0; types[i] != '\0' && code == SQLITE_OK; i++) {
        if (types[i] == 't') {
            const char *text = va_arg(values, const char *);
            code = sqlite3_bind_text(statement, i + 1, text, -1, SQLITE_STATIC);
        } else if (types[i] == 'i') {
            code = sqlite3_bind_int(statement, i + 1, va_arg(values, int));
        } else {
            int64_t number = va_arg(values, int64_t);
            if (number != 0 || types[i] == 'l')
                code = sqlite3_bind_int64(statement, i + 1, number);
        }
    }
    return code == SQLITE_OK;
}

static const Cell *copy_row(Arena *arena, sqlite3_stmt *statement)
{
    int count = sqlite3_column_count(statement);
    Cell *cells = ARENA_ARRAY(arena, Cell, count);
    for (int i = 0; i < count; i++) {
        if (sqlite3_column_type(statement, i) == SQLITE_INTEGER)
            cells[i].number = sqlite3_column_int64(statement, i);
        const char *text = (const char *)sqlite3_column_text(statement, i);
        cells[i].text = text != NULL ? arena_strdup(arena, text) : NULL;
    }
    return cells;
}

static void add_row(Arena *arena, Rows *rows, const Cell *row)
{
    bool full = (rows->count & (rows->count - 1)) == 0;
    if (full) {
        const Cell **more = ARENA_ARRAY(arena, const Cell *, 2 * (size_t)rows->count + 1);
        for (int i = 0; i < rows->count; i++)
            more[i] = rows->at[i];
        rows->at = more;
    }
    rows->at[rows->count++] = row;
}

Rows sql_run(Transaction *transaction, const char *sql, const char *types, ...)
{
    Rows rows = {0};
    if (transaction->error != NULL)
        return rows;
    sqlite3_stmt *statement = NULL;
    errno = 0;
    va_list values;
    va_start(values, types);
    int code = sqlite3_prepare_v2(transaction->store->connection, sql, -1, &statement, NULL);
    if (code == SQLITE_OK && bind_all(statement, types, values))
        while ((code = sqlite3_step(statement)) == SQLITE_ROW)
            add_row(transaction->arena, &rows, copy_row(transaction->arena, statement));
    va_end(values);
    if (code != SQLITE_DONE)
        sql_fail(transaction);
    sqlite3_finalize(statement);
    return code == SQLITE_DONE ? rows : (Rows){0};
}

Cell rows_value(Rows rows)
{
    return rows.count > 0 ? rows.at[0][0] : (Cell){0};
}

Names rows_names(Arena *arena, Rows rows)
{
    Names names = {rows.count, ARENA_ARRAY(arena, const char *, rows.count)};
    for (int i = 0; i < rows.count; i++)
        names.at[i] = rows.at[i][0].text;
    return names;
}
