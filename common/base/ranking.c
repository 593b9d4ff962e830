#include "common/base/ranking.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/numeric.h"

static int compare(const void *first, const void *second) {
    const Ranked *a = first, *b = second;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->item > b->item) - (a->item < b->item);
}

int ranked_offer(Ranked *list, int count, int most, Ranked offered) {
    if (count == most && (most == 0 || compare(&offered, &list[count - 1]) >= 0))
        return count;
    int at = count < most ? count++ : count - 1;
    for (; at > 0 && compare(&offered, &list[at - 1]) < 0; at--)
        list[at] = list[at - 1];
    list[at] = offered;
    return count;
}

void ranked_sort(Ranked *items, int count) {
    enum { SHORT_LIST = 32 }; /* the search sorts a dozen items at a time, where qsort's set-up dominates */
    if (count > SHORT_LIST)
        qsort(items, (size_t)count, sizeof *items, compare);
    else
        for (int i = 1; i < count; i++)
            ranked_offer(items, i, count, items[i]);
}

enum { BUCKETS = 256, BUCKET_SHIFT = 48 }; /* sixteen to each doubling */

/* The bits of a double that is not negative rise with it. */
static int magnitude(double key) {
    uint64_t bits;
    memcpy(&bits, &key, sizeof bits);
    return (int)(bits << 1 >> (BUCKET_SHIFT + 1));
}

static int bucket_of(double key, int lowest) { return imin(imax(magnitude(key) - lowest, 0), BUCKETS - 1); }

/* A counting sort by magnitude leaves the list nearly in order, and only its last bucket has to be fought over. */
void ranked_pick_least(const double *keys, int count, int most, Ranked *least) {
    int starts[BUCKETS + 1] = {0}, last = 0;
    double highest = 0;
    for (int i = 0; i < count; i++)
        highest = max(highest, keys[i] < INFINITY ? keys[i] : 0);
    int lowest = magnitude(highest) - BUCKETS + 2;
    for (int i = 0; i < count; i++)
        starts[bucket_of(keys[i], lowest) + 1]++;
    while ((starts[last + 1] += starts[last]) < most)
        last++;
    int sure = starts[last], contested = 0;
    for (int i = 0; i < count; i++) {
        int bucket = bucket_of(keys[i], lowest);
        if (bucket < last)
            least[starts[bucket]++] = (Ranked){keys[i], i};
        else if (bucket == last)
            contested = ranked_offer(least + sure, contested, most - sure, (Ranked){keys[i], i});
    }
    for (int i = 1; i < sure; i++)
        ranked_offer(least, i, sure, least[i]);
}
