#include "coordinator/front/http.h"

#include <arpa/inet.h>
#include <errno.h>
#include <microhttpd.h>
#include <netdb.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "common/report/markup.h"
#include "common/report/report.h"
#include "coordinator/front/metrics.h"
#include "coordinator/front/view.h"

enum { MOST_HTTP_CONNECTIONS = 64, IDLE_SECONDS = 10 };

#define PLAIN_TEXT "text/plain; charset=utf-8"
#define JSON_TEXT "application/json"

struct Http {
    struct MHD_Daemon *daemon;
    const Server *server;
    bool is_loopback;
};

/* Cuts the port off "HOST:PORT" or "[HOST]:PORT", and returns it, or NULL. */
static const char *split_host(Phrase *host) {
    char *colon = strrchr(host->text, ':'), *bracket = strchr(host->text, ']');
    bool has_port = colon && (!bracket || colon > bracket);
    if (has_port)
        *colon = '\0';
    if (bracket && *host->text == '[') {
        *bracket = '\0';
        memmove(host->text, host->text + 1, strlen(host->text));
    }
    return has_port ? colon + 1 : NULL;
}

static bool names_loopback(const char *host) {
    struct in_addr number;
    return strcasecmp(host, "localhost") == 0 || strcmp(host, "::1") == 0 ||
           (inet_pton(AF_INET, host, &number) == 1 && ntohl(number.s_addr) >> 24 == 127);
}

bool http_address_parse(const char *text, const char *place, HttpAddress *address, Error *error) {
    Phrase host = phrase("%s%s", strchr(text, ':') ? "" : ":", text);
    const char *port = split_host(&host);
    const char *number = !*host.text || strcmp(host.text, "localhost") == 0 ? "127.0.0.1"
                         : strcmp(host.text, "*") == 0                      ? "0.0.0.0"
                                                                            : host.text;
    struct addrinfo *found, options = {.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    long long value;
    if (!port || !parse_integer(port, &value) || value < 1 || value > 65535 ||
        getaddrinfo(number, port, &options, &found))
        return FAIL(error, "%s--http %.80s: write a port, or HOST:PORT with an IP address, localhost or *", place,
                    text);
    *address = (HttpAddress){.is_loopback = names_loopback(number)};
    memcpy(&address->socket, found->ai_addr, found->ai_addrlen);
    snprintf(address->text, sizeof address->text, strchr(number, ':') ? "[%s]:%s" : "%s:%s", number, port);
    freeaddrinfo(found);
    return true;
}

typedef struct {
    unsigned status;
    const char *type;
    Buffer body;
} Page;

static Page plain_page(unsigned status, const char *line) {
    Page page = {status, PLAIN_TEXT};
    buffer_printf(&page.body, "%s\n", line);
    return page;
}

/* `rest` is what follows the route's path. */
typedef Page Route(const Server *server, const char *rest);

static Page health_page(const Server *server, const char *rest) {
    (void)rest;
    const char *trouble = coordinator_overview(server->coordinator).trouble;
    return *trouble ? plain_page(MHD_HTTP_SERVICE_UNAVAILABLE, trouble) : plain_page(MHD_HTTP_OK, "ok");
}

static Page metrics_page(const Server *server, const char *rest) {
    (void)rest;
    Page page = {MHD_HTTP_OK, "text/plain; version=0.0.4; charset=utf-8"};
    Overview overview = coordinator_overview(server->coordinator);
    metrics_write(&overview, server->listener ? listener_connections(server->listener) : 0, &page.body);
    return page;
}

static Page jobs_page(const Server *server, const char *id) {
    Page page = {MHD_HTTP_OK, JSON_TEXT};
    JsonWriter json = {.out = &page.body};
    JobStatuses jobs = coordinator_jobs(server->coordinator);
    if (!*id)
        status_write_jobs(jobs, &json);
    for (int j = jobs.count - 1; j >= 0 && !page.body.size; j--)
        if (strcmp(jobs.items[j].id, id) == 0 || strcmp(id, "last") == 0)
            status_write_job(&jobs.items[j], &json);
    free(jobs.items);
    return page.body.size ? page : plain_page(MHD_HTTP_NOT_FOUND, "there is no such job; /jobs lists them");
}

static Page workers_page(const Server *server, const char *rest) {
    (void)rest;
    Page page = {MHD_HTTP_OK, JSON_TEXT};
    WorkerStatuses workers = coordinator_workers(server->coordinator);
    status_write_workers(workers, &(JsonWriter){.out = &page.body});
    free(workers.items);
    return page;
}

static Page live_page(const Server *server, const char *rest) {
    (void)server, (void)rest;
    Page page = {MHD_HTTP_OK, "text/html; charset=utf-8"};
    markup_page(&page.body, "Ampelago", WORDS(PLAN_SCRIPTS, "live.js"), "null", true);
    return page;
}

static Page view_page(const Server *server, const char *id) {
    Page page = {MHD_HTTP_OK, JSON_TEXT};
    Error error = {0};
    return coordinator_view(server->coordinator, id, &page.body, &error) ? page
                                                                         : plain_page(MHD_HTTP_NOT_FOUND, error.text);
}

/* A path that ends in a slash takes anything after it, but for the root. */
static const struct {
    const char *path;
    Route *render;
} ROUTES[] = {{"/", live_page},     {"/views/", view_page}, {"/healthz", health_page}, {"/metrics", metrics_page},
              {"/jobs", jobs_page}, {"/jobs/", jobs_page},  {"/workers", workers_page}};

static Page find_page(const Http *http, const char *method, const char *url, const char *host_header) {
    Phrase host = phrase("%s", host_header ? host_header : "localhost");
    split_host(&host);
    /* Else a web page could point its own name at 127.0.0.1, and read this through its visitor's browser. */
    if (http->is_loopback && !names_loopback(host.text))
        return plain_page(MHD_HTTP_FORBIDDEN, "this listens on loopback; ask for it as localhost");
    if (find_word(method, WORDS(MHD_HTTP_METHOD_GET, MHD_HTTP_METHOD_HEAD)) < 0)
        return plain_page(MHD_HTTP_METHOD_NOT_ALLOWED, "this is read-only; use GET");
    for (int i = 0; i < COUNT_OF(ROUTES); i++) {
        size_t length = strlen(ROUTES[i].path);
        if (strncmp(url, ROUTES[i].path, length) == 0 && (!url[length] || (length > 1 && url[length - 1] == '/')))
            return ROUTES[i].render(http->server, url + length);
    }
    return plain_page(MHD_HTTP_NOT_FOUND, "there is no such page; try /, /healthz, /metrics, /jobs or /workers");
}

static enum MHD_Result answer(void *context, struct MHD_Connection *connection, const char *url, const char *method,
                              const char *version, const char *upload, size_t *upload_size, void **state) {
    (void)version, (void)upload, (void)upload_size, (void)state;
    Page page = find_page(context, method, url, MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Host"));
    struct MHD_Response *response =
        MHD_create_response_from_buffer(page.body.size, page.body.bytes, MHD_RESPMEM_MUST_COPY);
    buffer_free(&page.body);
    if (!response)
        return MHD_NO;
    MHD_add_response_header(response, "Content-Type", page.type);
    MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
    MHD_add_response_header(response, "Cache-Control", "no-store");
    MHD_add_response_header(response, "Allow", "GET, HEAD");
    enum MHD_Result queued = MHD_queue_response(connection, page.status, response);
    MHD_destroy_response(response);
    return queued;
}

Http *http_open(const HttpAddress *address, const Server *server, Error *error) {
    Http *http = allocate(1, sizeof *http);
    *http = (Http){.server = server, .is_loopback = address->is_loopback};
    http->daemon =
        MHD_start_daemon(MHD_USE_EPOLL | (address->socket.ss_family == AF_INET6 ? MHD_USE_IPv6 : 0), 0, NULL, NULL,
                         answer, http, MHD_OPTION_SOCK_ADDR, &address->socket, MHD_OPTION_CONNECTION_LIMIT,
                         MOST_HTTP_CONNECTIONS, MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, MHD_OPTION_END);
    if (http->daemon) {
        log_line(server->log, LEVEL_INFO, "serving http://%s", address->text);
        return http;
    }
    error_add(error, "--http %s: cannot listen: %s; give a free port on this machine", address->text, strerror(errno));
    free(http);
    return NULL;
}

void http_close(Http *http) {
    if (http)
        MHD_stop_daemon(http->daemon);
    free(http);
}

int http_descriptor(const Http *http) {
    return http ? MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd : -1;
}

double http_rest(const Http *http) {
    MHD_UNSIGNED_LONG_LONG milliseconds;
    return http && MHD_get_timeout(http->daemon, &milliseconds) == MHD_YES ? (double)milliseconds / 1000 : INFINITY;
}

void http_attend(Http *http) {
    if (http)
        MHD_run(http->daemon);
}
