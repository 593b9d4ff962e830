/* The peers that a keys folder allows, kept up to date with the folder. */
#pragma once

#include <time.h>

#include "proto/transport/keys.h"

enum { MOST_KEYS = 10000 };

/* Set `folder` and `log`, and zero the rest. */
typedef struct {
    const char *folder;
    Log log;
    Key *keys; /* in the order of their public keys */
    int count;
    struct timespec changed; /* the folder's, when it was read */
    bool settled;            /* it was read long enough after that for no change to have the same time */
} Keyring;

/* Reads the folder if it has changed. One that cannot be read allows nobody. */
void keyring_refresh(Keyring *keyring);
void keyring_free(Keyring *keyring);

/* NULL unless it is allowed. */
const Key *keyring_find(const Keyring *keyring, const char *public_key);
