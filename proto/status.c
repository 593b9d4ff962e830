#include "proto/status.h"

#include <time.h>

#include "common/base/text.h"
#include "common/formats/plan_file.h"

const char *const JOB_STATE_NAMES[] = {"queued", "running", "done", "cancelled", "failed", NULL};

JobState status_state(const JobStatus *status) {
    int state = find_word(status->state, JOB_STATE_NAMES);
    return state < 0 ? JOB_FAILED : (JobState)state;
}

static void write_text_or_null(JsonWriter *json, const char *key, const char *text) {
    if (text)
        json_text(json, key, text);
    else
        json_verbatim(json, key, "null");
}

void status_write_job(const JobStatus *status, JsonWriter *json) {
    struct tm date;
    char submitted[64] = "";
    if (gmtime_r(&(time_t){status->submitted}, &date))
        strftime(submitted, sizeof submitted, "%FT%TZ", &date);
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
    json_number(json, "priority", status->priority);
    json_text(json, "submitted", submitted);
    json_number(json, "seconds", round(status->seconds * 1000) / 1000);
    json_number(json, "time", status->time > 0 ? round(status->time * 1000) / 1000 : NAN);
    json_number(json, "iterations", (double)status->iterations);
    json_number(json, "islands", status->islands);
    write_text_or_null(json, "reason", status->reason);
    json_close(json);
}

void status_write_jobs(JobStatuses jobs, JsonWriter *json) {
    json_open_list(json, NULL, MANY_LINES);
    for (int i = 0; i < jobs.count; i++)
        status_write_job(&jobs.items[i], json);
    json_close(json);
}

void status_write_workers(WorkerStatuses workers, JsonWriter *json) {
    json_open_list(json, NULL, MANY_LINES);
    for (int i = 0; i < workers.count; i++) {
        const WorkerStatus *worker = &workers.items[i];
        json_open_object(json, NULL, ONE_LINE);
        json_text(json, "name", worker->name);
        write_text_or_null(json, "key", worker->key);
        json_number(json, "islands", worker->islands);
        json_number(json, "busy", worker->busy);
        json_number(json, "silent", round(worker->silent * 10) / 10);
        json_close(json);
    }
    json_close(json);
}
