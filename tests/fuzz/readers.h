/* What the fuzzers of the readers share. */
#pragma once

#include "common/model/problem.h"
#include "tests/fuzz/fuzz.h"

/* Defines the seeds. Each is a file's path in the source tree after an '@', or else the content itself. */
#define FUZZ_SEEDS(...)                                   \
    static const char *const SEEDS[] = {__VA_ARGS__};     \
    int fuzz_seed_count(void) { return COUNT_OF(SEEDS); } \
    void fuzz_seed(int index, Buffer *out) { fuzz_load_seed(SEEDS[index], out); }

void fuzz_load_seed(const char *seed, Buffer *out);

/* The input as the readers get it from a file; false if it is no text. To be freed either way. */
bool fuzz_text(const uint8_t *bytes, size_t size, Buffer *text);
/* Of a file in the source tree. */
Problem *fuzz_problem(const char *path);
/* A reader gives a result or says why not. A problem that it gives must be one that can be written and read again.
 * Frees the problem. */
void fuzz_check_reading(Problem *problem, bool read, const Error *error);
