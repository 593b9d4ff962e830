/* The one place that deals with how a text file was saved. */
#pragma once

#include "common/base/buffer.h"
#include "common/base/error.h"
#include "common/base/text.h"

/* Rewrites `text` as UTF-8 without a byte-order mark and with "\n" line ends. Takes UTF-8, UTF-16 and
 * UTF-32, and guesses at a code page for text that is none of these. Refuses binary and blank files. */
bool encoding_normalise(Buffer *text, const char *source, Error *error);

/* That guess, or "" if the text is Unicode. */
Phrase encoding_code_page(const Buffer *text);
