/* An island that works on one subproblem after another. The coordinator keeps its budget. */
#include "common/model/features.h"
#include "worker/island/state.h"

/* The search of a subproblem. That of the whole problem is kept for the next time, with what it has learnt. */
typedef struct {
    Problem *problem; /* NULL for the whole */
    Network *network; /* likewise */
    Search *search;
    SearchCounts earlier; /* of the searches before it */
} SubproblemSearch;

static SearchCounts counts_so_far(const SubproblemSearch *current) {
    return current->search ? search_counts_after(current->search, &current->earlier) : current->earlier;
}

static void clear(SubproblemSearch *current) {
    SearchCounts counts = counts_so_far(current);
    search_free(current->search);
    network_free(current->network);
    problem_free(current->problem);
    *current = (SubproblemSearch){.earlier = counts};
}

/* A strategy's start can be slow, and is cut short once the job has run for a while. That would ruin the later cells of
 * a large problem, so those are built in a way that is always quick. So is a problem of loads alone. */
static bool takes_own_start(const Island *island) {
    return island->instance->network && !problem_is_about_load_alone(island->instance->problem);
}

/* False if the subproblem makes no sense. */
static bool set_up(SubproblemSearch *current, Island *island, const Strategy *strategy, const Message *message) {
    Instance instance = *island->instance;
    bool whole = instance.network && excerpt_is_whole(instance.problem, &message->subproblem.excerpt);
    if (!whole || current->problem)
        clear(current);
    if (!whole) {
        current->problem = excerpt_problem(instance.problem, &message->subproblem.excerpt);
        current->network = current->problem ? network_new(current->problem, DISTANCES_IN_TABLE) : NULL;
        instance = (Instance){current->problem, .network = current->network};
    }
    if (!instance_admits(&instance, &message->plan))
        return false;
    if (!current->search)
        current->search = search_new(instance.network, instance.impossible, strategy,
                                     (uint64_t)message->subproblem.instructions.seed);
    if (takes_own_start(island))
        island_limit_start(island, current->search);
    search_follow(current->search, strategy);
    return true;
}

/* A subproblem that makes no sense comes back without routes, which the coordinator takes for no gain. */
static Tours improve(SubproblemSearch *current, Island *island, const Strategy *strategy, const Message *message) {
    const Instructions *instructions = &message->subproblem.instructions;
    Budget budget = {instructions->seconds, 0, instructions->iterations};
    double began = clock_now();
    if (!set_up(current, island, strategy, message))
        return (Tours){0};
    Search *search = current->search;
    long first = search->alns.iterations;
    search_take_over(search, &message->plan, instructions, takes_own_start(island));
    search_set_parents(search, &message->parents);
    while (island->order == RUNNING && !search_is_trivial(search)) {
        double used = budget_used(&budget, clock_now() - began, (double)(search->alns.iterations - first));
        if (search->phase != PHASE_BUILD && (used >= 1 || (budget.seconds == 0 && !budget.iterations)))
            break;
        search_step(search, used);
        island_count_step(island);
    }
    return search_hand_back(search, island->order != RUNNING);
}

void island_search_subproblems(Island *island) {
    SubproblemSearch current = {0};
    Report report = {.round = island->assignment.round};
    Tours result = {0};
    for (;; report.round++) {
        Order order = island->order;
        SearchCounts counts = counts_so_far(&current);
        report.final = order == FINISHING;
        island_post(island, report, &result, &counts);
        if (order != RUNNING)
            break;
        island_await(island, report.round);
        Message message = island->subproblem;
        Strategy strategy = island->strategy;
        island->subproblem = (Message){0};
        pthread_mutex_unlock(&island->mutex);
        /* Halted with no new subproblem, it reports the last one again, since that report may not have been sent. */
        if (message.subproblem.number) {
            tours_free(&result);
            result = improve(&current, island, &strategy, &message);
            report.subproblem = message.subproblem.number;
        }
        message_free(&message);
    }
    clear(&current);
    tours_free(&result);
}
