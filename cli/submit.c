#include <stdio.h>
#include <stdlib.h>

#include "cli/client.h"
#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/listing.h"
#include "cli/outputs.h"
#include "cli/progress.h"
#include "common/base/text.h"
#include "common/formats/problem_file.h"

typedef struct {
    Problem *problem;
    Buffer initial;
    Message job; /* its latest status; of type MESSAGE_JOB once it is submitted */
} Submission;

typedef struct {
    const Arguments *arguments;
    Settings settings;
    Client client;
    Submission *items;
    int count;
} Batch;

/* All problems are read before any is submitted, so that a mistake in one leaves nothing half done. */
static bool read_problems(Batch *batch, Error *error) {
    batch->count = flags_count(batch->arguments, NULL);
    batch->items = allocate((size_t)batch->count, sizeof *batch->items);
    for (int i = 0; i < batch->count; i++) {
        const char *path = flags_nth(batch->arguments, NULL, i);
        if ((batch->items[i].problem = inputs_problem(batch->arguments, path, error)))
            inputs_initial(batch->arguments, batch->items[i].problem, true, &batch->items[i].initial, error);
    }
    return !error->count;
}

static bool submit(Batch *batch, Submission *submission, Error *error) {
    Buffer content = {0};
    Message reply;
    problem_write_json(submission->problem, &content);
    bool submitted = client_submit(&batch->client, &content, &submission->initial, &batch->settings, &reply, error);
    buffer_free(&content);
    if (submitted)
        submission->job = reply;
    if (submitted && !wants_json(batch->arguments)) {
        puts(printable(reply.status.id).text);
        fflush(stdout);
    }
    return submitted;
}

static ExitCode await(Batch *batch, Submission *submission, Error *error) {
    Progress progress = progress_begin(submission->problem);
    Message status, plan;
    if (!client_wait(&batch->client, submission->job.status.id, (Onlooker){&progress, progress_show, -1, INFINITY},
                     &status, error))
        return EXIT_FAILED;
    message_free(&submission->job);
    submission->job = status;
    if (client_outcome(&status.status, error) == EXIT_FAILED)
        return EXIT_FAILED;
    if (!client_ask(&batch->client, (Message){.type = MESSAGE_RESULT, .job = status.status.id}, MESSAGE_PLAN, &plan,
                    error))
        return EXIT_FAILED;
    ExitCode code = outputs_deliver(batch->arguments, submission->problem, plan.content, false, error);
    message_free(&plan);
    return code;
}

static void print_jobs(const Batch *batch) {
    JobStatuses jobs = {allocate((size_t)batch->count, sizeof(JobStatus))};
    for (int i = 0; i < batch->count; i++)
        if (batch->items[i].job.type == MESSAGE_JOB)
            jobs.items[jobs.count++] = batch->items[i].job.status;
    listing_print_jobs(batch->arguments, jobs);
    free(jobs.items);
}

static ExitCode run(Batch *batch, Error *error) {
    ExitCode code = EXIT_DONE;
    for (int i = 0; i < batch->count && code == EXIT_DONE; i++)
        code = submit(batch, &batch->items[i], error) ? EXIT_DONE : batch->client.failure;
    bool waits = code == EXIT_DONE && flags_value(batch->arguments, "--wait");
    for (int i = 0; i < batch->count && waits && !batch->client.is_cut_off; i++) {
        ExitCode ended = await(batch, &batch->items[i], error);
        code = ended == EXIT_DONE || code == EXIT_FAILED ? code : ended;
    }
    if (wants_json(batch->arguments))
        print_jobs(batch);
    return code;
}

static bool check_outputs(const Arguments *arguments, Error *error) {
    if (flags_value(arguments, "-o") && (!flags_value(arguments, "--wait") || flags_count(arguments, NULL) > 1))
        return FAIL(error,
                    "-o needs --wait and one problem; else fetch each plan later with: ampelago result JOB -o FILE");
    return outputs_check(arguments, error);
}

ExitCode command_submit(const Arguments *arguments, Error *error) {
    Batch batch = {.arguments = arguments};
    Arena arena = {0};
    ExitCode code = EXIT_BAD_INPUT;
    if (expect_operands(arguments, 1, INT_MAX, "submit PROBLEM...", error) &&
        inputs_settings(arguments, &batch.settings, &arena, error) && check_outputs(arguments, error) &&
        read_problems(&batch, error) && client_open(&batch.client, arguments, error))
        code = run(&batch, error);
    client_close(&batch.client);
    for (int i = 0; i < batch.count; i++) {
        problem_free(batch.items[i].problem);
        buffer_free(&batch.items[i].initial);
        message_free(&batch.items[i].job);
    }
    free(batch.items);
    arena_free(&arena);
    return code;
}
