#include "coordinator/storage/store.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/file.h"
#include "common/base/text.h"
#include "coordinator/storage/schema.h"

/* How long a commit waits for a reader, such as a backup. */
enum { BUSY_MILLISECONDS = 2000 };

/* Removing a job needs room for its journal. So much is held back for that, in the lock file. */
enum { RESERVE_BYTES = 256 * 1024 };

/* A rollback journal, unlike a write-ahead log, needs no room to open the store and read it. That keeps a full disk
 * from locking the operator out. Overwriting what is deleted would need room too. */
#define SETTINGS                                                                                     \
    "PRAGMA journal_mode = PERSIST; PRAGMA journal_size_limit = 8388608; PRAGMA synchronous = FULL;" \
    "PRAGMA secure_delete = OFF; PRAGMA temp_store = MEMORY"

static const char *const BLOB_NAMES[] = {"problem", "search", "elite", "pool", "plan", "initial", "population"};

struct Store {
    sqlite3 *database;
    int lock;
    Phrase failure; /* the first since the transaction began, or "" */
};

static bool check(Store *store, int code) {
    if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE)
        return true;
    int cause = (code & 0xFF) == SQLITE_IOERR ? errno : 0;
    if (*store->failure.text)
        return false;
    if (code == SQLITE_FULL || cause == ENOSPC || cause == EDQUOT || cause == EFBIG)
        store->failure = phrase("the coordinator's disk is full; free some room, or forget finished jobs");
    else
        store->failure = phrase("the coordinator's store failed: %s; check its disk", sqlite3_errstr(code));
    return false;
}

static void run(Store *store, const char *sql) {
    if (!*store->failure.text)
        check(store, sqlite3_exec(store->database, sql, NULL, NULL, NULL));
}

/* ?1 is a job, ?2 a content and ?3 a kind of blob; a statement uses those that it needs. NULL after a failure. */
static sqlite3_stmt *prepare(Store *store, const char *sql, int64_t job, Bytes content, Blob blob) {
    sqlite3_stmt *statement = NULL;
    if (*store->failure.text || !check(store, sqlite3_prepare_v2(store->database, sql, -1, &statement, NULL)))
        return NULL;
    sqlite3_bind_int64(statement, 1, job);
    sqlite3_bind_blob64(statement, 2, content.size ? content.bytes : "", content.size, SQLITE_STATIC);
    sqlite3_bind_text(statement, 3, BLOB_NAMES[blob], -1, SQLITE_STATIC);
    return statement;
}

static bool next_row(Store *store, sqlite3_stmt *statement) {
    int code = statement ? sqlite3_step(statement) : SQLITE_DONE;
    return check(store, code) && code == SQLITE_ROW;
}

static void change(Store *store, const char *sql, int64_t job, Bytes content, Blob blob) {
    sqlite3_stmt *statement = prepare(store, sql, job, content, blob);
    next_row(store, statement);
    sqlite3_finalize(statement);
}

static bool conclude(Store *store, Error *error) {
    bool ok = !*store->failure.text || FAIL(error, "%s", store->failure.text);
    *store->failure.text = '\0';
    return ok;
}

/* As much of it as there is room for. */
static void set_reserve(const Store *store, off_t bytes) {
    if (store->lock >= 0 && ftruncate(store->lock, 0) == 0)
        while (bytes > 0 && posix_fallocate(store->lock, 0, bytes) != 0)
            bytes = bytes * 3 / 4;
}

static bool claim_folder(Store *store, const char *folder, Error *error) {
    if ((mkdir(folder, 0700) == 0 || errno == EEXIST) && (store->lock = file_lock(path_join(folder, "lock").text)) >= 0)
        return true;
    if (errno == EWOULDBLOCK)
        return FAIL(error, "%s: another coordinator uses this folder; stop it, or choose another --state", folder);
    return FAIL(error, "%s: cannot use this folder: %s; choose another --state", folder, strerror(errno));
}

static bool open_database(Store *store, const char *path, Error *error) {
    if (sqlite3_open_v2(path, &store->database, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, NULL) != SQLITE_OK)
        return FAIL(error, "%s: cannot open the store: %s; check its owner", path, sqlite3_errmsg(store->database));
    sqlite3_busy_timeout(store->database, BUSY_MILLISECONDS);
    if (!schema_migrate(store->database, SCHEMA_STEPS, path, error))
        return false;
    run(store, SETTINGS);
    set_reserve(store, RESERVE_BYTES);
    return conclude(store, error);
}

Store *store_open(const char *folder, Error *error) {
    Store *store = allocate(1, sizeof *store);
    store->lock = -1;
    if (folder
            ? claim_folder(store, folder, error) && open_database(store, path_join(folder, "store.sqlite").text, error)
            : open_database(store, ":memory:", error))
        return store;
    store_close(store);
    return NULL;
}

void store_close(Store *store) {
    if (!store)
        return;
    sqlite3_close(store->database);
    if (store->lock >= 0)
        close(store->lock);
    free(store);
}

static Bytes column_bytes(sqlite3_stmt *statement, int column) {
    const char *bytes = sqlite3_column_blob(statement, column);
    return (Bytes){bytes ? bytes : "", (size_t)sqlite3_column_bytes(statement, column)};
}

bool store_read_records(Store *store, void (*take)(void *context, int64_t job, Bytes record), void *context,
                        Error *error) {
    sqlite3_stmt *statement = prepare(store, "SELECT id, record FROM jobs ORDER BY id", 0, (Bytes){0}, 0);
    while (next_row(store, statement))
        take(context, sqlite3_column_int64(statement, 0), column_bytes(statement, 1));
    sqlite3_finalize(statement);
    return conclude(store, error);
}

static void read_open_blob(Store *store, sqlite3_blob *open, Slice *slice, Buffer *content) {
    char chunk[64 * 1024];
    slice->whole_size = sqlite3_blob_bytes(open);
    bool cut = slice->most && slice->most < slice->whole_size - slice->offset;
    int64_t end = cut ? slice->offset + slice->most : slice->whole_size;
    for (int64_t at = slice->offset; at < end; at += (int64_t)sizeof chunk) {
        int size = imin((int)(end - at), (int)sizeof chunk);
        if (!check(store, sqlite3_blob_read(open, chunk, size, (int)at)))
            return;
        buffer_append(content, chunk, (size_t)size);
    }
}

bool store_read_slice(Store *store, int64_t job, Blob blob, Slice *slice, Buffer *content, Error *error) {
    sqlite3_stmt *statement =
        prepare(store, "SELECT rowid FROM parts WHERE job = ?1 AND kind = ?3", job, (Bytes){0}, blob);
    sqlite3_blob *open = NULL;
    if (next_row(store, statement) && check(store, sqlite3_blob_open(store->database, "main", "parts", "content",
                                                                     sqlite3_column_int64(statement, 0), 0, &open)))
        read_open_blob(store, open, slice, content);
    sqlite3_blob_close(open);
    sqlite3_finalize(statement);
    return conclude(store, error);
}

bool store_read_blob(Store *store, int64_t job, Blob blob, Buffer *content, Error *error) {
    return store_read_slice(store, job, blob, &(Slice){0}, content, error);
}

void store_begin(Store *store) { run(store, "BEGIN IMMEDIATE"); }

bool store_commit(Store *store, Error *error) {
    run(store, "COMMIT");
    if (!sqlite3_get_autocommit(store->database))
        sqlite3_exec(store->database, "ROLLBACK", NULL, NULL, NULL);
    return conclude(store, error);
}

int64_t store_add_job(Store *store, Bytes record) {
    change(store, "INSERT INTO jobs (record) VALUES (?2)", 0, record, 0);
    return sqlite3_last_insert_rowid(store->database);
}

void store_write_record(Store *store, int64_t job, Bytes record) {
    change(store, "UPDATE jobs SET record = ?2 WHERE id = ?1", job, record, 0);
}

void store_write_blob(Store *store, int64_t job, Blob blob, Bytes content) {
    change(store, "REPLACE INTO parts (job, content, kind) VALUES (?1, ?2, ?3)", job, content, blob);
}

bool store_remove_job(Store *store, int64_t job, bool shrink, Error *error) {
    set_reserve(store, 0);
    store_begin(store);
    change(store, "DELETE FROM parts WHERE job = ?1", job, (Bytes){0}, 0);
    change(store, "DELETE FROM jobs WHERE id = ?1", job, (Bytes){0}, 0);
    bool removed = store_commit(store, error);
    if (removed && shrink)
        sqlite3_exec(store->database, "PRAGMA incremental_vacuum(1024)", NULL, NULL, NULL);
    set_reserve(store, RESERVE_BYTES);
    return removed;
}
