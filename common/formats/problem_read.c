#include <string.h>

#include "common/base/encoding.h"
#include "common/base/file.h"
#include "common/base/machine.h"
#include "common/base/text.h"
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

/* In JSON a colon stands for a value in the tree, and a comma for a number in a matrix, which is held twice. In the
 * other formats there is a customer to a line, at most. */
double problem_reading_bytes(const char *bytes, size_t size) {
    enum { A_COLON = 75, A_COMMA = 16, A_LINE = 150 };
    size_t colons = 0, commas = 0, lines = 0;
    for (size_t i = 0; i < size; i++) {
        colons += bytes[i] == ':';
        commas += bytes[i] == ',';
        lines += bytes[i] == '\n';
    }
    return (double)(commas > lines / 2 ? A_COLON * colons + A_COMMA * commas : A_LINE * lines);
}

static Problem *read_text(char *text, const char *source, Error *error) {
    if (!memory_suffices(problem_reading_bytes(text, strlen(text)), phrase("%.200s: reading it", source).text,
                         "split the problem, or use a larger machine", error))
        return NULL;
    for (int f = 0; f < COUNT_OF(FORMATS); f++) {
        if (!FORMATS[f].recognises(text))
            continue;
        Problem *problem = blank_problem(source);
        Error findings = {0};
        FORMATS[f].read(text, source, problem, &findings);
        if (!findings.count)
            return problem;
        error_add_all(error, &findings);
        problem_free(problem);
        return NULL;
    }
    error_add(error,
              "%s:1: the format is unknown; give a problem file (JSON), or a Schneider, Solomon, VRPLIB or CEC-2020 "
              "file. An order list follows one, after --orders",
              source);
    return NULL;
}

Problem *problem_read(const char *path, Error *error) {
    Buffer text = {0};
    Problem *problem = file_read_text(path, &text, error) ? read_text(text.bytes, path, error) : NULL;
    buffer_free(&text);
    return problem;
}

Problem *problem_consume(Buffer *content, const char *source, Error *error) {
    Problem *problem = encoding_normalise(content, source, error) ? read_text(content->bytes, source, error) : NULL;
    buffer_free(content);
    return problem;
}

Problem *problem_parse(const char *bytes, size_t size, const char *source, Error *error) {
    Buffer content = {0};
    buffer_append(&content, bytes, size);
    return problem_consume(&content, source, error);
}
