#include "common/report/markup.h"

#include <string.h>

#include "common/base/text.h"

const Marker MARKERS[] = {
    {"locker", "Locker", "#7c3aed", "m-5 -5h10v10h-10z"},
    {"charger", "Charger", "#16a34a", "m0 -8l8 8l-8 8l-8 -8z"},
    {"swap", "Battery swap", "#0891b2", "m0 8l8 -13h-16z"},
    {"depot", "Depot", "#111827", "m0 -10l9 8v10h-18v-10z"},
    {"unassigned", "Unassigned", "#dc2626", "m0 -3l4 -4l3 3l-4 4l4 4l-3 3l-4 -4l-4 4l-3 -3l4 -4l-4 -4l3 -3z"},
    {"skipped", "Skipped", "#6b7280", "m-8 -3h16v6h-16z"},
    {0},
};

/* XML has no way to hold a control character, or the last two of the first plane. */
void markup_text(Buffer *out, const char *text) {
    for (; *text; text++) {
        bool forbidden = strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0;
        if (strchr("<>&\"'", *text))
            buffer_printf(out, "&#%d;", *text);
        else
            buffer_append(out, forbidden || (unsigned char)*text < 0x20 ? "?" : text, 1);
        text += forbidden ? 2 : 0;
    }
}

static const char *page_file(const char *name) { return PAGE_TEXTS[find_word(name, PAGE_NAMES)]; }

void markup_page(Buffer *out, const char *title, const char *const *scripts, const char *data, bool is_live) {
    buffer_printf(out,
                  "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                  "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
                  "style-src 'unsafe-inline'; script-src 'unsafe-inline'%s\">\n"
                  "<link rel=\"icon\" href=\"data:,\">\n<title>",
                  is_live ? "; connect-src 'self'" : "");
    markup_text(out, title);
    buffer_printf(
        out,
        "</title>\n<style>\n%s</style>\n<body>\n<noscript>This page draws itself with JavaScript.</noscript>\n"
        "<script id=\"data\" type=\"application/json\">",
        page_file("style.css"));
    /* In JSON this sign only occurs within texts, where it could end the script. */
    for (size_t plain; *data; data += plain + (data[plain] != '\0')) {
        plain = strcspn(data, "<");
        buffer_append(out, data, plain);
        buffer_puts(out, data[plain] ? "\\u003c" : "");
    }
    buffer_puts(out, "</script>\n<script>\n\"use strict\";\n");
    for (; *scripts; scripts++)
        buffer_puts(out, page_file(*scripts));
    buffer_puts(out, "</script>\n</body>\n</html>\n");
}
