#include "worker/loader.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "common/base/clock.h"
#include "common/base/machine.h"
#include "common/base/process.h"
#include "common/formats/problem_file.h"

enum { PIECE_BYTES = 4 * 1024 * 1024 };

#define FIRST_PATIENCE_SECONDS 3.0

struct Loader {
    int64_t digest;
    bool divided;
    Link *link;
    ProblemCache *cache;
    int wake;
    Buffer content;
    double asked_at, patience;
    bool reading, has_thread;
    pthread_t thread;
    /* The thread's, until it is done. */
    atomic_bool done;
    const Problem *problem;
    Instance *instance;
    Error error;
};

static void *run(void *argument) {
    Loader *loader = argument;
    if (!loader->problem && problem_digest((Bytes){loader->content.bytes, loader->content.size}) != loader->digest)
        error_add(&loader->error, "the problem does not match its digest; check the coordinator's disk");
    else if (!loader->problem)
        loader->problem = problem_cache_add(loader->cache, loader->digest,
                                            problem_consume(&loader->content, "problem", &loader->error));
    loader->instance = instance_new(loader->problem, loader->cache, loader->divided);
    loader->done = true;
    event_raise(loader->wake);
    return NULL;
}

static void begin_reading(Loader *loader) {
    loader->reading = true;
    loader->has_thread = pthread_create(&loader->thread, NULL, run, loader) == 0;
    if (!loader->has_thread)
        run(loader);
}

static void ask(Loader *loader, const char *job, double patience) {
    loader->asked_at = clock_now();
    loader->patience = patience;
    link_send(loader->link,
              &(Message){.type = MESSAGE_FETCH, .job = job, .slice = {(int64_t)loader->content.size, PIECE_BYTES}});
}

Loader *loader_start(const Message *assign, Link *link, ProblemCache *cache, int wake) {
    const Assignment *assignment = &assign->assignment;
    Loader *loader = allocate(1, sizeof *loader);
    *loader = (Loader){assignment->digest, assignment->divided, link, cache, wake};
    if ((loader->problem = problem_cache_borrow(cache, loader->digest))) {
        begin_reading(loader);
        return loader;
    }
    problem_cache_make_room(cache, (double)assignment->memory);
    if (memory_suffices((double)assignment->memory, "the problem", "give the worker more", &loader->error)) {
        ask(loader, assign->job, FIRST_PATIENCE_SECONDS);
    } else {
        loader->done = true;
        event_raise(wake);
    }
    return loader;
}

bool loader_serves(const Loader *loader, const Assignment *assignment) {
    return loader->digest == assignment->digest && loader->divided == assignment->divided;
}

bool loader_is_fetching(const Loader *loader) { return !loader->reading && !loader->done; }

void loader_take(Loader *loader, const Message *problem) {
    if (!loader_is_fetching(loader) || problem->assignment.digest != loader->digest ||
        problem->slice.offset != (int64_t)loader->content.size)
        return;
    buffer_append(&loader->content, problem->content.bytes, problem->content.size);
    if (problem->content.size && (int64_t)loader->content.size < problem->slice.whole_size &&
        loader->content.size < MOST_PROBLEM_BYTES)
        ask(loader, problem->job, loader->patience);
    else
        begin_reading(loader);
}

/* Ever less often, since the line may simply be slow. */
void loader_remind(Loader *loader, const char *job) {
    if (loader_is_fetching(loader) && clock_now() > loader->asked_at + loader->patience)
        ask(loader, job, min(2 * loader->patience, 60));
}

bool loader_is_reading(const Loader *loader) { return loader->reading && !loader->done; }

bool loader_is_done(const Loader *loader) { return loader->done; }

Instance *loader_finish(Loader *loader, Error *error) {
    if (loader->has_thread)
        pthread_join(loader->thread, NULL);
    Instance *instance = loader->instance;
    if (!instance)
        error_add(error, "%s", loader->error.text);
    buffer_free(&loader->content);
    free(loader);
    return instance;
}
