/* A thin layer over CUnit. Each test file is a program that ends in RUN_TESTS. */
#pragma once

#include <CUnit/CUnit.h>

#include "common/base/text.h"

typedef struct {
    const char *name;
    void (*run)(void);
} Test;

/* CUnit's own run functions return 0 when assertions fail; this fails then, and when nothing was asserted. */
int run_tests(const char *suite, const Test *tests);

/* How often a property is tried: AMPELAGO_TRIALS asks for a longer run. */
int trials(int usual);

#define TEST(function) \
    { #function, function }
#define RUN_TESTS(...) \
    int main(void) { return run_tests(__FILE__, (const Test[]){__VA_ARGS__, {0}}); }

/* Each prints both sides when it fails. */
#define EXPECT(condition) expect_that((condition), #condition, __FILE__, __LINE__)
#define EXPECT_NEAR(actual, expected) expect_near((double)(actual), (double)(expected), #actual, __FILE__, __LINE__)
#define EXPECT_HOLDS(text, part) expect_holds((text), (part), __FILE__, __LINE__)
/* Ends the program if what follows could not go on. */
#define REQUIRE(condition) ((condition) ? (void)EXPECT(true) : give_up(#condition, __FILE__, __LINE__))

bool expect_that(bool holds, const char *what, const char *file, int line);
bool expect_near(double actual, double expected, const char *what, const char *file, int line);
bool expect_holds(const char *text, const char *part, const char *file, int line);
_Noreturn void give_up(const char *what, const char *file, int line);
