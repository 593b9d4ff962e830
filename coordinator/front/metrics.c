#include "coordinator/front/metrics.h"

static void describe(Buffer *out, const char *name, const char *type, const char *help) {
    buffer_printf(out, "# HELP ampelago_%s %s\n# TYPE ampelago_%s %s\n", name, help, name, type);
}

void metrics_write(const Overview *overview, int connections, Buffer *out) {
    const Counters *counters = &overview->counters;
    const struct {
        const char *name, *type, *help;
        int64_t value;
    } metrics[] = {
        {"workers", "gauge", "Workers that hold a lease.", overview->workers},
        {"islands", "gauge", "Islands that the workers offer.", overview->islands},
        {"islands_busy", "gauge", "Islands that are assigned to jobs.", overview->busy_islands},
        {"connections", "gauge", "Open connections of workers and clients.", connections},
        {"store_healthy", "gauge", "0 while plans wait in memory because they cannot be saved.", !*overview->trouble},
        {"iterations_total", "counter", "Iterations that islands have reported.", counters->iterations},
        {"merges_total", "counter", "Merges begun.", counters->merges},
        {"messages_total", "counter", "Well-formed messages received.", counters->messages},
        {"messages_malformed_total", "counter", "Messages that could not be decoded.", counters->malformed_messages},
        {"messages_denied_total", "counter", "Messages that the sender's key does not allow.",
         counters->denied_messages},
        {"plans_rejected_total", "counter", "Plans from workers that break a rule.", counters->rejected_plans},
        {"workers_lost_total", "counter", "Workers that died or fell silent.", counters->lost_workers},
    };
    describe(out, "jobs", "gauge", "Jobs in the store, by state.");
    for (JobState state = 0; state < JOB_STATES; state++)
        buffer_printf(out, "ampelago_jobs{state=\"%s\"} %d\n", JOB_STATE_NAMES[state], overview->jobs[state]);
    for (int i = 0; i < COUNT_OF(metrics); i++) {
        describe(out, metrics[i].name, metrics[i].type, metrics[i].help);
        buffer_printf(out, "ampelago_%s %lld\n", metrics[i].name, (long long)metrics[i].value);
    }
}
