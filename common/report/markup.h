/* What SVG files and web pages share. */
#pragma once

#include <stdbool.h>

#include "common/base/buffer.h"

/* Appends it as text, within an element or a quoted attribute. */
void markup_text(Buffer *out, const char *text);

/* A kind of place on a map. Its outline is SVG path data that goes on from a move to the place. */
typedef struct {
    const char *kind, *label, *colour, *outline;
} Marker;

/* Ends in a zeroed one. */
extern const Marker MARKERS[];

/* A page that needs nothing else. It runs the `scripts`, which are files of pages/ and end in NULL; `data` is JSON for
 * them. With `is_live` it may ask its own server for more. */
void markup_page(Buffer *out, const char *title, const char *const *scripts, const char *data, bool is_live);

/* The files of pages/, by name; ends in NULL. */
extern const char *const PAGE_NAMES[], *const PAGE_TEXTS[];
