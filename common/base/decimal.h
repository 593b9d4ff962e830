/* Short decimals, such as 12.345, to and from text several times faster than the C library does it. The results are
 * the same, since both the digits and a small power of ten are exact, and their quotient is rounded correctly
 * (Clinger 1990). Each function returns false for any other number. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { DECIMAL_BYTES = 24 };

bool decimal_read(const char *text, size_t length, double *value);
bool decimal_write(double value, char text[DECIMAL_BYTES]);
