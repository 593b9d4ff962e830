/* Where a coordinator listens: ipc://PATH or tcp://HOST:PORT. */
#pragma once

#include "common/base/error.h"

#define DEFAULT_ADDRESS "ipc:///run/ampelago/coordinator.sock"

/* What follows the scheme, or NULL if the address has another. */
const char *address_path(const char *address);
const char *address_host(const char *address);

/* Whether a user may give this address. `place` starts each message. A tcp:// address is refused with `unguarded` as
 * the fix, unless that is NULL. */
bool address_check(const char *address, const char *place, const char *unguarded, Error *error);
