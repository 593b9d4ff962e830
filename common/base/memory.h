/* Allocation. Every input is held against its limit and the free memory first, so running out of memory is not an error
 * that callers could mend: these functions abort instead of returning NULL. */
#pragma once

#include <stddef.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Zeroed room for `count` items. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
void *reallocate(void *items, size_t count, size_t size) __attribute__((returns_nonnull));
void *duplicate(const void *items, size_t count, size_t size) __attribute__((returns_nonnull));

/* Makes room for a zeroed item at index `count`. The capacity is implied, the next power of two, so the
 * array must have been grown by this function alone. It may shrink by lowering its count. */
void *grow(void *items, int count, size_t size) __attribute__((returns_nonnull));

/* Adds a zeroed item to an array that is held as a pointer and a count, and yields its address. */
#define APPEND(items, count) ((items) = grow((items), (count), sizeof *(items)), &(items)[(count)++])

/* Many small allocations that are freed together. A zeroed arena is empty. */
typedef struct {
    struct ArenaBlock *newest;
} Arena;

void *arena_allocate(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
char *arena_text(Arena *arena, const char *text, size_t length) __attribute__((returns_nonnull));
/* NULL for NULL. */
const char *arena_copy(Arena *arena, const char *text);
void arena_free(Arena *arena);
