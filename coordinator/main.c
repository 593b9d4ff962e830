#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>
#include <zmq.h>

#include "common/base/file.h"
#include "common/base/flags.h"
#include "coordinator/server.h"

static const Flag FLAGS[] = {
    {"--listen", "ADDR", "ipc://PATH or tcp://HOST:PORT; may be repeated (default: " DEFAULT_ADDRESS ")", true},
    {"--state", "DIR", "the coordinator's own folder; made if it is missing", false},
    {"--insecure", NULL, "allow tcp://, which is neither encrypted nor guarded", false},
    {"--version", NULL, "print the version", false},
    {"--help", NULL, "print this help", false},
    {0},
};
static const Flag *const TABLES[] = {FLAGS, NULL};

/* The lock is held until the process ends. */
static bool claim_state(const char *folder, Error *error) {
    Buffer path = {0};
    buffer_printf(&path, "%s/lock", folder);
    bool claimed = (mkdir(folder, 0750) == 0 || errno == EEXIST) && file_lock(path.bytes) >= 0;
    if (!claimed && errno == EWOULDBLOCK)
        error_add(error, "%s: another coordinator uses this folder; stop it, or choose another --state", folder);
    else if (!claimed)
        error_add(error, "%s: cannot use this folder: %s; choose another --state", folder, strerror(errno));
    buffer_free(&path);
    return claimed;
}

static ExitCode serve(Texts addresses, const char *state, Error *error) {
    int stop = stop_signals_open();
    void *context = zmq_ctx_new();
    Channel *channel = claim_state(state, error) ? channel_listen(context, addresses, error) : NULL;
    if (channel) {
        Log log = {log_everything};
        for (int i = 0; i < addresses.count; i++)
            log_line(log, LEVEL_INFO, "listening on %s", addresses.items[i]);
        sd_notify(0, "READY=1");
        server_run(channel, log, stop);
        sd_notify(0, "STOPPING=1");
    }
    channel_close(channel);
    zmq_ctx_term(context);
    return error->count ? EXIT_FAILED : EXIT_DONE;
}

/* Addresses may follow one --listen, or each have their own. */
static Texts gather_addresses(const Arguments *arguments, Error *error) {
    Texts addresses = {0};
    bool listening = false;
    for (const Argument *argument = arguments->items;
         arguments->count && argument < arguments->items + arguments->count; argument++) {
        listening = argument->flag ? argument->flag == &FLAGS[0] : listening;
        if (listening && address_check(argument->value, flags_value(arguments, "--insecure"), error))
            *APPEND(addresses.items, addresses.count) = argument->value;
        else if (!listening && !argument->flag)
            error_add(error, "did not expect \"%s\"; see --help", argument->value);
    }
    if (!addresses.count)
        *APPEND(addresses.items, addresses.count) = DEFAULT_ADDRESS;
    return addresses;
}

static ExitCode run(const Arguments *arguments, Error *error) {
    Texts addresses = gather_addresses(arguments, error);
    const char *state = flags_value(arguments, "--state");
    if (!state)
        error_add(error, "--state is missing; give the coordinator a folder of its own with --state DIR");
    ExitCode code = error->count || !state ? EXIT_BAD_INPUT : serve(addresses, state, error);
    free(addresses.items);
    return code;
}

int main(int argc, char **argv) {
    return flags_main(
        argc - 1, argv + 1,
        &(Program){"ampelago-coordinator: ", "ampelago-coordinator --listen ADDR... --state DIR [options]",
                   "Takes jobs from clients, deals their islands to workers, and keeps their best plans.", TABLES,
                   run});
}
