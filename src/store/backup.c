#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sql.h"

int copy_pages(sqlite3 *from, sqlite3 *to)
{
    /* One step reads one snapshot; in several, each write by the daemon would restart it. */
    sqlite3_backup *backup = sqlite3_backup_init(to, "main", from, "main");
    int code = backup != NULL ? sqlite3_backup_step(backup, -1) : sqlite3_errcode(to);
    sqlite3_backup_finish(backup);
    return code == SQLITE_DONE ? SQLITE_OK : code == SQLITE_OK ? SQLITE_ERROR : code;
}

static const char *copy_to(Store *store, Arena *arena, const char *path)
{
    sqlite3 *copy = NULL;
    int code = sqlite3_open_v2(path, &copy, SQLITE_OPEN_READWRITE, NULL);
    if (code == SQLITE_OK)
        code = copy_pages(store->connection, copy);
    /* Without a write-ahead log the copy is one file, which reads even from read-only media. */
    if (code == SQLITE_OK)
        code = sqlite3_exec(copy, "PRAGMA journal_mode = DELETE", NULL, NULL, NULL);
    sqlite3_close(copy);
    return code == SQLITE_OK ? NULL : arena_strdup(arena, sqlite3_errstr(code));
}

void sync_directory_of(Arena *arena, const char *path)
{
    int directory = open(dirname(arena_strdup(arena, path)), O_RDONLY | O_CLOEXEC);
    if (directory < 0)
        return;
    (void)fsync(directory);
    (void)close(directory);
}

const char *store_backup(Store *store, Arena *arena, const char *path)
{
    if (access(path, F_OK) == 0)
        return "the file exists, and a backup never replaces one";
    char *partial = arena_printf(arena, "%s%s.partial-XXXXXX", path[0] == '/' ? "" : "./", path);
    int file = mkostemp(partial, O_CLOEXEC);
    if (file < 0)
        return strerror(errno);
    const char *error = copy_to(store, arena, partial);
    if (error == NULL && (fsync(file) != 0 || rename(partial, path) != 0))
        error = strerror(errno);
    (void)close(file);
    if (error != NULL)
        (void)unlink(partial);
    else
        sync_directory_of(arena, path);
    return error;
}
