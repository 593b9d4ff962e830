#include "worker/search/route_crossover.h"

#include <stdlib.h>

/* This file's constants were chosen by single-seed trials with 16 islands on 400 to 900 customers of Gehring-Homberger
 * and Uchoa instances, whose noise was about 0.1 percentage points. */

/* The parent's routes are chosen one by one, and the exchange is made where the two sets match best. A customer that is
 * left over has to be inserted, and so counts for more than one that is only taken from another route. */
#define TAKEN_WEIGHT 0.3
enum { MOST_LEFT_OVER = 15, LEAST_ROUTES = 2 };
/* Larger exchanges would copy the parent rather than mix the two. */
#define MOST_SHARE 0.5
/* A route's overlap is raised at random by up to this share, so that the same parent gives different exchanges. */
#define NOISE 0.3

static int customer_at(const Network *network, const Tour *tour, int position) {
    return network->sites[tour->sites[position]].customer;
}

static bool is_usable(const SearchState *state, const Parent *parent, const Tour *tour) {
    bool usable = tour_is_drivable(state->network, tour, NULL);
    for (int i = 1; usable && i < tour->size - 1; i++) {
        int customer = customer_at(state->network, tour, i);
        if (customer == NONE)
            continue;
        usable = parent->route_of[customer] == NONE && !(state->impossible && state->impossible[tour->sites[i]]);
        parent->route_of[customer] = usable ? parent->tours.count : parent->route_of[customer];
    }
    return usable;
}

Parent parent_new(const SearchState *state, const Tours *tours) {
    int customers = state->network->problem->customer_count;
    Parent parent = {.route_of = allocate((size_t)customers, sizeof(int))};
    for (int c = 0; c < customers; c++)
        parent.route_of[c] = NONE;
    for (int t = 0; t < imin(tours->count, customers); t++) {
        if (is_usable(state, &parent, &tours->items[t])) {
            tours_add(&parent.tours, tours->items[t]);
            continue;
        }
        for (int c = 0; c < customers; c++)
            parent.route_of[c] = parent.route_of[c] == parent.tours.count ? NONE : parent.route_of[c];
    }
    return parent;
}

void parent_free(Parent *parent) {
    tours_free(&parent->tours);
    free(parent->route_of);
    parent->route_of = NULL;
}

/* A growing set of the parent's routes. One of the plan's own is replaced once they serve most of its customers. */
typedef struct {
    const Solution *solution;
    const Parent *parent;
    int *covered; /* by own route: its customers that the chosen routes serve */
    int *overlap; /* by route of the parent: its overlap with the affected own routes; negative once chosen */
    List chosen;
    int left_over, taken; /* customers of replaced routes that they do not serve; of other routes that they do */
} Exchange;

static bool is_replaced(const Exchange *exchange, int route) {
    return 2 * exchange->covered[route] > exchange->solution->routes[route].customers;
}

static void add_overlap(Exchange *exchange, const Route *route, int weight) {
    for (int i = 1; i < route->size - 1; i++) {
        int customer = route_site(exchange->solution->workspace, route, i)->customer;
        int other = customer == NONE ? NONE : exchange->parent->route_of[customer];
        if (other != NONE && exchange->overlap[other] >= 0)
            exchange->overlap[other] += weight;
    }
}

static void cover(Exchange *exchange, int index) {
    const Route *route = &exchange->solution->routes[index];
    bool was_replaced = is_replaced(exchange, index);
    int covered = ++exchange->covered[index];
    if (was_replaced) {
        exchange->left_over--;
    } else if (is_replaced(exchange, index)) {
        exchange->taken -= covered - 1;
        exchange->left_over += route->customers - covered;
        add_overlap(exchange, route, 2);
    } else {
        exchange->taken++;
        if (covered == 1)
            add_overlap(exchange, route, 1);
    }
}

static void choose(Exchange *exchange, int index) {
    const Tour *tour = &exchange->parent->tours.items[index];
    exchange->overlap[index] = -1;
    list_push(&exchange->chosen, index);
    for (int i = 1; i < tour->size - 1; i++) {
        int customer = customer_at(exchange->solution->network, tour, i);
        if (customer != NONE && exchange->solution->route_of[customer] != NONE)
            cover(exchange, exchange->solution->route_of[customer]);
    }
}

static int most_overlapping(const Exchange *exchange, Random *random) {
    int best = NONE;
    double greatest = 0;
    for (int t = 0; t < exchange->parent->tours.count; t++) {
        if (exchange->overlap[t] <= 0)
            continue;
        double weight =
            exchange->overlap[t] * (1 + NOISE * random_unit(random)) / (exchange->parent->tours.items[t].size - 2);
        best = weight > greatest ? t : best;
        greatest = max(greatest, weight);
    }
    return best;
}

/* Returns how many of the chosen routes make the best match, or 0. */
static int grow_from(Exchange *exchange, int first, Random *random) {
    int most =
        random_between(random, LEAST_ROUTES, imax(LEAST_ROUTES + 1, (int)(MOST_SHARE * exchange->parent->tours.count)));
    int best = 0;
    double least = INFINITY;
    for (int next = first; next != NONE && exchange->chosen.count < most && least > 0;
         next = most_overlapping(exchange, random)) {
        choose(exchange, next);
        /* Dividing by the root favours larger exchanges, whose mismatch grows only along their edge. */
        double mismatch = (exchange->left_over + TAKEN_WEIGHT * exchange->taken) / sqrt(exchange->chosen.count);
        if ((exchange->chosen.count >= LEAST_ROUTES || mismatch == 0) && mismatch < least &&
            exchange->left_over <= MOST_LEFT_OVER) {
            least = mismatch;
            best = exchange->chosen.count;
        }
    }
    return best;
}

static void make_room(Solution *solution, Exchange *exchange) {
    int pending = solution->pending.count;
    for (int r = 0; r < solution->route_count; r++)
        exchange->covered[r] = 0;
    for (int k = 0; k < exchange->chosen.count; k++) {
        const Tour *tour = &exchange->parent->tours.items[exchange->chosen.items[k]];
        for (int i = 1; i < tour->size - 1; i++) {
            int customer = customer_at(solution->network, tour, i);
            if (customer != NONE && solution_remove_customer(solution, customer))
                exchange->covered[solution->route_of[customer]]++;
        }
    }
    solution->pending.count = pending;
    for (int r = 0; r < solution->route_count; r++)
        for (int i = 1; is_replaced(exchange, r) && i < solution->routes[r].size - 1; i++)
            solution_remove_stop(solution, &solution->routes[r], i);
    solution_apply_removals(solution);
}

bool route_crossover(SearchState *state, const Parent *parent) {
    Solution *solution = &state->solution;
    int first = parent->route_of[state->customers.items[random_below(&state->random, state->customers.count)]];
    if (first == NONE)
        return false;
    int *memory = allocate((size_t)solution->route_count + 2 * (size_t)parent->tours.count, sizeof(int));
    int *overlap = memory + solution->route_count;
    Exchange exchange = {solution, parent, memory, overlap, {overlap + parent->tours.count}};
    exchange.chosen.count = grow_from(&exchange, first, &state->random);
    if (exchange.chosen.count)
        make_room(solution, &exchange);
    for (int k = 0; k < exchange.chosen.count; k++) {
        const Tour *tour = &parent->tours.items[exchange.chosen.items[k]];
        solution_replace(solution, solution_open_route(solution, tour_type(state->network, tour)), tour);
    }
    solution_forget_placed(solution);
    free(memory);
    return exchange.chosen.count && limits_hold(&solution->limits);
}
