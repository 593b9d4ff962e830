/* A small problem that is cut out of a large one. */
#include "common/formats/problem_file.h"
#include "common/model/excerpt.h"
#include "tests/support/harness.h"

/* The tests of the schema make sure that this file has every key, and that the writer keeps them all. */
static void an_excerpt_of_everything_loses_no_field(void) {
    Error error = {0};
    Problem *whole = problem_read(SOURCE_FOLDER "/tests/fixtures/every-key.json", &error);
    REQUIRE(whole);
    Excerpt all = {0};
    for (int c = 0; c < whole->customer_count; c++)
        list_append(&all.customers, c);
    excerpt_take_all_facilities(whole, &all);
    Problem *small = excerpt_problem(whole, &all);
    REQUIRE(small);
    Buffer before = {0}, after = {0};
    problem_write_json(whole, &before);
    problem_write_json(small, &after);
    EXPECT_HOLDS(after.bytes, before.bytes);
    buffer_free(&before);
    buffer_free(&after);
    excerpt_free(&all);
    problem_free(small);
    problem_free(whole);
}

RUN_TESTS(TEST(an_excerpt_of_everything_loses_no_field))
