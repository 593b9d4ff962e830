#include "common/base/names.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "common/base/memory.h"

typedef struct NameSlot {
    const char *name;
    int index;
} NameSlot;

/* The slot that holds `name`, or the free one where it belongs. */
static NameSlot *slot_for(const Names *names, const char *name) {
    size_t mask = (size_t)names->capacity - 1, at = XXH3_64bits(name, strlen(name)) & mask;
    while (names->slots[at].name && strcmp(names->slots[at].name, name) != 0)
        at = (at + 1) & mask;
    return &names->slots[at];
}

static void enlarge(Names *names) {
    Names old = *names;
    names->capacity = old.capacity ? 2 * old.capacity : 16;
    names->slots = allocate((size_t)names->capacity, sizeof *names->slots);
    for (int i = 0; i < old.capacity; i++)
        if (old.slots[i].name)
            *slot_for(names, old.slots[i].name) = old.slots[i];
    free(old.slots);
}

bool names_add(Names *names, const char *name) {
    if (2 * names->count >= names->capacity)
        enlarge(names);
    NameSlot *slot = slot_for(names, name);
    if (slot->name)
        return false;
    *slot = (NameSlot){name, names->count++};
    return true;
}

int names_find(const Names *names, const char *name) {
    const NameSlot *slot = names->count ? slot_for(names, name) : NULL;
    return slot && slot->name ? slot->index : -1;
}

void names_free(Names *names) {
    free(names->slots);
    *names = (Names){0};
}
