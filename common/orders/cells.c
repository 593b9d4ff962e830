#include "common/orders/cells.h"

#include <ctype.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/base/text.h"

#define DIGITS "0123456789"

enum { LONGEST_CELL = 100 };

/* Typographic signs become their plain fellows. A text that is too long becomes empty. */
static Phrase plain(const char *text) {
    static const struct {
        const char *sign;
        char letter;
    } SIGNS[] = {{"\u00A0", ' '}, {"\u2009", ' '}, {"\u202F", ' '}, {"\u2019", '\''}, {"\u2212", '-'}, {"\u2013", '-'}};
    Phrase result = {""};
    for (char *out = result.text; *text && strnlen(text, LONGEST_CELL) < LONGEST_CELL; out++) {
        size_t length = 1;
        *out = (char)tolower((unsigned char)*text);
        for (int i = 0; *text & 0x80 && i < COUNT_OF(SIGNS); i++) {
            if (strncmp(text, SIGNS[i].sign, strlen(SIGNS[i].sign)) == 0) {
                *out = SIGNS[i].letter;
                length = strlen(SIGNS[i].sign);
            }
        }
        text += length;
    }
    return result;
}

bool cell_number(const char *text, Marks mark, double *value) {
    Phrase number = plain(text);
    char *whole = number.text + (*number.text == '-' || *number.text == '+'), *at = whole + strspn(whole, DIGITS);
    char group = *at;
    if (group && strchr(mark == MARK_POINT ? ", '" : ". '", group)) {
        if (at == whole || at - whole > 3 || *whole == '0')
            return false;
        for (; *at == group && strspn(at + 1, DIGITS) == 3; at += 3)
            memmove(at, at + 1, strlen(at));
    }
    if (*at == (mark == MARK_POINT ? '.' : ','))
        *at = '.';
    else if (*at && *at != 'e')
        return false;
    return parse_number(number.text, value);
}

Marks cell_possible_marks(const char *text) {
    double value;
    return (cell_number(text, MARK_POINT, &value) ? MARK_POINT : 0) |
           (cell_number(text, MARK_COMMA, &value) ? MARK_COMMA : 0);
}

bool cell_clock(const char *text, double hour, double *time) {
    static const double HALF_DAY = 12 * 3600;
    Phrase clock = plain(text);
    char *letter = clock.text + strspn(clock.text, DIGITS);
    if (*letter == 'h' && (!letter[1] || isdigit((unsigned char)letter[1])))
        *letter = letter[1] ? ':' : 'h';
    char *end = clock.text + strspn(clock.text, DIGITS ":");
    int suffix = find_word(end + strspn(end, " "), WORDS("am", "pm", "a.m.", "p.m.", "a. m.", "p. m.", "h", "uhr", ""));
    bool twelve_hours = suffix >= 0 && suffix < 6, has_minutes = memchr(clock.text, ':', (size_t)(end - clock.text));
    double seconds;
    if (suffix < 0 || (!has_minutes && !*end) ||
        !parse_clock(phrase("%.*s%s", (int)(end - clock.text), clock.text, has_minutes ? "" : ":00").text, 3600,
                     &seconds) ||
        (twelve_hours && seconds >= HALF_DAY + 3600))
        return false;
    if (twelve_hours)
        seconds += HALF_DAY * (suffix % 2 - (seconds >= HALF_DAY));
    *time = seconds * hour / 3600;
    return true;
}

/* In "1:00-3:00 PM" the suffix holds for both ends, and in "11-1 PM" it cannot. */
static void share_suffix(Ends *ends, double closes) {
    const char *suffix = ends->closes.text + strspn(ends->closes.text, DIGITS ": ");
    Phrase shared = phrase("%s %s", ends->opens.text, suffix);
    double opens;
    if (*suffix && !ends->opens.text[strspn(ends->opens.text, DIGITS ":")] && cell_clock(shared.text, 1, &opens))
        ends->opens =
            opens <= closes || tolower((unsigned char)*suffix) != 'p' ? shared : phrase("%s am", ends->opens.text);
}

bool cell_window(const char *text, Ends *ends) {
    static const char *const DASHES[] = {"-", "\u2013", "\u2014", " to "};
    for (int i = 0; i < COUNT_OF(DASHES); i++) {
        const char *dash = strstr(text, DASHES[i]), *end = dash;
        double time;
        if (!dash)
            continue;
        while (end > text && end[-1] == ' ')
            end--;
        dash += strlen(DASHES[i]);
        *ends = (Ends){phrase("%.*s", (int)(end - text), text), phrase("%s", dash + strspn(dash, " "))};
        if (!cell_clock(ends->closes.text, 1, &time))
            return false;
        share_suffix(ends, time);
        return cell_clock(ends->opens.text, 1, &time);
    }
    return false;
}
