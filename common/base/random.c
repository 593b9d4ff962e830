#include "common/base/random.h"

#include <unistd.h>

#include "common/base/clock.h"

uint64_t random_fresh(void) {
    uint64_t bits;
    return getentropy(&bits, sizeof bits) == 0 ? bits : scramble((uint64_t)(clock_now() * 1e9) ^ (uint64_t)getpid());
}
