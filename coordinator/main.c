#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "common/service/daemon.h"
#include "coordinator/front/options.h"

typedef struct {
    const Arguments *arguments;
    CoordinatorOptions options;
    Server server;
    void *context; /* ZeroMQ's, which lasts as long as the listener */
    Http *http;
} Service;

static void close_sockets(Service *service) {
    http_close(service->http);
    listener_close(service->server.listener);
    if (service->context)
        zmq_ctx_term(service->context);
    service->http = NULL;
    service->server.listener = NULL;
    service->context = NULL;
}

static bool open_sockets(Service *service, const CoordinatorOptions *options, Error *error) {
    service->context = zmq_ctx_new();
    coordinator_limit_jobs(service->server.coordinator, options->most_jobs);
    return (service->server.listener = listener_open(service->context, &options->listening, error)) &&
           (!options->has_http || (service->http = http_open(&options->http, &service->server, error)));
}

static void turn(void *context, int interrupt, double seconds) {
    Service *service = context;
    server_turn(&service->server, interrupt, http_descriptor(service->http), min(seconds, http_rest(service->http)));
    http_attend(service->http);
}

/* The jobs stay as they are, and workers and clients connect again by themselves. */
static bool reload(void *context, Error *error) {
    Service *service = context;
    CoordinatorOptions options;
    bool ok = coordinator_options_read(&options, service->arguments, service->server.log, error) &&
              (strcmp(options.state, service->options.state) == 0 || FAIL(error, "another state needs a restart"));
    if (ok) {
        close_sockets(service);
        if (!(ok = open_sockets(service, &options, error))) {
            close_sockets(service);
            open_sockets(service, &service->options, error);
        }
    }
    coordinator_options_free(ok ? &service->options : &options);
    if (ok)
        service->options = options;
    return ok;
}

static Phrase status(void *context) {
    Overview overview = coordinator_overview(((Service *)context)->server.coordinator);
    if (*overview.trouble)
        return phrase("%s", overview.trouble);
    return phrase("%s running, %d queued; %s, with %d of %s busy", format_count(overview.jobs[JOB_RUNNING], "job").text,
                  overview.jobs[JOB_QUEUED], format_count(overview.workers, "worker").text, overview.busy_islands,
                  format_count(overview.islands, "island").text);
}

/* If not even the old addresses could be had again, only the watchdog's restart helps. */
static bool is_stuck(void *context, double seconds) {
    (void)seconds;
    return !((Service *)context)->server.listener;
}

static void allow_many_descriptors(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0)
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max});
}

static ExitCode run(const Arguments *arguments, Error *error) {
    Service service = {.arguments = arguments};
    Log log = daemon_log();
    ExitCode code = EXIT_BAD_INPUT;
    if (coordinator_options_read(&service.options, arguments, log, error)) {
        int signals = daemon_signals_open();
        umask(0077);
        allow_many_descriptors();
        ProblemCache *cache = problem_cache_new();
        if (server_open(&service.server, service.options.state, cache, log, error) &&
            open_sockets(&service, &service.options, error)) {
            daemon_run(&(Daemon){&service, turn, reload, status, is_stuck}, signals, log);
            /* Workers that stop with it hand their plans back first. */
            server_turn(&service.server, -1, -1, 0);
            coordinator_save(service.server.coordinator, error);
        }
        close_sockets(&service);
        server_close(&service.server);
        problem_cache_free(cache);
        code = error->count ? EXIT_FAILED : EXIT_DONE;
    }
    coordinator_options_free(&service.options);
    return code;
}

int main(int argc, char **argv) {
    static const Flag *const TABLES[] = {COORDINATOR_FLAGS, COORDINATOR_CONFIG_FLAG, PROGRAM_FLAGS, NULL};
    return flags_main(
        argc - 1, argv + 1,
        &(Program){"ampelago-coordinator: ", "ampelago-coordinator --listen ADDR... --state DIR [options]",
                   "Takes jobs from clients, deals their islands to workers, and keeps their best plans.", TABLES,
                   run});
}
