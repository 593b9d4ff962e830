#include "worker/loader.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "common/base/process.h"

struct Loader {
    Message problem;
    int wake;
    pthread_t thread;
    bool has_thread;
    atomic_bool done;
    Instance *instance;
    Error error;
};

static void *run(void *argument) {
    Loader *loader = argument;
    loader->instance = instance_load(loader->problem.content, &loader->error);
    loader->done = true;
    event_raise(loader->wake);
    return NULL;
}

Loader *loader_start(Message *problem, int wake) {
    Loader *loader = allocate(1, sizeof *loader);
    loader->problem = *problem;
    loader->wake = wake;
    problem->arena = (Arena){0};
    loader->has_thread = pthread_create(&loader->thread, NULL, run, loader) == 0;
    if (!loader->has_thread)
        run(loader);
    return loader;
}

bool loader_is_done(const Loader *loader) { return loader->done; }

Instance *loader_finish(Loader *loader, Error *error) {
    if (loader->has_thread)
        pthread_join(loader->thread, NULL);
    Instance *instance = loader->instance;
    if (!instance)
        error_add(error, "%s", loader->error.text);
    message_free(&loader->problem);
    free(loader);
    return instance;
}
