#include "proto/transport/keyring.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "common/base/file.h"
#include "common/base/memory.h"

static int by_public_key(const void *a, const void *b) {
    return strcmp(((const Key *)a)->public_key, ((const Key *)b)->public_key);
}

static void read_entry(Keyring *keyring, const char *file, Log log) {
    Error error = {0};
    Key key;
    if (strcmp(file_extension(file), ALLOWED_EXTENSION) != 0)
        return;
    if (keyring->count == MOST_KEYS)
        log_line(log, LEVEL_WARNING, "%s: ignored, as over the limit of %d keys; revoke some", file, MOST_KEYS);
    else if (key_read(path_join(keyring->folder, file).text, &key, &error))
        *APPEND(keyring->keys, keyring->count) = key;
    else
        log_line(log, LEVEL_WARNING, "ignored a key: %s", error.text);
}

void keyring_refresh(Keyring *keyring) {
    struct stat status = {0};
    bool exists = stat(keyring->folder, &status) == 0;
    bool changed =
        status.st_ctim.tv_sec != keyring->changed.tv_sec || status.st_ctim.tv_nsec != keyring->changed.tv_nsec;
    if (!changed && keyring->settled)
        return;
    keyring->changed = status.st_ctim;
    keyring->count = 0;
    DIR *folder = opendir(keyring->folder);
    keyring->settled = (folder || !exists) && llabs(time(NULL) - status.st_ctim.tv_sec) > 2;
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));)
        read_entry(keyring, entry->d_name, changed ? keyring->log : (Log){0});
    closedir(folder);
    if (keyring->count)
        qsort(keyring->keys, (size_t)keyring->count, sizeof *keyring->keys, by_public_key);
}

void keyring_free(Keyring *keyring) { free(keyring->keys); }

const Key *keyring_find(const Keyring *keyring, const char *public_key) {
    Key wanted;
    snprintf(wanted.public_key, sizeof wanted.public_key, "%s", public_key);
    return keyring->count ? bsearch(&wanted, keyring->keys, (size_t)keyring->count, sizeof wanted, by_public_key)
                          : NULL;
}
