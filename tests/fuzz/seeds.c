#include <stdlib.h>

#include "common/base/file.h"
#include "common/base/text.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc, (void)argv;
    const char *corpus = getenv("FUZZ_CORPUS");
    for (int i = 0; corpus && i < fuzz_seed_count(); i++) {
        Buffer seed = {0};
        fuzz_seed(i, &seed);
        if (!file_write(path_join(corpus, phrase("seed-%d", i).text).text, &seed, &(Error){0}))
            abort();
        buffer_free(&seed);
    }
    return 0;
}
