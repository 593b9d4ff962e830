#include "common/base/decimal.h"

#include <math.h>
#include <stdint.h>

enum { MOST_DIGITS = 15, MOST_WRITTEN_PLACES = 6 };

/* Below this, the C library writes an exponent. */
#define SMALLEST_WRITTEN 1e-4

static const double TENS[MOST_DIGITS + 1] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                             1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

bool decimal_read(const char *text, size_t length, double *value) {
    bool negative = length && *text == '-', pointed = false;
    int64_t whole = 0;
    int digits = 0, places = 0;
    for (size_t i = negative; i < length; i++) {
        if (text[i] == '.' && !pointed) {
            pointed = true;
            continue;
        }
        if (text[i] < '0' || text[i] > '9' || ++digits > MOST_DIGITS)
            return false;
        whole = 10 * whole + (text[i] - '0');
        places += pointed;
    }
    *value = (negative ? -(double)whole : (double)whole) / TENS[places];
    return digits > 0;
}

static void write_digits(int64_t whole, int places, char *text) {
    char backwards[DECIMAL_BYTES];
    int count = 0;
    for (; whole || count <= places; whole /= 10)
        backwards[count++] = (char)('0' + whole % 10);
    while (count--) {
        *text++ = backwards[count];
        if (places && count == places)
            *text++ = '.';
    }
    *text = '\0';
}

bool decimal_write(double value, char text[DECIMAL_BYTES]) {
    double size = fabs(value);
    if (size != 0 && size < SMALLEST_WRITTEN)
        return false;
    for (int places = 0; places <= MOST_WRITTEN_PLACES && size * TENS[places] + 1 < TENS[MOST_DIGITS]; places++) {
        int64_t whole = llrint(size * TENS[places]);
        if ((double)whole / TENS[places] == size) {
            *text = '-';
            write_digits(whole, places, text + (value < 0));
            return true;
        }
    }
    return false;
}
