/* Problems that have been read, by the digest of their bytes. Threads may share a cache. NULL is a cache that keeps
 * nothing. */
#pragma once

#include <stdint.h>

#include "common/model/problem.h"

typedef struct ProblemCache ProblemCache;

ProblemCache *problem_cache_new(void);
/* Every problem must have been given back. */
void problem_cache_free(ProblemCache *cache);

/* NULL if it is not there. */
const Problem *problem_cache_borrow(ProblemCache *cache, int64_t digest);
/* Takes over the problem, and lends it. NULL for NULL. */
const Problem *problem_cache_add(ProblemCache *cache, int64_t digest, Problem *problem);
/* A problem that nobody borrows stays for as long as it is among the last few. Does nothing with NULL. */
void problem_cache_give_back(ProblemCache *cache, const Problem *problem);

/* Makes room for reading a problem that needs so many bytes, by dropping idle ones if that is more than is free. */
void problem_cache_make_room(ProblemCache *cache, double bytes);
