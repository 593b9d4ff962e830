#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/file.h"
#include "common/base/machine.h"
#include "common/service/config.h"
#include "common/service/daemon.h"
#include "proto/transport/address.h"
#include "worker/worker.h"

static const Flag FLAGS[] = {
    LINK_FLAGS("the one in the key, else " DEFAULT_ADDRESS),
    {"--islands", "N", "how many islands to run at once (default: the usable cores)", false},
    {0},
};
static const Flag CONFIG_FLAGS[] = {
    {"--config", "FILE", "these options as \"name = value\" lines; read again on SIGHUP", false},
    {"--instance", "NAME", "names the worker HOST:NAME, and picks the file's section [NAME]", false},
    {0},
};

/* The unit passes a credential even where there is no key, since systemd cannot make one optional. */
enum { SHORTEST_KEY_FILE = 40 };

typedef struct {
    Destination destination;
    int islands;
} Options;

typedef struct {
    const Arguments *arguments;
    Options options;
    Phrase name;
    Log log;
    void *context; /* ZeroMQ's */
    Link *link;
    ProblemCache *cache;
    Worker *worker;
} Service;

static bool read_options(const Service *service, Options *options, Error *error) {
    const char *credentials = getenv("CREDENTIALS_DIRECTORY");
    Path key = path_join(credentials ? credentials : "", "worker.key");
    struct stat status;
    bool has_key = credentials && stat(key.text, &status) == 0 && status.st_size >= SHORTEST_KEY_FILE;
    long long islands = imin(usable_cores(), MOST_ISLANDS);
    Config config;
    bool ok = config_load(&config, service->arguments, FLAGS, flags_value(service->arguments, "--instance"), error) &&
              flags_integer(&config.arguments, "--islands", 1, MOST_ISLANDS, &islands, error) &&
              destination_read(&options->destination, &config.arguments, NULL, has_key ? key.text : NULL, ROLE_WORKER,
                               service->log, error);
    options->islands = (int)islands;
    config_free(&config);
    return ok;
}

/* Leaves the present coordinator, if there is one, only once the new link stands. */
static bool join(Service *service, const Options *options, Error *error) {
    Link *link = link_open(service->context, &options->destination, error);
    if (!link)
        return false;
    worker_free(service->worker);
    link_close(service->link);
    service->link = link;
    service->worker = worker_new(link, service->cache, service->name.text, options->islands, service->log);
    log_line(service->log, LEVEL_INFO, "%s offers %s to %s", service->name.text,
             format_count(options->islands, "island").text, options->destination.address);
    return true;
}

static bool reload(void *context, Error *error) {
    Service *service = context;
    Options options;
    if (!read_options(service, &options, error))
        return false;
    const Destination *old = &service->options.destination, *new = &options.destination;
    if (strcmp(old->address, new->address) == 0 && strcmp(old->key.secret_key, new->key.secret_key) == 0)
        worker_offer(service->worker, options.islands);
    else if (!join(service, &options, error))
        return false;
    service->options = options;
    return true;
}

static void turn(void *context, int interrupt, double seconds) {
    worker_turn(((Service *)context)->worker, interrupt, seconds);
}

static Phrase status(void *context) { return worker_status(((Service *)context)->worker); }

static bool is_stuck(void *context, double seconds) { return worker_is_stuck(((Service *)context)->worker, seconds); }

static Phrase own_name(const char *instance) {
    char host[65] = "";
    gethostname(host, sizeof host - 1);
    return printable(instance ? phrase("%s:%.60s", host, instance).text : phrase("%s:%d", host, getpid()).text);
}

static ExitCode run(const Arguments *arguments, Error *error) {
    Service service = {.arguments = arguments, .name = own_name(flags_value(arguments, "--instance"))};
    service.log = log_about(daemon_log(), NULL, service.name.text);
    if (!flags_expect_no_operand(arguments, error) || !read_options(&service, &service.options, error))
        return EXIT_BAD_INPUT;
    int signals = daemon_signals_open();
    service.context = zmq_ctx_new();
    service.cache = problem_cache_new();
    if (join(&service, &service.options, error))
        daemon_run(&(Daemon){&service, turn, reload, status, is_stuck}, signals, service.log);
    worker_free(service.worker);
    problem_cache_free(service.cache);
    link_close(service.link);
    zmq_ctx_term(service.context);
    return error->count ? EXIT_FAILED : EXIT_DONE;
}

int main(int argc, char **argv) {
    static const Flag *const TABLES[] = {FLAGS, CONFIG_FLAGS, PROGRAM_FLAGS, NULL};
    return flags_main(
        argc - 1, argv + 1,
        &(Program){"ampelago-worker: ", "ampelago-worker [options]", "Runs islands for a coordinator.", TABLES, run});
}
