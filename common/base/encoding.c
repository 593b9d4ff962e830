#include "common/base/encoding.h"

#include <ctype.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>
#include <uchardet.h>

#include "common/base/memory.h"
#include "common/base/text.h"

#define UTF8_MARK "\xEF\xBB\xBF"

typedef struct {
    const char *start;
    size_t length;
    const char *name;
} Signature;

static const Signature MARKS[] = {
    {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"}, {"\xFF\xFE", 2, "UTF-16LE"},
    {"\xFE\xFF", 2, "UTF-16BE"},     {UTF8_MARK, 3, "UTF-8"},
};

static const Signature BINARIES[] = {
    {"PK\3\4", 4, "a workbook or a zip archive; save the sheet as CSV, or unpack the archive"},
    {"\xD0\xCF\x11\xE0", 4, "a workbook; save the sheet as CSV"},
    {"\x1F\x8B", 2, "compressed with gzip; unpack it"},
};

static const char *match(const Buffer *text, const Signature *signatures, int count) {
    for (const Signature *signature = signatures; signature < signatures + count; signature++)
        if (text->size >= signature->length && memcmp(text->bytes, signature->start, signature->length) == 0)
            return signature->name;
    return NULL;
}

/* NULL if it is not Unicode. */
static const char *detect_unicode(const Buffer *text) {
    const char *marked = match(text, MARKS, COUNT_OF(MARKS)), *bytes = text->bytes;
    if (marked)
        return marked;
    /* Every format starts with ASCII, which UTF-16 pads with a zero byte. */
    if (text->size >= 4 && !bytes[0] != !bytes[1] && !bytes[2] != !bytes[3])
        return bytes[0] ? "UTF-16LE" : "UTF-16BE";
    return text_valid_length(bytes, text->size) == text->size ? "UTF-8" : NULL;
}

/* Whether the byte, read as Windows-1252, would be odd where it stands: undefined, a sign within a word, the third
 * accented letter in a row, or one of the Icelandic letters that Turkish ones turn into. */
static bool is_odd_in_western_text(const unsigned char *at) {
    bool sign = (*at < 0xC0 || *at == 0xD7 || *at == 0xF7) &&
                !strchr("\x8A\x8C\x8E\x92\x96\x97\x9A\x9C\x9E\xA0\xAD\xB4\xB7", *at);
    return strchr("\x81\x8D\x8F\x90\x9D\xD0\xDD\xDE\xF0\xFD\xFE", *at) ||
           (sign && !strchr("\x84\x91\x93\xA1\xAB\xB0\xBF", *at) && (isalpha(at[1]) || at[1] >= 0xC0)) ||
           (at[1] >= 0xC0 && at[2] >= 0xC0 && *at >= 0xC0);
}

/* Statistics mislead on a few words, so they are asked only where the commonest code page makes no sense. They get
 * the words that are not ASCII, since the rest is numbers and English titles. */
static Phrase guess_code_page(const Buffer *text) {
    enum { ENOUGH_BYTES = 64 * 1024 };
    static const char BREAKS[] = ",;\t\r\n\"";
    uchardet_t detector = uchardet_new();
    bool odd = false;
    size_t fed = 0;
    for (const char *cell = text->bytes; *cell && fed < ENOUGH_BYTES; cell += strspn(cell, BREAKS)) {
        size_t length = strcspn(cell, BREAKS), high = 0;
        for (const unsigned char *at = (const unsigned char *)cell; at < (const unsigned char *)cell + length; at++) {
            high += *at >= 0x80;
            odd = odd || (*at >= 0x80 && is_odd_in_western_text(at));
        }
        if (high) {
            uchardet_handle_data(detector, cell, length);
            uchardet_handle_data(detector, " ", 1);
            fed += length;
        }
        cell += length;
    }
    uchardet_data_end(detector);
    const char *name = odd ? uchardet_get_charset(detector) : "";
    /* Files come from Windows, and not from the systems whose code pages are nearly the same. */
    Phrase guess =
        phrase("%s", !*name || strncmp(name, "UTF", 3) == 0 || find_word(name, WORDS("ISO-8859-1", "ISO-8859-15")) >= 0
                         ? "WINDOWS-1252"
                     : find_word(name, WORDS("ISO-8859-3", "ISO-8859-9")) >= 0        ? "WINDOWS-1254"
                     : find_word(name, WORDS("ISO-8859-2", "MAC-CENTRALEUROPE")) >= 0 ? "WINDOWS-1250"
                     : strcmp(name, "MAC-CYRILLIC") == 0                              ? "WINDOWS-1251"
                                                                                      : name);
    uchardet_delete(detector);
    return guess;
}

Phrase encoding_code_page(const Buffer *text) { return detect_unicode(text) ? (Phrase){""} : guess_code_page(text); }

/* On failure, leaves in `text` what could be converted. */
static bool convert(Buffer *text, const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    Buffer converted = {0};
    size_t left = text->size, room = 3 * text->size;
    char *in = text->bytes, *out = buffer_extend(&converted, room);
    bool ok = iconv(converter, &in, &left, &out, &room) != (size_t)-1;
    iconv_close(converter);
    buffer_truncate(&converted, converted.size - room);
    buffer_free(text);
    *text = converted;
    return ok;
}

static void clean_lines(Buffer *text) {
    char *in = text->bytes, *out = text->bytes;
    while (strncmp(in, UTF8_MARK, 3) == 0)
        in += 3;
    for (; *in; in++) {
        if (*in != '\r')
            *out++ = *in;
        else if (in[1] != '\n')
            *out++ = '\n';
    }
    if (out > text->bytes && out[-1] == '\x1A') /* the end mark of DOS */
        out--;
    buffer_truncate(text, (size_t)(out - text->bytes));
}

bool encoding_normalise(Buffer *text, const char *source, Error *error) {
    buffer_extend(text, 0);
    const char *binary = match(text, BINARIES, COUNT_OF(BINARIES));
    if (binary)
        return FAIL(error, "%s: the file is %s", source, binary);
    const char *unicode = detect_unicode(text);
    bool converted =
        unicode ? strcmp(unicode, "UTF-8") == 0 || convert(text, unicode) : convert(text, guess_code_page(text).text);
    size_t valid = text_valid_length(text->bytes, text->size);
    if (!converted || valid < text->size) {
        int line = 1;
        for (size_t i = 0; i < valid; i++)
            line += text->bytes[i] == '\n';
        return FAIL(error, "%s:%d: this is not text, or it is cut off; save the file as UTF-8", source, line);
    }
    clean_lines(text);
    if (text->bytes[strspn(text->bytes, " \t\n")] == '\0')
        return FAIL(error, "%s: the file is empty; check that it was saved in full", source);
    return true;
}
