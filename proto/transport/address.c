#include "proto/transport/address.h"

#include <string.h>

#include "common/base/text.h"

enum { MOST_PATH_BYTES = 107, MOST_ADDRESS_BYTES = 200 };

static const char *after(const char *address, const char *scheme) {
    return strncmp(address, scheme, strlen(scheme)) == 0 ? address + strlen(scheme) : NULL;
}

const char *address_path(const char *address) { return after(address, "ipc://"); }

const char *address_host(const char *address) { return after(address, "tcp://"); }

bool address_check(const char *address, const char *place, const char *unguarded, Error *error) {
    const char *path = address_path(address), *host = address_host(address), *colon = strrchr(address, ':');
    long long port;
    if (path && *path == '@')
        return FAIL(error, "%s%s: an abstract socket has no owner to guard it; give a path", place, address);
    if (path && *path)
        return strlen(path) <= MOST_PATH_BYTES ||
               FAIL(error, "%s%s: a socket's path holds at most %d bytes; choose a shorter one", place, address,
                    MOST_PATH_BYTES);
    if (!host || colon <= host || !parse_integer(colon + 1, &port) || port < 1 || port > 65535 ||
        strlen(address) > MOST_ADDRESS_BYTES)
        return FAIL(error, "%s%.200s: not an address; write ipc://PATH or tcp://HOST:PORT", place, address);
    return !unguarded || FAIL(error, "%s%s: tcp:// needs keys; %s, or on a network that you trust, add --insecure",
                              place, address, unguarded);
}
