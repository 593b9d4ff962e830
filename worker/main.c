#include <stdlib.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>
#include <zmq.h>

#include "common/base/flags.h"
#include "common/base/text.h"
#include "worker/worker.h"

static const Flag FLAGS[] = {
    {"--coordinator", "ADDR", "ipc://PATH or tcp://HOST:PORT (default: " DEFAULT_ADDRESS ")", false},
    {"--islands", "N", "how many islands to run at once (default: the usable cores)", false},
    {"--insecure", NULL, "allow tcp://, which is neither encrypted nor guarded", false},
    {"--version", NULL, "print the version", false},
    {"--help", NULL, "print this help", false},
    {0},
};
static const Flag *const TABLES[] = {FLAGS, NULL};

static ExitCode serve(const char *address, int islands, Error *error) {
    char host[128] = "";
    gethostname(host, sizeof host - 1);
    Phrase name = phrase("%s:%d", host, getpid());
    int stop = stop_signals_open();
    void *context = zmq_ctx_new();
    Channel *channel = channel_connect(context, address, error);
    if (channel) {
        WorkerConfig config = {name.text, islands, {log_everything}};
        log_line(config.log, LEVEL_INFO, "%s offers %s to %s", name.text, format_count(islands, "island").text,
                 address);
        sd_notify(0, "READY=1");
        worker_run(channel, &config, stop);
        sd_notify(0, "STOPPING=1");
    }
    channel_close(channel);
    zmq_ctx_term(context);
    return error->count ? EXIT_FAILED : EXIT_DONE;
}

static ExitCode run(const Arguments *arguments, Error *error) {
    const char *address = flags_value(arguments, "--coordinator");
    long long islands = imin(usable_cores(), MOST_ISLANDS);
    address = address ? address : DEFAULT_ADDRESS;
    if (!flags_expect_no_operand(arguments, error) ||
        !flags_integer(arguments, "--islands", 1, MOST_ISLANDS, &islands, error) ||
        !address_check(address, flags_value(arguments, "--insecure"), error))
        return EXIT_BAD_INPUT;
    return serve(address, (int)islands, error);
}

int main(int argc, char **argv) {
    return flags_main(
        argc - 1, argv + 1,
        &(Program){"ampelago-worker: ", "ampelago-worker [options]", "Runs islands for a coordinator.", TABLES, run});
}
