/* A growing run of bytes. A zeroed buffer is empty; after any append it ends in a NUL. */
#pragma once

#include <stddef.h>

typedef struct {
    char *bytes;
    size_t size, capacity;
} Buffer;

/* Adds `size` bytes for the caller to fill, and returns their address. */
char *buffer_extend(Buffer *buffer, size_t size);
void buffer_append(Buffer *buffer, const void *bytes, size_t size);
void buffer_puts(Buffer *buffer, const char *text);
void buffer_printf(Buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
void buffer_truncate(Buffer *buffer, size_t size);
void buffer_free(Buffer *buffer);
