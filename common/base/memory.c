#include "common/base/memory.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_BLOCK_BYTES = 512, BLOCK_BYTES = 16 * 1024 };

typedef struct ArenaBlock {
    struct ArenaBlock *older;
    size_t used, size;
    alignas(double) char bytes[];
} ArenaBlock;

static void *or_abort(void *memory) {
    if (!memory) {
        fputs("ampelago: out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *allocate(size_t count, size_t size) { return or_abort(calloc(count ? count : 1, size)); }

void *reallocate(void *items, size_t count, size_t size) {
    return or_abort(reallocarray(items, count ? count : 1, size));
}

void *duplicate(const void *items, size_t count, size_t size) {
    void *copy = reallocate(NULL, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

void *grow(void *items, int count, size_t size) {
    if ((count & (count - 1)) == 0)
        items = reallocate(items, 2 * (size_t)count, size);
    memset((char *)items + (size_t)count * size, 0, size);
    return items;
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
    size_t bytes = (count * size + alignof(double) - 1) & ~(alignof(double) - 1);
    ArenaBlock *block = arena->newest;
    if (!block || block->size - block->used < bytes) {
        /* Many arenas hold only a few short texts. */
        size_t usual = block ? BLOCK_BYTES : FIRST_BLOCK_BYTES, room = bytes > usual / 4 ? bytes : usual;
        block = allocate(1, sizeof *block + room);
        block->size = room;
        /* A block for one large request goes behind the newest, whose spare room stays in use. */
        ArenaBlock **link = room == bytes && arena->newest ? &arena->newest->older : &arena->newest;
        block->older = *link;
        *link = block;
    }
    block->used += bytes;
    return block->bytes + block->used - bytes;
}

char *arena_text(Arena *arena, const char *text, size_t length) {
    char *copy = arena_allocate(arena, length + 1, 1);
    return length ? memcpy(copy, text, length) : copy;
}

const char *arena_copy(Arena *arena, const char *text) { return text ? arena_text(arena, text, strlen(text)) : NULL; }

void arena_free(Arena *arena) {
    while (arena->newest) {
        ArenaBlock *older = arena->newest->older;
        free(arena->newest);
        arena->newest = older;
    }
}
