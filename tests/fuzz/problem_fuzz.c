/* The problem file. */
#include "common/formats/problem_file.h"
#include "tests/fuzz/readers.h"

FUZZ_SEEDS("@tests/fixtures/everything.json", "@examples/roads.json", "@examples/mixed-fleet.json",
           "@examples/hills.json", "@examples/charging.json")

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Error error = {0};
    Problem *problem = problem_parse((const char *)bytes, size, "input", &error);
    fuzz_check_reading(problem, problem != NULL, &error);
    return 0;
}
