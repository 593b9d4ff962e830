#include "common/model/problem_cache.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/machine.h"

/* Of idle problems. The last one stays whatever its size. */
enum { MOST_IDLE = 8, MOST_IDLE_BYTES = 256 * 1024 * 1024 };

enum { BYTES_AN_ENTRY = 100 };

typedef struct {
    int64_t digest;
    Problem *problem;
    int borrowers;
} Entry;

struct ProblemCache {
    pthread_mutex_t mutex;
    Entry *entries; /* the one that was last given back comes last */
    int count;
};

ProblemCache *problem_cache_new(void) {
    ProblemCache *cache = allocate(1, sizeof *cache);
    pthread_mutex_init(&cache->mutex, NULL);
    return cache;
}

void problem_cache_free(ProblemCache *cache) {
    if (!cache)
        return;
    for (int i = 0; i < cache->count; i++)
        problem_free(cache->entries[i].problem);
    pthread_mutex_destroy(&cache->mutex);
    free(cache->entries);
    free(cache);
}

const Problem *problem_cache_borrow(ProblemCache *cache, int64_t digest) {
    const Problem *found = NULL;
    if (!cache)
        return NULL;
    pthread_mutex_lock(&cache->mutex);
    for (int i = 0; i < cache->count && !found; i++) {
        if (cache->entries[i].digest == digest) {
            cache->entries[i].borrowers++;
            found = cache->entries[i].problem;
        }
    }
    pthread_mutex_unlock(&cache->mutex);
    return found;
}

const Problem *problem_cache_add(ProblemCache *cache, int64_t digest, Problem *problem) {
    if (!cache || !problem)
        return problem;
    pthread_mutex_lock(&cache->mutex);
    *APPEND(cache->entries, cache->count) = (Entry){digest, problem, 1};
    pthread_mutex_unlock(&cache->mutex);
    return problem;
}

static Entry take_out(ProblemCache *cache, int index) {
    Entry entry = cache->entries[index];
    memmove(&cache->entries[index], &cache->entries[index + 1], (size_t)(--cache->count - index) * sizeof entry);
    return entry;
}

static double rough_size(const Problem *problem) {
    double cells = (double)problem->location_count * problem->location_count;
    return BYTES_AN_ENTRY * ((double)problem->location_count + problem->option_count) +
           sizeof(double) * cells * (!!problem->travel.distances + !!problem->travel.durations);
}

static void trim(ProblemCache *cache, int most_idle) {
    double bytes = 0;
    for (int i = cache->count - 1, idle = 0; i >= 0; i--) {
        if (cache->entries[i].borrowers)
            continue;
        bytes += rough_size(cache->entries[i].problem);
        if (++idle > most_idle || (idle > 1 && bytes > MOST_IDLE_BYTES))
            problem_free(take_out(cache, i).problem);
    }
}

void problem_cache_give_back(ProblemCache *cache, const Problem *problem) {
    if (!cache) {
        problem_free((Problem *)problem);
        return;
    }
    pthread_mutex_lock(&cache->mutex);
    for (int i = 0; i < cache->count; i++) {
        if (cache->entries[i].problem != problem)
            continue;
        Entry entry = take_out(cache, i);
        entry.borrowers--;
        cache->entries[cache->count++] = entry;
        break;
    }
    trim(cache, MOST_IDLE);
    pthread_mutex_unlock(&cache->mutex);
}

void problem_cache_make_room(ProblemCache *cache, double bytes) {
    if (!cache || memory_suffices(bytes, "", "", &(Error){0}))
        return;
    pthread_mutex_lock(&cache->mutex);
    trim(cache, 0);
    pthread_mutex_unlock(&cache->mutex);
}
