/* A read-only view of the coordinator over HTTP. It runs within the event loop, and has no thread of its own. */
#pragma once

#include <sys/socket.h>

#include "coordinator/front/server.h"

typedef struct {
    struct sockaddr_storage socket;
    bool is_loopback;
    char text[128];
} HttpAddress;

/* From "HOST:PORT", where HOST is a number, "localhost" or "*"; or from a port alone, on loopback. */
bool http_address_parse(const char *text, const char *place, HttpAddress *address, Error *error);

typedef struct Http Http;

Http *http_open(const HttpAddress *address, const Server *server, Error *error);
void http_close(Http *http);

/* Each takes NULL. The descriptor, or -1, is readable when there is work; there is none for `http_rest` seconds. */
int http_descriptor(const Http *http);
double http_rest(const Http *http);
void http_attend(Http *http);
