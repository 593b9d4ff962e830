#include "worker/search/operators.h"

void destroy_other_place(Workshop *workshop, int count, const double *with) {
    (void)with;
    int site = workshop_random_site(workshop), customer = workshop->network->sites[site].customer;
    const Customer *entry = &workshop->network->problem->customers[customer];
    int other = entry->option_count > 1 ? workshop_other_option(workshop, site) : NONE;
    if (other == NONE || (workshop->impossible && workshop->impossible[other])) {
        destroy_strings_near(workshop, site, count);
        return;
    }
    destroy_strings_near(workshop, other, count / 2);
    destroy_strings_near(workshop, site, count / 2);
    solution_strike_customer(&workshop->solution, customer);
    workshop_steer(workshop, other, false);
}
