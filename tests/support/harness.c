#include "tests/support/harness.h"

#include <CUnit/Basic.h>
#include <math.h>
#include <stdlib.h>

bool expect_that(bool holds, const char *what, const char *file, int line) {
    CU_assertImplementation(holds, (unsigned)line, what, file, "", CU_FALSE);
    return holds;
}

bool expect_near(double actual, double expected, const char *what, const char *file, int line) {
    bool near = actual == expected || (isfinite(expected) && fabs(actual - expected) <= 1e-6 + 1e-9 * fabs(expected));
    return expect_that(near, near ? "" : phrase("%s is %.12g, not %.12g", what, actual, expected).text, file, line);
}

bool expect_holds(const char *text, const char *part, const char *file, int line) {
    bool holds = text && strstr(text, part);
    return expect_that(holds, holds ? "" : phrase("\"%s\" is not in \"%s\"", part, text ? text : "").text, file, line);
}

void give_up(const char *what, const char *file, int line) {
    fprintf(stderr, "%s:%d: cannot go on: %s\n", file, line, what);
    exit(EXIT_FAILURE);
}

int run_tests(const char *suite, const Test *tests) {
    if (CU_initialize_registry() != CUE_SUCCESS)
        return EXIT_FAILURE;
    CU_pSuite registered = CU_add_suite(suite, NULL, NULL);
    for (; tests->name; tests++)
        CU_add_test(registered, tests->name, tests->run);
    CU_basic_set_mode(CU_BRM_VERBOSE);
    bool passed =
        CU_basic_run_tests() == CUE_SUCCESS && CU_get_number_of_failures() == 0 && CU_get_number_of_asserts() > 0;
    CU_cleanup_registry();
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}

int trials(int usual) {
    long long count = usual;
    const char *wanted = getenv("AMPELAGO_TRIALS");
    return wanted && parse_integer(wanted, &count) ? (int)count : usual;
}
