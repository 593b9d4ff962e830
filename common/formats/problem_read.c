#include <string.h>

#include "common/base/encoding.h"
#include "common/base/file.h"
#include "common/formats/problem_file.h"
#include "common/formats/readers.h"
#include "common/json/tree.h"

static const struct {
    bool (*recognises)(const char *text);
    void (*read)(char *text, const char *source, Problem *problem, Error *error);
} FORMATS[] = {
    {json_looks_like, read_problem_json},
    {is_schneider, read_schneider},
    {is_vrplib, read_vrplib},
    {is_solomon, read_solomon},
};

/* A problem is named after its file, and has no units, until its reader says otherwise. */
static Problem *blank_problem(const char *source) {
    Problem *problem = problem_new();
    const char *slash = strrchr(source, '/'), *name = slash ? slash + 1 : source;
    problem_set_name(problem, name, strlen(name) - strlen(file_extension(name)));
    problem->distance_unit = DISTANCE_NONE;
    problem->time_unit = TIME_NONE;
    return problem;
}

static Problem *read_text(char *text, const char *source, Error *error) {
    for (int f = 0; f < COUNT_OF(FORMATS); f++) {
        if (!FORMATS[f].recognises(text))
            continue;
        Problem *problem = blank_problem(source);
        Error findings = {0};
        FORMATS[f].read(text, source, problem, &findings);
        if (!findings.count)
            return problem;
        for (char *rest = findings.text; rest;)
            error_add(error, "%s", strsep(&rest, "\n"));
        problem_free(problem);
        return NULL;
    }
    error_add(
        error,
        "%s:1: the format is unknown; give a problem file (JSON), or a Schneider, Solomon, VRPLIB or CEC-2020 file",
        source);
    return NULL;
}

Problem *problem_read(const char *path, Error *error) {
    Buffer text = {0};
    Problem *problem = file_read_text(path, &text, error) ? read_text(text.bytes, path, error) : NULL;
    buffer_free(&text);
    return problem;
}

Problem *problem_parse(const char *bytes, size_t size, const char *source, Error *error) {
    Buffer text = {0};
    buffer_append(&text, bytes, size);
    Problem *problem = encoding_normalise(&text, source, error) ? read_text(text.bytes, source, error) : NULL;
    buffer_free(&text);
    return problem;
}
