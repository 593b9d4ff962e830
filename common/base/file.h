/* Whole files, in and out. */
#pragma once

#include <limits.h>

#include "common/base/buffer.h"
#include "common/base/error.h"

enum { FILE_MOST_BYTES = 512 * 1024 * 1024 };

/* Returned by value, as a Phrase is. One that is cut off is too long for the system as well. */
typedef struct {
    char text[PATH_MAX + 1];
} Path;

Path path_join(const char *folder, const char *name);

/* Whether it is there, and holds nothing but a few spaces and line ends. */
bool file_is_blank(const char *path);

/* Into an empty buffer, which is to be freed even after a failure. */
bool file_read(const char *path, Buffer *content, Error *error);
/* Reads a text file as UTF-8 with "\n" line ends, however it was saved. See encoding.h. */
bool file_read_text(const char *path, Buffer *text, Error *error);

/* Replaces the file by rename, so that a reader, or a crash, finds the old content or the new. */
bool file_write(const char *path, const Buffer *content, Error *error);

/* The same, of a file that only its owner can read if it is new. */
bool file_write_private(const char *path, const Buffer *content, Error *error);
/* So that it stays removed after a power cut. Sets errno. */
bool file_remove(const char *path);

/* Tells whether file_write can be expected to work, and leaves nothing behind. */
bool file_check_writable(const char *path, Error *error);

/* Whether two paths name one existing file. */
bool file_is_same(const char *a, const char *b);

/* Takes an exclusive lock on `path`, creating it. Returns the descriptor that holds the lock, or -1 with
 * errno set: EWOULDBLOCK if another process has it. */
int file_lock(const char *path);

/* The end of a file's name from its last dot, or "". */
const char *file_extension(const char *path);
