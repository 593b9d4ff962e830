#include "cli/local.h"

#include <unistd.h>

#define ADDRESS "inproc://coordinator"

static void *run_coordinator(void *argument) {
    LocalPool *pool = argument;
    while (!server_turn(&pool->server, pool->stop, -1, INFINITY))
        continue;
    return NULL;
}

static void *run_worker(void *argument) {
    LocalPool *pool = argument;
    while (!worker_turn(pool->worker, pool->stop, INFINITY))
        continue;
    return NULL;
}

static bool start_thread(LocalPool *pool, void *(*run)(void *), Error *error) {
    if (pthread_create(&pool->threads[pool->thread_count], NULL, run, pool) != 0)
        return FAIL(error, "cannot start a thread; raise the limit on processes");
    pool->thread_count++;
    return true;
}

bool local_open(LocalPool *pool, ProblemCache *cache, int islands, Error *error) {
    static const Destination DESTINATION = {ADDRESS};
    const char *addresses[] = {ADDRESS};
    Log log = {.write = log_warnings};
    void *context = zmq_ctx_new();
    zmq_ctx_set(context, ZMQ_IO_THREADS, 0);
    *pool = (LocalPool){.client = {.context = context, .is_local = true}, .stop = event_open()};
    if (!server_open(&pool->server, NULL, cache, log, error) ||
        !(pool->server.listener = listener_open(context, &(Listening){{addresses, 1}}, error)) ||
        !(pool->link = link_open(context, &DESTINATION, error)) ||
        !(pool->client.link = link_open(context, &DESTINATION, error)))
        return false;
    pool->worker = worker_new(pool->link, cache, "local", islands, log);
    return start_thread(pool, run_coordinator, error) && start_thread(pool, run_worker, error);
}

void local_close(LocalPool *pool) {
    event_raise(pool->stop);
    for (int i = 0; i < pool->thread_count; i++)
        pthread_join(pool->threads[i], NULL);
    worker_free(pool->worker);
    link_close(pool->link);
    listener_close(pool->server.listener);
    server_close(&pool->server);
    client_close(&pool->client);
    close(pool->stop);
}
