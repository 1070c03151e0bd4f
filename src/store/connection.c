/* Opening and closing the database. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sql.h"

/* How long a write waits for another program's lock. The daemon's callers all wait behind it. */
enum { COMMAND_PATIENCE_MS = 10000, DAEMON_PATIENCE_MS = 1000 };

static bool only_reads(StoreMode mode)
{
    return mode == STORE_READER || mode == STORE_UNMIGRATED;
}

static bool may_create(StoreMode mode)
{
    return mode == STORE_CREATE || mode == STORE_SERVE;
}

bool give_to_directory_owner(Arena *arena, int file, const char *path)
{
    struct stat directory;
    return geteuid() == 0 && stat(dirname(arena_strdup(arena, path)), &directory) == 0 &&
           fchown(file, directory.st_uid, directory.st_gid) == 0;
}

static int open_lock_file(Arena *arena, const char *path, StoreMode mode)
{
    int file = -1;
    if (may_create(mode))
        file = open(path, O_RDWR | O_CLOEXEC | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
    if (file >= 0)
        (void)give_to_directory_owner(arena, file, path);
    else if (!may_create(mode) || errno == EEXIST)
        file = open(path, O_RDWR | O_CLOEXEC);
    if (file < 0 || file > STDERR_FILENO)
        return file;
    /* In the place of a closed standard stream, it would have messages written into it. */
    int moved = fcntl(file, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    (void)close(file);
    return moved;
}

static const char *connect_to(Store *store, Arena *arena, const char *path, StoreMode mode)
{
    if (only_reads(mode) ? access(path, R_OK) != 0
                         : (store->lock_file = open_lock_file(arena, path, mode)) < 0)
        return strerror(errno);
    if (mode == STORE_SERVE && !daemon_lock(store))
        return "another daemon is serving it";
    /* A leading directory keeps names such as :memory: from meaning something else. */
    const char *file = path[0] == '/' ? path : arena_printf(arena, "./%s", path);
    int flags = only_reads(mode) ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE;
    if (sqlite3_open_v2(file, &store->connection, flags, NULL) != SQLITE_OK)
        return arena_strdup(arena, sqlite3_errmsg(store->connection));
    sqlite3_busy_timeout(store->connection, store->patience_ms);
    return NULL;
}

static const char *set_up_writing(Store *store, Arena *arena)
{
    if (!writer_lock(store, store->patience_ms))
        return LOCKED_MESSAGE;
    int code = sqlite3_exec(store->connection,
                            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                            "PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 16777216",
                            NULL, NULL, NULL);
    writer_unlock(store);
    return code == SQLITE_OK ? NULL : arena_strdup(arena, sqlite3_errmsg(store->connection));
}

/* The tables must not change under a daemon of the release that made them. */
static const char *migrate_file(Store *store, Arena *arena, StoreMode mode)
{
    if (mode == STORE_SERVE)
        return schema_migrate(store, arena);
    if (!daemon_lock(store))
        return "a daemon of an earlier release is serving it; restart that daemon first";
    const char *cause = schema_migrate(store, arena);
    daemon_unlock(store);
    return cause;
}

static const char *prepare_writer(Store *store, Arena *arena, StoreMode mode)
{
    const char *cause = set_up_writing(store, arena);
    SchemaAge age = SCHEMA_CURRENT;
    if (cause == NULL)
        cause = schema_check(store, arena, may_create(mode), &age);
    if (cause != NULL || age == SCHEMA_CURRENT)
        return cause;
    return age == SCHEMA_EMPTY ? schema_migrate(store, arena) : migrate_file(store, arena, mode);
}

/* A reader must leave an earlier release's file as it is, so it migrates a temporary copy. */
static const char *migrate_copy(Store *store, Arena *arena)
{
    sqlite3 *copy = NULL;
    int code = sqlite3_open_v2("", &copy, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, NULL);
    if (code == SQLITE_OK)
        code = copy_pages(store->connection, copy);
    sqlite3_close(store->connection);
    store->connection = copy;
    return code == SQLITE_OK ? schema_migrate(store, arena) : sqlite3_errstr(code);
}

Store *store_open(Arena *arena, const char *path, StoreMode mode, const char **error)
{
    Store *store = ARENA_ARRAY(arena, Store, 1);
    store->lock_file = -1;
    store->patience_ms = COMMAND_PATIENCE_MS;
    pthread_mutex_init(&store->door, NULL);
    pthread_mutex_init(&store->turn, NULL);
    SchemaAge age = SCHEMA_CURRENT;
    const char *cause = connect_to(store, arena, path, mode);
    if (cause == NULL)
        cause = schema_check(store, arena, may_create(mode), &age);
    if (cause == NULL && !only_reads(mode))
        cause = prepare_writer(store, arena, mode);
    if (cause == NULL && mode == STORE_READER && age != SCHEMA_CURRENT)
        cause = migrate_copy(store, arena);
    if (mode == STORE_SERVE)
        store->patience_ms = DAEMON_PATIENCE_MS;
    if (cause == NULL)
        return store;
    *error = arena_printf(arena, "cannot open the database %s: %s", path, cause);
    store_close(store);
    return NULL;
}

void store_close(Store *store)
{
    if (store == NULL)
        return;
    if (store->lock_file >= 0)
        (void)writer_lock(store, store->patience_ms);
    sqlite3_close(store->connection);
    /* Last, since closing any descriptor of a file drops all of SQLite's locks on it. */
    if (store->lock_file >= 0)
        (void)close(store->lock_file);
    pthread_mutex_destroy(&store->door);
    pthread_mutex_destroy(&store->turn);
}
