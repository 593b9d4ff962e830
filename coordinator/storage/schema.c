#include "coordinator/storage/schema.h"

#include "common/base/text.h"

enum { APPLICATION_ID = 0x416D7065 }; /* "Ampe" */

const char *const SCHEMA_STEPS[] = {
    "CREATE TABLE jobs (id INTEGER PRIMARY KEY AUTOINCREMENT, record BLOB NOT NULL);"
    "CREATE TABLE parts (job INTEGER NOT NULL, kind TEXT NOT NULL, content BLOB NOT NULL, PRIMARY KEY (job, kind));",
    NULL,
};

static bool ask(sqlite3 *database, const char *query, int *answer) {
    sqlite3_stmt *statement = NULL;
    bool answered =
        sqlite3_prepare_v2(database, query, -1, &statement, NULL) == SQLITE_OK && sqlite3_step(statement) == SQLITE_ROW;
    *answer = answered ? sqlite3_column_int(statement, 0) : 0;
    sqlite3_finalize(statement);
    return answered;
}

static bool run(sqlite3 *database, const char *sql) {
    return sqlite3_exec(database, sql, NULL, NULL, NULL) == SQLITE_OK;
}

bool schema_migrate(sqlite3 *database, const char *const *steps, const char *path, Error *error) {
    int version, application, tables, newest = 0;
    while (steps[newest])
        newest++;
    if (!ask(database, "PRAGMA user_version", &version) || !ask(database, "PRAGMA application_id", &application) ||
        !ask(database, "SELECT count(*) FROM sqlite_master", &tables))
        return FAIL(error, "%s: cannot read the store: %s; restore a backup, or choose another --state", path,
                    sqlite3_errmsg(database));
    if (version < 0 || (application != APPLICATION_ID && (tables || version)))
        return FAIL(error, "%s: this is another program's database; choose another --state", path);
    if (version > newest)
        return FAIL(error, "%s: the store is of version %d, and this program knows only up to %d; upgrade Ampelago",
                    path, version, newest);
    if (version == newest)
        return true;
    bool ok = (version > 0 || run(database, "PRAGMA auto_vacuum = INCREMENTAL")) && run(database, "BEGIN IMMEDIATE");
    for (int step = version; ok && step < newest; step++)
        ok = run(database, steps[step]);
    if (ok && run(database,
                  phrase("PRAGMA application_id = %d; PRAGMA user_version = %d; COMMIT", APPLICATION_ID, newest).text))
        return true;
    error_add(error, "%s: cannot bring the store to version %d, and left it as it was: %s; check the disk", path,
              newest, sqlite3_errmsg(database));
    run(database, "ROLLBACK");
    return false;
}
