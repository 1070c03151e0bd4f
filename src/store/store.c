#include "store/store.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "sql.h"

enum { BUSY_TIMEOUT_MS = 10000, CLAIM_TRIES = 40, CLAIM_PAUSE_US = 50000 };

/* Bytes of the database file that are locked; SQLite's own locks lie a gigabyte in. */
enum { WRITER_BYTE, DAEMON_BYTE };

static bool lock_byte(const Store *store, int byte, short type, int command)
{
    struct flock range = {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    return fcntl(store->lock_file, command, &range) == 0;
}

/* SQLite 3.40 can corrupt a log that one connection writes while another checkpoints it. Commits
 * and closings, which both may checkpoint, therefore take turns across processes. */
static void become_writer(const Store *store)
{
    while (!lock_byte(store, WRITER_BYTE, F_WRLCK, F_OFD_SETLKW) && errno == EINTR)
        continue;
}

static void cease_writing(const Store *store)
{
    (void)lock_byte(store, WRITER_BYTE, F_UNLCK, F_OFD_SETLK);
}

bool store_claim(Store *store)
{
    /* A daemon that was just killed may take a moment to let go. */
    for (int i = 0; i < CLAIM_TRIES; i++) {
        if (lock_byte(store, DAEMON_BYTE, F_WRLCK, F_OFD_SETLK))
            return true;
        (void)usleep(CLAIM_PAUSE_US);
    }
    return false;
}

/* A file that root made in the service's directory must stay the service's to write. */
static bool give_to_directory_owner(Arena *arena, int file, const char *path)
{
    struct stat directory;
    return geteuid() == 0 && stat(dirname(arena_strdup(arena, path)), &directory) == 0 &&
           fchown(file, directory.st_uid, directory.st_gid) == 0;
}

static int open_lock_file(Arena *arena, const char *path, StoreMode mode)
{
    int file = -1;
    if (mode == STORE_CREATE)
        file = open(path, O_RDWR | O_CLOEXEC | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
    if (file >= 0)
        (void)give_to_directory_owner(arena, file, path);
    else if (mode != STORE_CREATE || errno == EEXIST)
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
    if (mode == STORE_READER ? access(path, R_OK) != 0
                             : (store->lock_file = open_lock_file(arena, path, mode)) < 0)
        return strerror(errno);
    /* A leading directory keeps names such as :memory: from meaning something else. */
    const char *file = path[0] == '/' ? path : arena_printf(arena, "./%s", path);
    int flags = mode == STORE_READER ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE;
    if (sqlite3_open_v2(file, &store->connection, flags, NULL) != SQLITE_OK)
        return arena_strdup(arena, sqlite3_errmsg(store->connection));
    sqlite3_busy_timeout(store->connection, BUSY_TIMEOUT_MS);
    return NULL;
}

static const char *set_up_writing(Store *store, Arena *arena)
{
    become_writer(store);
    int code = sqlite3_exec(store->connection,
                            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                            "PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 16777216",
                            NULL, NULL, NULL);
    cease_writing(store);
    return code == SQLITE_OK ? NULL : arena_strdup(arena, sqlite3_errmsg(store->connection));
}

Store *store_open(Arena *arena, const char *path, StoreMode mode, const char **error)
{
    Store *store = ARENA_ARRAY(arena, Store, 1);
    store->lock_file = -1;
    pthread_mutex_init(&store->door, NULL);
    pthread_mutex_init(&store->turn, NULL);
    const char *cause = connect_to(store, arena, path, mode);
    if (cause == NULL)
        cause = schema_check(store, arena, mode);
    if (cause == NULL && mode != STORE_READER)
        cause = set_up_writing(store, arena);
    if (cause == NULL && mode != STORE_READER)
        cause = schema_migrate(store, arena);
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
        become_writer(store);
    sqlite3_close(store->connection);
    /* Last, since closing any descriptor of a file drops all of SQLite's locks on it. */
    if (store->lock_file >= 0)
        (void)close(store->lock_file);
    pthread_mutex_destroy(&store->door);
    pthread_mutex_destroy(&store->turn);
}

/* A waiting thread holds the door, so a busy one cannot take the turn again ahead of it. */
static void take_turn(Store *store)
{
    pthread_mutex_lock(&store->door);
    pthread_mutex_lock(&store->turn);
    pthread_mutex_unlock(&store->door);
}

/* True if the work was committed. */
static bool transact(Transaction *transaction, const char *begin, TransactionWork *work,
                     void *context)
{
    sqlite3 *connection = transaction->store->connection;
    transaction->kept = json_array();
    sql_run(transaction, begin, "");
    transaction->now_s = clock_now_s();
    bool wanted = transaction->error == NULL && work(transaction, context);
    if (wanted)
        sql_run(transaction, "COMMIT", "");
    if (!sqlite3_get_autocommit(connection))
        sqlite3_exec(connection, "ROLLBACK", NULL, NULL, NULL);
    json_decref(transaction->kept);
    return wanted && transaction->error == NULL;
}

const char *store_read(Store *store, Arena *arena, TransactionWork *work, void *context)
{
    Transaction transaction = {.store = store, .arena = arena};
    take_turn(store);
    (void)transact(&transaction, "BEGIN", work, context);
    pthread_mutex_unlock(&store->turn);
    return transaction.error;
}

const char *store_write(Store *store, Arena *arena, const char *actor, TransactionWork *work,
                        void *context)
{
    Transaction transaction = {.store = store, .arena = arena, .actor = actor};
    take_turn(store);
    become_writer(store);
    store->publishing = false;
    int64_t changes = sqlite3_total_changes64(store->connection);
    if (transact(&transaction, "BEGIN IMMEDIATE", work, context) &&
        sqlite3_total_changes64(store->connection) != changes) {
        store->failure = NULL;
        store->publications += store->publishing;
        store->commits++;
    }
    /* Emptying the log into the database can free the room that the next write needs. */
    if (transaction.error != NULL)
        sqlite3_wal_checkpoint(store->connection, NULL);
    cease_writing(store);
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
    return (StoreState){store->commits, store->publications, store->failure};
}
