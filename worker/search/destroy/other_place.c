#include "worker/search/operators.h"

void destroy_other_place(SearchState *state, int count, const double *with) {
    (void)with;
    int site = state_random_site(state), customer = state->network->sites[site].customer;
    const Customer *entry = &state->network->problem->customers[customer];
    int other = entry->option_count > 1 ? state_other_option(state, site) : NONE;
    if (other == NONE || (state->impossible && state->impossible[other])) {
        destroy_strings_near(state, site, count);
        return;
    }
    destroy_strings_near(state, other, count / 2);
    destroy_strings_near(state, site, count / 2);
    solution_remove_customer(&state->solution, customer);
    state_prefer_site(state, other, false);
}
