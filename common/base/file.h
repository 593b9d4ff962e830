/* Whole files, in and out. */
#pragma once

#include "common/base/buffer.h"
#include "common/base/error.h"

enum { FILE_MOST_BYTES = 512 * 1024 * 1024 };

/* Reads a text file as UTF-8 with "\n" line ends, however it was saved. See encoding.h. */
bool file_read_text(const char *path, Buffer *text, Error *error);

/* Replaces the file by rename, so that a reader, or a crash, finds the old content or the new. */
bool file_write(const char *path, const Buffer *content, Error *error);

/* Tells whether file_write can be expected to work, and leaves nothing behind. */
bool file_check_writable(const char *path, Error *error);

/* Whether two paths name one existing file. */
bool file_is_same(const char *a, const char *b);

/* Takes an exclusive lock on `path`, creating it. Returns the descriptor that holds the lock, or -1 with
 * errno set: EWOULDBLOCK if another process has it. */
int file_lock(const char *path);

/* The end of a file's name from its last dot, or "". */
const char *file_extension(const char *path);
