/* An island that works on one part of a large plan after another. The coordinator keeps its budget. */
#include "worker/island/state.h"
#include "worker/search/stint.h"

/* Over all the parts so far. */
typedef struct {
    int64_t iterations;
    Tally tallies[MOST_OPERATORS];
} Account;

static void settle_account(Account *account, const Alns *alns) {
    account->iterations += alns->iterations;
    for (int i = 0; i < OPERATOR_COUNT; i++) {
        account->tallies[i].calls += alns->tallies[i].calls;
        account->tallies[i].work += alns->tallies[i].work;
        account->tallies[i].gains += alns->tallies[i].gains;
    }
}

/* A part that makes no sense comes back without routes, which the coordinator takes for no gain. */
static Tours improve(Island *island, const Strategy *strategy, const Message *lent, Account *account) {
    double began = clock_now();
    Problem *problem = excerpt_problem(island->instance->problem, &lent->part.excerpt);
    Instance part = {problem, .network = problem ? network_new(problem, DISTANCES_IN_TABLE) : NULL};
    Tours result = {0};
    if (instance_admits(&part, &lent->plan)) {
        Stint *stint = stint_new(part.network, strategy, &lent->plan, lent->part.errand);
        while (island->order == RUNNING && stint_step(stint, clock_now() - began))
            island_count_step(island);
        result = stint_result(stint, island->order != RUNNING);
        settle_account(account, &stint->alns);
        stint_free(stint);
    }
    network_free(part.network);
    problem_free(problem);
    return result;
}

void island_search_parts(Island *island) {
    Account account = {0};
    Report report = {.round = island->assignment.round};
    Tours result = {0};
    for (;; report.round++) {
        Order order = island->order;
        report.final = order == FINISHING;
        report.iterations = account.iterations;
        island_post(island, report, &result, account.tallies);
        if (order != RUNNING)
            break;
        island_await(island, report.round);
        Message lent = island->part;
        Strategy strategy = island->strategy;
        island->part = (Message){0};
        pthread_mutex_unlock(&island->mutex);
        /* Halted with no new part, it reports the last one again, since that report may not have been sent. */
        if (lent.part.number) {
            tours_free(&result);
            result = improve(island, &strategy, &lent, &account);
            report.part = lent.part.number;
        }
        message_free(&lent);
    }
    tours_free(&result);
}
