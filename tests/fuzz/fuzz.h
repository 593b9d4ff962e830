/* What each fuzzer defines. Its seeds are written to the folder that FUZZ_CORPUS names, before libFuzzer reads it. */
#pragma once

#include <stdint.h>

#include "common/base/buffer.h"

int fuzz_seed_count(void);
void fuzz_seed(int index, Buffer *out);

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
