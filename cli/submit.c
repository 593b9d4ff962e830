#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/client.h"
#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/outputs.h"
#include "common/base/text.h"
#include "common/formats/plan_file.h"
#include "common/formats/problem_file.h"

typedef struct {
    Problem *problem;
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
            inputs_warn(batch->items[i].problem, path);
    }
    return !error->count;
}

static bool submit(Batch *batch, Submission *submission, Error *error) {
    Buffer content = {0};
    Message reply;
    problem_write_json(submission->problem, &content);
    bool submitted = client_submit(&batch->client, &content, &batch->settings, &reply, error);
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
    Progress progress = progress_begin(submission->problem, batch->settings.budget);
    Message status, plan;
    if (!client_wait(&batch->client, submission->job.status.id, &progress, -1, INFINITY, &status, error))
        return EXIT_FAILED;
    message_free(&submission->job);
    submission->job = status;
    if (strcmp(status.status.state, JOB_STATE_NAMES[JOB_DONE]) != 0) {
        error_add(error, "job %s ended as %s", status.status.id, status.status.state);
        return EXIT_FAILED;
    }
    if (!client_ask(&batch->client, (Message){.type = MESSAGE_RESULT, .job = status.status.id}, MESSAGE_PLAN, &plan,
                    error))
        return EXIT_FAILED;
    ExitCode code = outputs_deliver(batch->arguments, submission->problem, plan.content, false, error);
    message_free(&plan);
    return code;
}

static void write_job(JsonWriter *json, const JobStatus *status) {
    json_open_object(json, NULL, ONE_LINE);
    json_text(json, "id", status->id);
    json_text(json, "name", status->name);
    json_text(json, "state", status->state);
    if (status->has_plan) {
        json_open_object(json, "totals", ONE_LINE);
        score_write_members(&status->totals, json);
        json_close(json);
    } else {
        json_verbatim(json, "totals", "null");
    }
    json_number(json, "seconds", status->seconds);
    json_number(json, "iterations", (double)status->iterations);
    json_close(json);
}

static void print_jobs(const Batch *batch) {
    Buffer out = {0};
    JsonWriter json = {.out = &out};
    json_open_list(&json, NULL, MANY_LINES);
    for (int i = 0; i < batch->count; i++)
        if (batch->items[i].job.type == MESSAGE_JOB)
            write_job(&json, &batch->items[i].job.status);
    json_close(&json);
    fputs(out.bytes, stdout);
    buffer_free(&out);
}

static ExitCode run(Batch *batch, Error *error) {
    ExitCode code = EXIT_DONE;
    for (int i = 0; i < batch->count && code == EXIT_DONE; i++)
        code = submit(batch, &batch->items[i], error) ? EXIT_DONE : batch->client.failure;
    for (int i = 0; i < batch->count && !error->count && flags_value(batch->arguments, "--wait"); i++) {
        ExitCode ended = await(batch, &batch->items[i], error);
        code = ended == EXIT_DONE ? code : ended;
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
        message_free(&batch.items[i].job);
    }
    free(batch.items);
    arena_free(&arena);
    return code;
}
