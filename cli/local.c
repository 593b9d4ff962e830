#include "cli/local.h"

#include <unistd.h>
#include <zmq.h>

#include "coordinator/server.h"

#define ADDRESS "inproc://coordinator"
#define PAUSE_SECONDS 0.02

static void *run_coordinator(void *argument) {
    LocalPool *pool = argument;
    server_run(pool->listener, (Log){log_warnings}, pool->stop);
    return NULL;
}

static void *run_worker(void *argument) {
    LocalPool *pool = argument;
    worker_run(pool->link, &pool->worker, pool->stop);
    return NULL;
}

static bool start_thread(LocalPool *pool, void *(*run)(void *), Error *error) {
    if (pthread_create(&pool->threads[pool->thread_count], NULL, run, pool) != 0)
        return FAIL(error, "cannot start a thread; raise the limit on processes");
    pool->thread_count++;
    return true;
}

bool local_open(LocalPool *pool, int islands, Error *error) {
    *pool = (LocalPool){
        .client = {.context = zmq_ctx_new(),
                   .address = ADDRESS,
                   .patience = INFINITY,
                   .pause = PAUSE_SECONDS,
                   .failure = EXIT_FAILED},
        .worker = {"local", islands, {log_warnings}},
        .stop = event_open(),
    };
    void *context = pool->client.context;
    zmq_ctx_set(context, ZMQ_IO_THREADS, 0);
    return (pool->listener = channel_listen(context, (Texts){(const char *[]){ADDRESS}, 1}, error)) &&
           (pool->link = channel_connect(context, ADDRESS, error)) &&
           (pool->client.channel = channel_connect(context, ADDRESS, error)) &&
           start_thread(pool, run_coordinator, error) && start_thread(pool, run_worker, error);
}

void local_close(LocalPool *pool) {
    event_raise(pool->stop);
    for (int i = 0; i < pool->thread_count; i++)
        pthread_join(pool->threads[i], NULL);
    channel_close(pool->link);
    channel_close(pool->listener);
    client_close(&pool->client);
    close(pool->stop);
}
