#include "coordinator/lifecycle/registry.h"

#include <string.h>

Job *registry_find_job(const Coordinator *coordinator, const char *id) {
    for (int j = coordinator->job_count - 1; j >= 0; j--)
        if (strcmp(id, coordinator->jobs[j]->record.id) == 0 || strcmp(id, "last") == 0)
            return coordinator->jobs[j];
    return NULL;
}

void registry_remove_job(Job **jobs, int *count, const Job *job) {
    int kept = 0;
    for (int j = 0; j < *count; j++)
        if (jobs[j] != job)
            jobs[kept++] = jobs[j];
    *count = kept;
}

void registry_release_worker(Coordinator *coordinator, const Job *job) {
    for (int w = 0; w < coordinator->worker_count; w++)
        if (coordinator->workers[w]->reserved_for == job)
            coordinator->workers[w]->reserved_for = NULL;
}
