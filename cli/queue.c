/* The commands that look at the pool's jobs and workers, or change one job. */
#include <string.h>

#include "cli/client.h"
#include "cli/commands.h"
#include "cli/listing.h"
#include "cli/progress.h"
#include "common/base/clock.h"

/* `job` is the operand, or NULL for a command that takes none. */
typedef ExitCode Action(Client *client, const Arguments *arguments, const char *job, Error *error);

static ExitCode with_client(const Arguments *arguments, const char *usage, Action *action, Error *error) {
    int operands = strstr(usage, "JOB") != NULL;
    if (!expect_operands(arguments, operands, operands, usage, error))
        return EXIT_BAD_INPUT;
    Client client;
    ExitCode code = client_open(&client, arguments, error)
                        ? action(&client, arguments, flags_value(arguments, NULL), error)
                        : client.failure;
    client_close(&client);
    return code;
}

static ExitCode ask_and_print(Client *client, const Arguments *arguments, Message request, MessageType expected,
                              Error *error) {
    Message reply;
    if (!client_ask(client, request, expected, &reply, error))
        return client->failure;
    if (expected == MESSAGE_JOB_LIST)
        listing_print_jobs(arguments, reply.jobs);
    else if (expected == MESSAGE_WORKER_LIST)
        listing_print_workers(arguments, reply.workers);
    else
        listing_print_job(arguments, &reply.status);
    message_free(&reply);
    return EXIT_DONE;
}

static ExitCode list_jobs(Client *client, const Arguments *arguments, const char *job, Error *error) {
    (void)job;
    return ask_and_print(client, arguments, (Message){.type = MESSAGE_JOBS}, MESSAGE_JOB_LIST, error);
}

static ExitCode list_workers(Client *client, const Arguments *arguments, const char *job, Error *error) {
    (void)job;
    return ask_and_print(client, arguments, (Message){.type = MESSAGE_WORKERS}, MESSAGE_WORKER_LIST, error);
}

static ExitCode show(Client *client, const Arguments *arguments, const char *job, Error *error) {
    return ask_and_print(client, arguments, (Message){.type = MESSAGE_STATUS, .job = job}, MESSAGE_JOB, error);
}

/* A request may be sent twice, and "last" must mean the same job both times. */
static ExitCode change(Client *client, const Arguments *arguments, Message request, Error *error) {
    Message known;
    if (!client_ask(client, (Message){.type = MESSAGE_STATUS, .job = request.job}, MESSAGE_JOB, &known, error))
        return client->failure;
    request.job = known.status.id;
    ExitCode code = ask_and_print(client, arguments, request, MESSAGE_JOB, error);
    if (request.type == MESSAGE_FORGET && strcmp(client->refusal.text, ERROR_UNKNOWN_JOB) == 0) {
        *error = (Error){0}; /* the first of two did it */
        listing_print_job(arguments, &known.status);
        code = EXIT_DONE;
    }
    message_free(&known);
    return code;
}

static ExitCode cancel(Client *client, const Arguments *arguments, const char *job, Error *error) {
    return change(client, arguments, (Message){.type = MESSAGE_CANCEL, .job = job}, error);
}

static ExitCode forget(Client *client, const Arguments *arguments, const char *job, Error *error) {
    ExitCode code = change(client, arguments, (Message){.type = MESSAGE_FORGET, .job = job}, error);
    if (code == EXIT_DONE)
        fputs("The job is forgotten, with its problem and plans.\n", stderr);
    return code;
}

static ExitCode extend(Client *client, const Arguments *arguments, const char *job, Error *error) {
    Phrase token = client_token();
    Message request = {.type = MESSAGE_EXTEND, .job = job, .token = token.text};
    if (!flags_value(arguments, "--time"))
        error_add(error, "--time is missing; write: ampelago extend JOB --time 10m");
    if (error->count || !flags_duration(arguments, "--time", MOST_SECONDS, &request.seconds, error))
        return EXIT_BAD_INPUT;
    return change(client, arguments, request, error);
}

static ExitCode await(Client *client, const Arguments *arguments, const char *job, Error *error) {
    Progress progress = progress_begin(NULL);
    Message last;
    if (!client_wait(client, job, (Onlooker){&progress, progress_show, -1, INFINITY}, &last, error))
        return client->failure;
    listing_print_job(arguments, &last.status);
    ExitCode code = client_outcome(&last.status, error);
    message_free(&last);
    return code;
}

typedef struct {
    const Arguments *arguments;
    Phrase shown;
    double next_line;
} Watch;

/* A line for each change of state or plan, and as JSON also one a second. */
static void show_change(void *context, const JobStatus *status) {
    Watch *watch = context;
    Phrase news = progress_news(status);
    if (strcmp(news.text, watch->shown.text) == 0 && !(wants_json(watch->arguments) && clock_now() >= watch->next_line))
        return;
    watch->shown = news;
    watch->next_line = clock_now() + 1;
    if (wants_json(watch->arguments))
        listing_print_job(watch->arguments, status);
    else
        printf("%10s  %s\n", format_duration(status->seconds).text, news.text);
    fflush(stdout);
}

static ExitCode watch(Client *client, const Arguments *arguments, const char *job, Error *error) {
    Message last;
    if (!client_wait(client, job, (Onlooker){&(Watch){arguments}, show_change, -1, INFINITY}, &last, error))
        return client->failure;
    message_free(&last);
    return EXIT_DONE;
}

ExitCode command_jobs(const Arguments *arguments, Error *error) {
    return with_client(arguments, "jobs", list_jobs, error);
}

ExitCode command_workers(const Arguments *arguments, Error *error) {
    return with_client(arguments, "workers", list_workers, error);
}

ExitCode command_status(const Arguments *arguments, Error *error) {
    return with_client(arguments, "status JOB", show, error);
}

ExitCode command_watch(const Arguments *arguments, Error *error) {
    return with_client(arguments, "watch JOB", watch, error);
}

ExitCode command_wait(const Arguments *arguments, Error *error) {
    return with_client(arguments, "wait JOB", await, error);
}

ExitCode command_cancel(const Arguments *arguments, Error *error) {
    return with_client(arguments, "cancel JOB", cancel, error);
}

ExitCode command_forget(const Arguments *arguments, Error *error) {
    return with_client(arguments, "forget JOB", forget, error);
}

ExitCode command_extend(const Arguments *arguments, Error *error) {
    return with_client(arguments, "extend JOB --time T", extend, error);
}
