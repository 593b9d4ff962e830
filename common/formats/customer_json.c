#include "common/formats/customer_json.h"

#include <string.h>

static bool has_place_keys(const Field *entry) {
    return field_has(entry, "location") || field_has(entry, "window") || field_has(entry, "service");
}

static void read_option(const Field *entry, Problem *problem) {
    Option *option = problem_add_option(problem);
    if (field_has(entry, "locker")) {
        option->locker = member_reference(entry, "locker", &problem->locker_ids, "lockers");
        if (has_place_keys(entry))
            field_error(entry,
                        "a locker has its own location, window and service; remove them, or list two \"options\"");
        return;
    }
    option->location = read_place(entry, "location", problem);
    option->window = read_window(entry, "window", problem);
    option->service = member_time(entry, "service", problem_hour(problem), 0);
}

static void read_details(const Field *entry, OrderTerms *terms, Problem *problem) {
    Field object = field_member(entry, "details");
    if (!field_object(&object, NULL))
        return;
    if (object.value.count > MOST_DETAILS) {
        field_error(&object, "over the limit of %d details; remove some", MOST_DETAILS);
        return;
    }
    Detail *details = arena_allocate(&problem->texts, (size_t)object.value.count, sizeof *details);
    terms->details = details;
    for (int i = 0; i < object.value.count; i++) {
        const char *key = object.value.items[i].key;
        Field member = field_member(&object, key);
        const char *text = field_text(&member, NULL);
        if (strlen(key) > MOST_ID_BYTES || (text && strlen(text) > MOST_DETAIL_BYTES))
            field_error(&object, "a detail is over the limit of %d bytes for its name, or %d for its text; shorten it",
                        MOST_ID_BYTES, MOST_DETAIL_BYTES);
        else if (text)
            details[terms->detail_count++] =
                (Detail){arena_copy(&problem->texts, key), arena_copy(&problem->texts, text)};
    }
}

static void read_importance(const Field *entry, OrderTerms *terms, const Problem *problem) {
    Field priority = field_member(entry, "priority"), penalty = field_member(entry, "penalty");
    terms->priority = member_count(entry, "priority", 0);
    terms->optional = field_given(&penalty);
    terms->penalty = field_number(&penalty, NOT_NEGATIVE, 0);
    if (terms->priority > HIGHEST_PRIORITY)
        field_error(&priority, "%d is over the highest priority; write 0 to %d", terms->priority, HIGHEST_PRIORITY);
    else if (terms->optional && terms->priority)
        field_error(
            entry,
            "has both a \"priority\" and a \"penalty\"; keep the priority if it must be served, and else the penalty");
    else if (terms->optional && problem->objective != OBJECTIVE_COST)
        field_error(&penalty,
                    "a penalty is a cost, but the objective is \"%s\"; add \"objective\": \"cost\", or remove it",
                    OBJECTIVE_NAMES[problem->objective]);
}

static void read_terms(const Field *entry, OrderTerms *terms, Problem *problem) {
    double pickup[MOST_LOADS] = {0};
    read_amounts(entry, "pickup", problem, pickup);
    terms->pickup = field_has(entry, "pickup") ? problem_amounts(problem, pickup) : terms->pickup;
    terms->needs = read_skills(entry, "needs", problem);
    read_importance(entry, terms, problem);
    read_details(entry, terms, problem);
}

static const char *const TERMS[] = {"pickup", "needs", "priority", "penalty", "details", NULL};

static bool has_terms(const Field *entry) {
    for (const char *const *key = TERMS; *key; key++)
        if (field_has(entry, *key))
            return true;
    return false;
}

void read_customer_json(const Field *entry, Problem *problem) {
    bool known =
        read_object(entry, WORDS("id", "demand", "options", "location", "window", "service", "locker"), TERMS, problem);
    const char *id = known ? read_id(entry, &problem->customer_ids) : NULL;
    if (!id)
        return;
    Customer *customer = problem_add_customer(problem, id);
    double demand[MOST_LOADS] = {0};
    read_amounts(entry, "demand", problem, demand);
    customer->demand = problem_amounts(problem, demand);
    if (problem->has_fleet_keys && has_terms(entry))
        read_terms(entry, problem_edit_terms(problem, customer), problem);
    Field options = field_member(entry, "options");
    if (!field_given(&options)) {
        read_option(entry, problem);
        return;
    }
    if (has_place_keys(entry) || field_has(entry, "locker"))
        field_error(entry, "has both \"options\" and the keys of one option; move those into the list");
    if (options.value.kind == JSON_LIST && options.value.count == 0)
        field_error(&options, "is empty; give a location or a locker");
    for (int i = 0, count = field_list(&options, MOST_OPTIONS); i < count; i++) {
        Field option = field_item(&options, i);
        if (field_object(&option, WORDS("location", "window", "service", "locker")))
            read_option(&option, problem);
    }
}
