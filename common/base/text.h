/* Numbers, times and names as people write them. The programs never set a locale, so none applies. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* A short text that is returned by value, for use within one expression. */
typedef struct {
    char text[256];
} Phrase;

Phrase phrase(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A finite decimal number, and nothing else: no hexadecimal, "nan" or trailing text. */
bool parse_number(const char *text, double *value);
bool parse_integer(const char *text, long long *value);
/* "HH:MM" or "HH:MM:SS", where hours may pass 24. `hour` is the length of an hour in the result's unit. */
bool parse_clock(const char *text, double hour, double *time);
/* "0.5s", "10m" or "8h"; a bare number is seconds. */
bool parse_duration(const char *text, double *seconds);

/* The shortest digits that read back as exactly `value`. */
Phrase format_number(double value);
Phrase format_duration(double seconds);
/* "1 vehicle", "2 vehicles". */
Phrase format_count(long long count, const char *noun);

/* A list of words, for the functions below. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The index of `word` in a list that ends in NULL, or -1. */
int find_word(const char *word, const char *const *words);
/* What to say of a word that is not in the list: `did you mean "x"?`, or else `use one of: x, y`. */
Phrase suggest_word(const char *word, const char *const *words);

bool text_is_ascii(const char *text);
/* The length of the longest start of `bytes` that is valid UTF-8 and holds no NUL. */
size_t text_valid_length(const char *bytes, size_t size);
/* Replaces control characters and broken UTF-8 by '?', so that the text cannot steer a terminal. */
void text_make_printable(char *text);
Phrase printable(const char *text);
