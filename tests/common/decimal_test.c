/* The quick ways to read and write a short number, against the C library's. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/decimal.h"
#include "common/base/random.h"
#include "tests/support/harness.h"

static void short_numbers_read_and_write_as_the_library_has_them(void) {
    Random random = {1};
    for (int trial = 0; trial < trials(20000); trial++) {
        double size = pow(10, random_between(&random, 0, 8));
        Phrase text = phrase("%.*f", random_below(&random, 5), size * (2 * random_unit(&random) - 1));
        double value;
        char written[DECIMAL_BYTES];
        REQUIRE(decimal_read(text.text, strlen(text.text), &value) && value == strtod(text.text, NULL));
        REQUIRE(decimal_write(value, written) && strcmp(written, phrase("%.15g", value + 0.0).text) == 0);
    }
}

static void other_numbers_are_left_to_the_library(void) {
    double value;
    char written[DECIMAL_BYTES];
    for (const char *const *text = WORDS("", "-", ".", "1e3", "1.2.3", "0.1234567890123456"); *text; text++)
        EXPECT(!decimal_read(*text, strlen(*text), &value));
    EXPECT(!decimal_write(1.0 / 3, written) && !decimal_write(1e-5, written) && !decimal_write(1e15, written));
    EXPECT(!decimal_write(NAN, written) && !decimal_write(INFINITY, written));
}

RUN_TESTS(TEST(short_numbers_read_and_write_as_the_library_has_them), TEST(other_numbers_are_left_to_the_library))
