#include "coordinator/storage/schema.h"
#include "tests/support/harness.h"

#define FIRST_STEP "CREATE TABLE plans (distance); INSERT INTO plans VALUES (40);"
#define SECOND_STEP "ALTER TABLE plans ADD metres; UPDATE plans SET metres = 1000 * distance;"

static sqlite3 *database_of(const char *const *steps) {
    sqlite3 *database;
    sqlite3_open(":memory:", &database);
    REQUIRE(schema_migrate(database, steps, "store", &(Error){0}));
    return database;
}

/* -1 if the query fails. */
static int ask(sqlite3 *database, const char *query) {
    sqlite3_stmt *statement = NULL;
    sqlite3_prepare_v2(database, query, -1, &statement, NULL);
    int answer = statement && sqlite3_step(statement) == SQLITE_ROW ? sqlite3_column_int(statement, 0) : -1;
    sqlite3_finalize(statement);
    return answer;
}

static void only_the_missing_steps_run_and_the_content_stays(void) {
    sqlite3 *database = database_of(WORDS(FIRST_STEP));
    for (int again = 0; again < 2; again++)
        EXPECT(schema_migrate(database, WORDS(FIRST_STEP, SECOND_STEP), "store", &(Error){0}));
    EXPECT(ask(database, "SELECT sum(metres) FROM plans") == 40000 && ask(database, "PRAGMA user_version") == 2);
    sqlite3_close(database);
}

static void a_step_that_fails_undoes_those_before_it(void) {
    sqlite3 *database = database_of(WORDS(FIRST_STEP));
    Error error = {0};
    EXPECT(!schema_migrate(database, WORDS(FIRST_STEP, SECOND_STEP, "DROP TABLE nothing"), "store", &error));
    EXPECT_HOLDS(error.text, "left it as it was");
    EXPECT(ask(database, "SELECT metres FROM plans") == -1 && ask(database, "PRAGMA user_version") == 1);
    sqlite3_close(database);
}

static void a_newer_or_foreign_database_is_refused(void) {
    sqlite3 *database = database_of(WORDS(FIRST_STEP, SECOND_STEP));
    Error error = {0};
    EXPECT(!schema_migrate(database, WORDS(FIRST_STEP), "store", &error));
    EXPECT_HOLDS(error.text, "of version 2, and this program knows only up to 1");
    sqlite3_exec(database, "PRAGMA application_id = 0; PRAGMA user_version = 0", NULL, NULL, NULL);
    EXPECT(!schema_migrate(database, SCHEMA_STEPS, "store", &error));
    EXPECT_HOLDS(error.text, "another program's");
    sqlite3_close(database);
}

RUN_TESTS(TEST(only_the_missing_steps_run_and_the_content_stays), TEST(a_step_that_fails_undoes_those_before_it),
          TEST(a_newer_or_foreign_database_is_refused))
