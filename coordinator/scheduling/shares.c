#include "coordinator/scheduling/shares.h"

#include <stdlib.h>

#include "common/base/numeric.h"
#include "common/base/ranking.h"
#include "proto/settings.h"

typedef struct {
    int islands, left;
    bool someone_waits;
} Supply;

/* A claim that has to wait lets later ones use the room, but only if they will give it back. */
static void admit(Claim *claim, Supply *supply) {
    int needed = imin(imax(1, claim->islands), supply->islands);
    if (needed > supply->left || (claim->will_pin && supply->someone_waits)) {
        supply->someone_waits = true;
        return;
    }
    claim->granted = imax(1, claim->islands);
    supply->left -= needed;
}

static bool takes_a_share(const Claim *claim) { return claim->granted && !claim->islands; }

static void allot_level(Claim *claims, const Ranked *level, int count, Supply *supply) {
    int sharers = 0;
    for (int i = 0; i < count; i++) {
        admit(&claims[level[i].item], supply);
        sharers += takes_a_share(&claims[level[i].item]);
    }
    for (int i = 0; sharers; i++) {
        Claim *claim = &claims[level[i].item];
        if (!takes_a_share(claim))
            continue;
        int more = imin((supply->left + sharers - 1) / sharers, MOST_ISLANDS - 1);
        claim->granted += more;
        supply->left -= more;
        sharers--;
    }
}

void shares_allot(Claim *claims, int count, int islands) {
    Supply supply = {islands, islands, false};
    Ranked *order = allocate((size_t)count, sizeof *order);
    int open = 0;
    for (int i = 0; i < count; i++) {
        claims[i].granted = claims[i].pinned ? claims[i].islands : 0;
        supply.left = imax(0, supply.left - claims[i].granted);
        if (!claims[i].pinned)
            order[open++] = (Ranked){-claims[i].priority, i};
    }
    ranked_sort(order, open);
    for (int first = 0, last = 0; first < open && supply.left; first = last) {
        while (last < open && order[last].key == order[first].key)
            last++;
        allot_level(claims, order + first, last - first, &supply);
    }
    free(order);
}
