#include "common/formats/vrplib_access.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"

/* Locations that the same vehicle types may serve. */
typedef struct {
    int type_count;
    int split_by, split_into; /* the last type that took locations out of it, and their new group */
    int skill;
} Group;

/* All locations begin in group 0. Each type in turn moves those that it may serve to new groups, one for each that they
 * were in, so the work is in proportion to the lists. */
static Group *form_groups(const Problem *problem, const List *allowed, int *group_at) {
    Group *groups = NULL;
    int count = 0;
    *APPEND(groups, count) = (Group){.split_by = NONE, .skill = NONE};
    for (int v = 0; v < problem->vehicle_count; v++) {
        for (int i = 0; i < allowed[v].count; i++) {
            int *group = &group_at[allowed[v].items[i]];
            if (groups[*group].split_by != v) {
                Group fresh = {.type_count = groups[*group].type_count + 1, .split_by = NONE, .skill = NONE};
                groups[*group].split_by = v;
                groups[*group].split_into = count;
                *APPEND(groups, count) = fresh;
            }
            *group = groups[*group].split_into;
        }
    }
    return groups;
}

static List keep_list(Problem *problem, const int *items, int count) {
    int *kept = arena_allocate(&problem->texts, (size_t)count, sizeof *kept);
    return (List){memcpy(kept, items, (size_t)count * sizeof *kept), count};
}

static bool give_needs(Problem *problem, Group *groups, const int *group_at) {
    for (Customer *customer = problem->customers; customer < problem->customers + problem->customer_count; customer++) {
        Group *group = &groups[group_at[problem->options[customer->first_option].location]];
        if (group->type_count == problem->vehicle_count)
            continue;
        if (group->skill == NONE)
            group->skill = problem_skill(problem, group->type_count ? phrase("access-%d", problem->skill_count + 1).text
                                                                    : "allowed-to-no-vehicle");
        if (group->skill == NONE)
            return false;
        problem_edit_terms(problem, customer)->needs = keep_list(problem, &group->skill, 1);
    }
    return true;
}

bool vrplib_restrict_access(Problem *problem, const List *allowed) {
    int *group_at = allocate((size_t)problem->location_count, sizeof *group_at);
    Group *groups = form_groups(problem, allowed, group_at);
    bool ok = give_needs(problem, groups, group_at);
    for (int v = 0; ok && v < problem->vehicle_count; v++) {
        List skills = {0};
        for (int i = 0; i < allowed[v].count; i++) {
            int skill = groups[group_at[allowed[v].items[i]]].skill;
            if (skill != NONE)
                list_append(&skills, skill);
        }
        list_make_set(&skills);
        if (skills.count)
            problem->vehicles[v].skills = keep_list(problem, skills.items, skills.count);
        free(skills.items);
    }
    free(groups);
    free(group_at);
    return ok;
}
