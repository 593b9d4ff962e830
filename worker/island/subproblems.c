/* An island that works on one subproblem after another. The coordinator keeps its budget. */
#include "common/model/features.h"
#include "worker/island/state.h"

/* The search of a subproblem. That of the whole problem is kept for the next time, with what it has learnt. */
typedef struct {
    Problem *problem; /* NULL for the whole */
    Network *network; /* likewise */
    Search *search;
    SearchCounts earlier; /* of the searches before it */
} Workplace;

static SearchCounts counts_so_far(const Workplace *place) {
    return place->search ? search_counts_after(place->search, &place->earlier) : place->earlier;
}

static void clear(Workplace *place) {
    SearchCounts counts = counts_so_far(place);
    search_free(place->search);
    network_free(place->network);
    problem_free(place->problem);
    *place = (Workplace){.earlier = counts};
}

/* A strategy's start can be slow, and is cut short once the job has run for a while. That would ruin the later cells of
 * a large problem, so those are built in a way that is always quick. So is a problem of loads alone. */
static bool takes_own_start(const Island *island) {
    return island->instance->network && !problem_is_about_load_alone(island->instance->problem);
}

/* False if the subproblem makes no sense. */
static bool set_up(Workplace *place, Island *island, const Strategy *strategy, const Message *subproblem) {
    Instance instance = *island->instance;
    bool whole = instance.network && excerpt_is_whole(instance.problem, &subproblem->subproblem.excerpt);
    if (!whole || place->problem)
        clear(place);
    if (!whole) {
        place->problem = excerpt_problem(instance.problem, &subproblem->subproblem.excerpt);
        place->network = place->problem ? network_new(place->problem, DISTANCES_IN_TABLE) : NULL;
        instance = (Instance){place->problem, .network = place->network};
    }
    if (!instance_admits(&instance, &subproblem->plan))
        return false;
    if (!place->search)
        place->search = search_new(instance.network, instance.impossible, strategy,
                                   (uint64_t)subproblem->subproblem.instructions.seed);
    if (takes_own_start(island))
        island_limit_start(island, place->search);
    search_follow(place->search, strategy);
    return true;
}

/* A subproblem that makes no sense comes back without routes, which the coordinator takes for no gain. */
static Tours improve(Workplace *place, Island *island, const Strategy *strategy, const Message *subproblem) {
    const Instructions *instructions = &subproblem->subproblem.instructions;
    Budget budget = {instructions->seconds, 0, instructions->iterations};
    double began = clock_now();
    if (!set_up(place, island, strategy, subproblem))
        return (Tours){0};
    Search *search = place->search;
    long first = search->alns.iterations;
    search_take_over(search, &subproblem->plan, instructions, takes_own_start(island));
    search_set_parents(search, &subproblem->parents);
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
    Workplace place = {0};
    Report report = {.round = island->assignment.round};
    Tours result = {0};
    for (;; report.round++) {
        Order order = island->order;
        SearchCounts counts = counts_so_far(&place);
        report.final = order == FINISHING;
        island_post(island, report, &result, &counts);
        if (order != RUNNING)
            break;
        island_await(island, report.round);
        Message subproblem = island->subproblem;
        Strategy strategy = island->strategy;
        island->subproblem = (Message){0};
        pthread_mutex_unlock(&island->mutex);
        /* Halted with no new subproblem, it reports the last one again, since that report may not have been sent. */
        if (subproblem.subproblem.number) {
            tours_free(&result);
            result = improve(&place, island, &strategy, &subproblem);
            report.subproblem = subproblem.subproblem.number;
        }
        message_free(&subproblem);
    }
    clear(&place);
    tours_free(&result);
}
