#include "tests/fuzz/readers.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/base/encoding.h"
#include "common/base/file.h"
#include "common/formats/problem_file.h"
#include "common/model/slips.h"

void fuzz_load_seed(const char *seed, Buffer *out) {
    if (*seed != '@')
        buffer_puts(out, seed);
    else if (!file_read(path_join(SOURCE_FOLDER, seed + 1).text, out, &(Error){0}))
        abort();
}

bool fuzz_text(const uint8_t *bytes, size_t size, Buffer *text) {
    *text = (Buffer){0};
    buffer_append(text, bytes, size);
    return encoding_normalise(text, "input", &(Error){0});
}

Problem *fuzz_problem(const char *path) {
    Problem *problem = problem_read(path_join(SOURCE_FOLDER, path).text, &(Error){0});
    if (!problem)
        abort();
    return problem;
}

void fuzz_check_reading(Problem *problem, bool read, const Error *error) {
    enum { MOST_WRITTEN = 300 };
    if (read == (error->count > 0))
        abort();
    if (read && problem->location_count <= MOST_WRITTEN) {
        Buffer file = {0};
        Error findings = {0};
        slips_find(problem, &(Error){0});
        problem_write_json(problem, &file);
        problem_free(problem_consume(&file, "written", &findings));
        if (findings.count) {
            fprintf(stderr, "%s\n", findings.text);
            abort();
        }
    }
    problem_free(problem);
}
