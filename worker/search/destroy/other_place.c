#include "worker/search/operators.h"

void destroy_other_place(Workshop *workshop, int count) {
    int site = workshop_random_site(workshop), customer = workshop->network->sites[site].customer;
    const Customer *entry = &workshop->network->problem->customers[customer];
    if (entry->option_count == 1) {
        destroy_strings_near(workshop, site, count);
        return;
    }
    int shift = random_between(&workshop->random, 1, entry->option_count - 1);
    int other = entry->first_option + (site - entry->first_option + shift) % entry->option_count;
    destroy_strings_near(workshop, other, count / 2);
    destroy_strings_near(workshop, site, count / 2);
    solution_strike_customer(&workshop->solution, customer);
    workshop_steer(workshop, other, false);
}
