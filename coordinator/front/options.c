#include "coordinator/front/options.h"

#include <stdlib.h>

#include "proto/transport/address.h"

enum { USUAL_MOST_CONNECTIONS = 5000, MOST_CONNECTIONS = 50000 };

const Flag COORDINATOR_FLAGS[] = {
    {"--listen", "ADDR", "ipc://PATH or tcp://HOST:PORT; may be repeated (default: " DEFAULT_ADDRESS ")", true},
    {"--listen-on-demand", "ADDR", "a tcp:// address that is opened only once a key has been added", true},
    {"--state", "DIR", "the folder for the store; made if it is missing", false},
    {"--keys", "DIR", "from \"ampelago keys init\"; encrypts tcp://, and admits only the keys added there", false},
    {"--insecure", NULL, "allow tcp:// without keys, neither encrypted nor guarded", false},
    {"--http", "HOST:PORT", "serve health, metrics, jobs and workers; a port alone is on loopback", false},
    {"--max-jobs", "N", "in the store, finished ones included (default: 10000)", false},
    {"--max-connections", "N", "of workers and clients together (default: 5000)", false},
    {0},
};
const Flag COORDINATOR_CONFIG_FLAG[] = {
    {"--config", "FILE", "these options as \"name = value\" lines; read again on SIGHUP", false}, {0}};

static void add_address(Texts *addresses, const Argument *argument, const char *unguarded, Error *error) {
    if (address_check(argument->value, argument->place ? argument->place : "", unguarded, error))
        *APPEND(addresses->items, addresses->count) = argument->value;
}

/* Addresses may follow one --listen, or each have their own. */
static void gather_addresses(const Arguments *arguments, Listening *listening, Error *error) {
    const char *unguarded = listening->keys || flags_value(arguments, "--insecure") ? NULL : "give --keys DIR";
    const Flag *last = NULL, *listen = &COORDINATOR_FLAGS[0], *on_demand = &COORDINATOR_FLAGS[1];
    for (int i = 0; i < arguments->count; i++) {
        const Argument *argument = &arguments->items[i];
        last = argument->flag ? argument->flag : last;
        if (last == listen)
            add_address(&listening->addresses, argument, unguarded, error);
        else if (argument->flag == on_demand && listening->keys && address_host(argument->value))
            add_address(&listening->on_demand, argument, NULL, error);
        else if (argument->flag == on_demand)
            error_add(error, "%s--listen-on-demand takes a tcp:// address, and needs --keys DIR",
                      argument->place ? argument->place : "");
        else if (!argument->flag)
            error_add(error, "did not expect \"%s\"; see --help", argument->value);
    }
    if (!listening->addresses.count)
        *APPEND(listening->addresses.items, listening->addresses.count) = DEFAULT_ADDRESS;
}

static void check_keys(const Listening *listening, Error *error) {
    Key own;
    bool needed = !listening->on_demand.count;
    for (int i = 0; i < listening->addresses.count; i++)
        needed = needed || address_host(listening->addresses.items[i]);
    if (listening->keys && needed)
        key_read_coordinator(listening->keys, &own, error);
}

bool coordinator_options_read(CoordinatorOptions *options, const Arguments *given, Log log, Error *error) {
    *options = (CoordinatorOptions){.listening.log = log};
    if (!config_load(&options->config, given, COORDINATOR_FLAGS, NULL, error))
        return false;
    const Arguments *arguments = &options->config.arguments;
    const char *http = flags_value(arguments, "--http");
    long long jobs = USUAL_MOST_JOBS, connections = USUAL_MOST_CONNECTIONS;
    options->listening.keys = flags_value(arguments, "--keys");
    gather_addresses(arguments, &options->listening, error);
    check_keys(&options->listening, error);
    flags_integer(arguments, "--max-jobs", 1, MOST_JOBS, &jobs, error);
    flags_integer(arguments, "--max-connections", 1, MOST_CONNECTIONS, &connections, error);
    options->most_jobs = (int)jobs;
    options->listening.most_connections = (int)connections;
    options->has_http = http && http_address_parse(http, flags_place(arguments, "--http", 0), &options->http, error);
    if (!(options->state = flags_value(arguments, "--state")))
        error_add(error, "--state is missing; give the coordinator a folder of its own with --state DIR");
    return !error->count;
}

void coordinator_options_free(CoordinatorOptions *options) {
    free(options->listening.addresses.items);
    free(options->listening.on_demand.items);
    config_free(&options->config);
}
