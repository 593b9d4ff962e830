/* Repeatable random numbers: SplitMix64 (Steele, Lea and Flood 2014). Any state is a good seed. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

/* Spreads a number's bits; also serves as a hash. */
static inline uint64_t scramble(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

/* Bits from the system, which no other call or process will repeat. */
uint64_t random_fresh(void);

static inline uint64_t random_bits(Random *random) { return scramble(random->state += 0x9E3779B97F4A7C15U); }

/* In [0, 1). */
static inline double random_unit(Random *random) { return (double)(int64_t)(random_bits(random) >> 11) * 0x1p-53; }

/* In [0, count). */
static inline int random_below(Random *random, int count) {
    return (int)(((random_bits(random) >> 32) * (uint64_t)count) >> 32);
}

/* In [low, high]. */
static inline int random_between(Random *random, int low, int high) {
    return low + random_below(random, high - low + 1);
}

static inline bool random_chance(Random *random, double probability) { return random_unit(random) < probability; }

static inline void random_shuffle(Random *random, int *items, int count) {
    for (int i = count - 1; i > 0; i--) {
        int other = random_below(random, i + 1), item = items[i];
        items[i] = items[other];
        items[other] = item;
    }
}
