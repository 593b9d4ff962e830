#include "common/base/encoding.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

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
    {"PK\3\4", 4, "a workbook or a zip archive"},
    {"\xD0\xCF\x11\xE0", 4, "a workbook"},
    {"\x1F\x8B", 2, "compressed with gzip"},
};

static const char *match(const Buffer *text, const Signature *signatures, int count) {
    for (const Signature *signature = signatures; signature < signatures + count; signature++)
        if (text->size >= signature->length && memcmp(text->bytes, signature->start, signature->length) == 0)
            return signature->name;
    return NULL;
}

static const char *detect(const Buffer *text) {
    const char *marked = match(text, MARKS, COUNT_OF(MARKS)), *bytes = text->bytes;
    if (marked)
        return marked;
    /* Every format starts with ASCII, which UTF-16 pads with a zero byte. */
    if (text->size >= 4 && !bytes[0] != !bytes[1] && !bytes[2] != !bytes[3])
        return bytes[0] ? "UTF-16LE" : "UTF-16BE";
    return text_valid_length(bytes, text->size) == text->size ? "UTF-8" : "WINDOWS-1252";
}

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
        return FAIL(error, "%s: the file is %s; unpack it, or save it as plain text", source, binary);
    const char *encoding = detect(text);
    bool converted = strcmp(encoding, "UTF-8") == 0 || convert(text, encoding);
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
