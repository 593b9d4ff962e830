#include "common/base/text.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/decimal.h"
#include "common/base/numeric.h"

Phrase phrase(const char *format, ...) {
    Phrase result;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    return result;
}

bool parse_number(const char *text, double *value) {
    if (text[strspn(text, "0123456789+-.eE")] != '\0')
        return false;
    char *end;
    double parsed = strtod(text, &end);
    if (end == text || *end || !isfinite(parsed))
        return false;
    *value = parsed;
    return true;
}

bool parse_integer(const char *text, long long *value) {
    char *end;
    errno = 0;
    long long parsed = strtoll(text, &end, 10);
    if (end == text || *end || errno)
        return false;
    *value = parsed;
    return true;
}

bool parse_clock(const char *text, double hour, double *time) {
    double seconds = 0;
    int parts = 0;
    text += strspn(text, " ");
    do {
        size_t digits = strspn(text, "0123456789");
        double part = strtod(text, NULL);
        if (parts == 0 ? digits < 1 || digits > 6 : digits != 2 || part >= 60)
            return false;
        seconds = seconds * 60 + part;
        text += digits;
    } while (++parts < 3 && *text == ':' && *++text);
    if (parts < 2 || text[-1] == ':' || text[strspn(text, " ")])
        return false;
    *time = seconds * (parts == 2 ? 60 : 1) * hour / 3600;
    return true;
}

bool parse_duration(const char *text, double *seconds) {
    static const char *const UNITS[] = {"", "s", "m", "min", "h", NULL};
    static const double SECONDS[] = {1, 1, 60, 60, 3600};
    int digits = (int)strspn(text, "0123456789.");
    int unit = find_word(text + digits, UNITS);
    double count;
    if (unit < 0 || !parse_number(phrase("%.*s", digits, text).text, &count))
        return false;
    *seconds = count * SECONDS[unit];
    return true;
}

Phrase format_number(double value) {
    Phrase decimal;
    if (decimal_write(value, decimal.text))
        return decimal;
    for (int digits = 15; digits < 17; digits++) {
        Phrase shorter = phrase("%.*g", digits, value);
        if (strtod(shorter.text, NULL) == value)
            return shorter;
    }
    return phrase("%.17g", value);
}

Phrase format_duration(double seconds) {
    long whole = lround(seconds);
    if (seconds < 59.95)
        return phrase("%.1f s", seconds);
    if (whole < 3600)
        return phrase("%ld min %02ld s", whole / 60, whole % 60);
    return phrase("%ld h %02ld min", whole / 3600, whole / 60 % 60);
}

Phrase format_count(long long count, const char *noun) {
    return phrase("%lld %s%s", count, noun, count == 1 ? "" : "s");
}

int find_word(const char *word, const char *const *words) {
    for (int i = 0; words[i]; i++)
        if (strcmp(word, words[i]) == 0)
            return i;
    return -1;
}

/* Levenshtein distance, ignoring case and whatever follows the first LONGEST bytes of `a`. */
static int edit_distance(const char *a, const char *b) {
    enum { LONGEST = 64 };
    int length = (int)strnlen(a, LONGEST), row[LONGEST + 1] = {0};
    for (int i = 0; i <= length; i++)
        row[i] = i;
    for (; *b; b++) {
        int diagonal = row[0]++;
        for (int i = 1; i <= length; i++) {
            int replace = diagonal + (tolower((unsigned char)a[i - 1]) != tolower((unsigned char)*b));
            diagonal = row[i];
            row[i] = imin(replace, imin(row[i], row[i - 1]) + 1);
        }
    }
    return row[length];
}

Phrase suggest_word(const char *word, const char *const *words) {
    const char *nearest = NULL;
    int least = imax(2, (int)strnlen(word, 64) / 3) + 1;
    Phrase list = phrase("use one of:");
    for (int i = 0; words[i]; i++) {
        bool abbreviates = strlen(words[i]) >= 3 && strncasecmp(word, words[i], strlen(words[i])) == 0;
        int distance = imin(edit_distance(word, words[i]), abbreviates ? 2 : least);
        if (distance < least && distance < (int)strlen(words[i])) {
            least = distance;
            nearest = words[i];
        }
        list = phrase("%s%s %s", list.text, i ? "," : "", words[i]);
    }
    return nearest ? phrase("did you mean \"%s\"?", nearest) : list;
}

/* The length of the character at `bytes`, or 0 if it is not well formed (RFC 3629, section 4). */
static size_t character_length(const unsigned char *bytes, size_t size) {
    unsigned lead = bytes[0];
    if (lead < 0x80)
        return lead != 0;
    size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || length > size)
        return 0;
    unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xBF)
        if (bytes[i] < low || bytes[i] > high)
            return 0;
    return length;
}

bool text_is_ascii(const char *text) {
    while (*text && !(*text & 0x80))
        text++;
    return !*text;
}

size_t text_valid_length(const char *bytes, size_t size) {
    size_t valid = 0, length;
    while (valid < size && (length = character_length((const unsigned char *)bytes + valid, size - valid)))
        valid += length;
    return valid;
}

void text_make_printable(char *text) {
    unsigned char *at = (unsigned char *)text;
    for (size_t left = strlen(text), length; left; at += length, left -= length) {
        length = character_length(at, left);
        bool control = *at < 0x20 || *at == 0x7F || (length == 2 && *at == 0xC2 && at[1] < 0xA0);
        if (control || !length) {
            *at = '?';
            length = 1;
        }
    }
}

Phrase printable(const char *text) {
    Phrase copy = phrase("%s", text);
    text_make_printable(copy.text);
    return copy;
}
