/* CURVE keys, and their files. A keys folder holds the coordinator's own key, and a file for each peer that it allows.
 */
#pragma once

#include "common/base/process.h"

#define COORDINATOR_KEY_FILE "coordinator.key"
#define ALLOWED_EXTENSION ".allowed"

enum { KEY_TEXT_BYTES = 41, KEY_NAME_BYTES = 65 };

/* What a peer may do, as bits. One that comes by a socket without keys may do anything. */
typedef enum { ROLE_NONE, ROLE_WORKER, ROLE_CLIENT, ROLE_ANY } Role;

/* By Role; ROLE_NONE is the coordinator's own key. */
extern const char *const ROLE_NAMES[];

/* Keys are in Z85. What a file does not hold is empty. */
typedef struct {
    char name[KEY_NAME_BYTES];
    Role role;
    char public_key[KEY_TEXT_BYTES], secret_key[KEY_TEXT_BYTES];
    /* In a peer's own file: the coordinator's public key, and perhaps its address. */
    char coordinator_key[KEY_TEXT_BYTES], address[256];
} Key;

bool key_read(const char *path, Key *key, Error *error);
/* Of a worker or client. Warns if others can read the file. */
bool key_read_own(const char *path, Role role, Key *key, Log log, Error *error);
bool key_read_coordinator(const char *folder, Key *key, Error *error);

/* Each fails, and changes nothing, rather than replace a key. Files get the mode 0600. */
ExitCode keys_init(const char *folder, Error *error);
/* Allows a new key with the name, role and address of `wanted`, and writes the peer's own file to `path`. */
ExitCode keys_add(const char *folder, const Key *wanted, const char *path, Error *error);
ExitCode keys_revoke(const char *folder, const char *name, Error *error);

bool key_name_check(const char *name, Error *error);
