#include <csv.h>
#include <string.h>

#include "common/base/text.h"
#include "common/formats/problem_file.h"

/* A spreadsheet runs a cell that starts like a formula, even in quotes; an apostrophe keeps it text. */
static void write_text(Buffer *out, const char *text) {
    Buffer cell = {0};
    char first = text[strspn(text, " \t\r\n")];
    buffer_printf(&cell, "%s%s", first && strchr("=+-@", first) ? "'" : "", text);
    size_t size = csv_write(NULL, 0, cell.bytes, cell.size);
    csv_write(buffer_extend(out, size), size, cell.bytes, cell.size);
    buffer_free(&cell);
}

static void write_number(Buffer *out, double number) {
    buffer_printf(out, ",%s", isnan(number) ? "" : format_number(number).text);
}

void problem_write_locations(const Problem *problem, Buffer *out) {
    bool planar = false, geographic = false, ascii = true;
    for (int i = 0; i < problem->location_count; i++) {
        planar = planar || !isnan(problem->locations[i].x);
        geographic = geographic || !isnan(problem->locations[i].lat);
        for (const char *letter = problem->locations[i].id; *letter; letter++)
            ascii = ascii && (unsigned char)*letter < 0x80;
    }
    /* Without a byte-order mark, Excel takes UTF-8 for its own code page. */
    buffer_printf(out, "%sid%s%s,elevation\n", ascii ? "" : "\xEF\xBB\xBF", planar ? ",x,y" : "",
                  geographic ? ",lat,lon" : "");
    for (int i = 0; i < problem->location_count; i++) {
        const Location *location = &problem->locations[i];
        write_text(out, location->id);
        if (planar) {
            write_number(out, location->x);
            write_number(out, location->y);
        }
        if (geographic) {
            write_number(out, location->lat);
            write_number(out, location->lon);
        }
        write_number(out, location->elevation);
        buffer_puts(out, "\n");
    }
}
