#include "cli/listing.h"

#include <time.h>

#include "cli/commands.h"
#include "cli/table.h"
#include "common/base/text.h"

static void print_buffer(Buffer *out) {
    fputs(out->bytes, stdout);
    fflush(stdout);
    buffer_free(out);
}

static void add_heading(Table *table, const char *const *names) {
    for (; *names; names++)
        table_add(table, *names);
}

/* A figure that is 0 for every job then takes no column. */
static void add_unless_zero(Table *table, double figure, int decimals) {
    table_add(table, figure == 0 ? "" : phrase("%.*f", decimals, figure).text);
}

static Phrase local_date(int64_t seconds) {
    struct tm date;
    Phrase text = {""};
    if (localtime_r(&(time_t){seconds}, &date))
        strftime(text.text, sizeof text.text, "%F %H:%M", &date);
    return text;
}

static void add_job(Table *table, const JobStatus *job) {
    Score totals = job->has_plan ? job->totals : (Score){0};
    Phrase used = format_duration(job->seconds);
    table_add(table, job->id);
    table_add(table, job->name);
    table_add(table, job->state);
    add_unless_zero(table, job->priority, 0);
    table_add(table, local_date(job->submitted).text);
    table_add(table, job->time > 0 ? phrase("%s of %s", used.text, format_duration(job->time).text).text : used.text);
    add_unless_zero(table, job->islands, 0);
    add_unless_zero(table, totals.vehicles, 0);
    add_unless_zero(table, totals.distance, 2);
    add_unless_zero(table, totals.tardiness, 2);
    add_unless_zero(table, totals.cost, 2);
    add_unless_zero(table, totals.unassigned, 0);
    table_add(table, job->reason ? job->reason : "");
}

static void print_job_table(const JobStatus *jobs, int count) {
    Table table = {.alignment = "rllrlrrrrrrrl"};
    add_heading(&table, WORDS("JOB", "NAME", "STATE", "PRIORITY", "SUBMITTED", "TIME", "ISLANDS", "VEHICLES",
                              "DISTANCE", "TARDINESS", "COST", "UNASSIGNED", "NOTE"));
    for (int j = 0; j < count; j++)
        add_job(&table, &jobs[j]);
    table_print(&table, stdout);
}

void listing_print_job(const Arguments *arguments, const JobStatus *job) {
    Buffer out = {0};
    if (wants_json(arguments)) {
        status_write_job(job, &(JsonWriter){.out = &out});
        print_buffer(&out);
    } else {
        print_job_table(job, 1);
    }
}

void listing_print_jobs(const Arguments *arguments, JobStatuses jobs) {
    Buffer out = {0};
    if (wants_json(arguments)) {
        status_write_jobs(jobs, &(JsonWriter){.out = &out});
        print_buffer(&out);
    } else if (jobs.count) {
        print_job_table(jobs.items, jobs.count);
    } else {
        fputs("There are no jobs. \"ampelago submit PROBLEM\" adds one.\n", stderr);
    }
}

static void print_worker_table(WorkerStatuses workers) {
    Table table = {.alignment = "llrrr"};
    add_heading(&table, WORDS("WORKER", "KEY", "ISLANDS", "BUSY", "HEARD"));
    for (int w = 0; w < workers.count; w++) {
        const WorkerStatus *worker = &workers.items[w];
        table_add(&table, worker->name);
        table_add(&table, worker->key ? worker->key : "");
        table_add(&table, phrase("%d", worker->islands).text);
        table_add(&table, phrase("%d", worker->busy).text);
        table_add(&table, phrase("%.0f s ago", worker->silent).text);
    }
    table_print(&table, stdout);
}

void listing_print_workers(const Arguments *arguments, WorkerStatuses workers) {
    Buffer out = {0};
    if (wants_json(arguments)) {
        status_write_workers(workers, &(JsonWriter){.out = &out});
        print_buffer(&out);
    } else if (workers.count) {
        print_worker_table(workers);
    } else {
        fputs("No worker is connected. Start ampelago-worker, or read its log.\n", stderr);
    }
}
