#include "common/formats/roads.h"
#include "tests/fuzz/readers.h"

#define TABLE "[[0,1,2,3,4],[5,0,6,null,7],[8,9,0,1.5,2],[3,4,5,0,6],[7,8,9,1e3,0]]"

FUZZ_SEEDS("{\"code\":\"Ok\",\"distances\":" TABLE ",\"durations\":" TABLE
           ",\"sources\":[{\"location\":[-1.2,53],\"distance\":3}],\"destinations\":[null]}",
           "{\"distances\":" TABLE ",\"sources\":[{\"location\":[-1.2,53],\"snapped_distance\":3}],"
           "\"metadata\":{\"query\":{\"units\":\"km\"}}}",
           "{\"error\":{\"message\":\"no\"}}")

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Buffer text;
    Error error = {0};
    if (fuzz_text(bytes, size, &text)) {
        Problem *problem = fuzz_problem("examples/fleet.json");
        fuzz_check_reading(problem, roads_parse(text.bytes, "input", problem, &(Error){0}, &error), &error);
    }
    buffer_free(&text);
    return 0;
}
