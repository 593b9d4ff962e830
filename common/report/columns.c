#include "common/report/columns.h"

#include <stdlib.h>

enum { DELIVERED, LOAD, PICKED_UP, PEAK, UNIT, WAITING, DURATION, PENALTY, CURRENCY, ENERGY_UNIT, DETAIL };

/* Each customer may have details of other names, and the table must not grow with their square. */
enum { MOST_DETAIL_COLUMNS = 100 };

static void add(Columns *columns, const char *name, int kind, int index) {
    *APPEND(columns->items, columns->count) = (Column){arena_copy(&columns->names, name), kind, index};
}

static void add_load(Columns *columns, int load, Topics topics, bool has_first_load) {
    static const char *const NAMES[] = {"delivered", "load", "picked_up", "peak", "unit"};
    const LoadKind *named = &columns->problem->loads[load];
    for (int kind = load == 0 && has_first_load ? PICKED_UP : DELIVERED; kind <= UNIT; kind++)
        if ((kind != PICKED_UP || topics.pickups) && (kind != UNIT || named->unit))
            add(columns, load ? phrase("%s_%s", NAMES[kind], named->id).text : NAMES[kind], kind, load);
}

static void add_details(Columns *columns) {
    const Problem *problem = columns->problem;
    Names *keys = &columns->detail_keys;
    bool has_more = false;
    for (int c = 0; c < problem->customer_count; c++) {
        const OrderTerms *terms = problem->customers[c].terms;
        for (int d = 0; d < terms->detail_count; d++) {
            const char *key = terms->details[d].key;
            if (keys->count == MOST_DETAIL_COLUMNS)
                has_more = has_more || names_find(keys, key) == NONE;
            else if (names_add(keys, key))
                add(columns, phrase("details_%s", key).text, DETAIL, keys->count - 1);
        }
    }
    if (has_more)
        add(columns, "details", DETAIL, NONE);
}

Columns columns_new(const Problem *problem, bool has_first_load) {
    Columns columns = {problem};
    Topics topics = report_topics(problem);
    for (int load = 0; topics.loads && load < problem->load_count; load++)
        add_load(&columns, load, topics, has_first_load);
    if (topics.working_day) {
        add(&columns, "waiting", WAITING, 0);
        add(&columns, "duration", DURATION, 0);
    }
    if (topics.optional_customers)
        add(&columns, "penalty", PENALTY, 0);
    if (topics.optional_customers && problem->currency)
        add(&columns, "currency", CURRENCY, 0);
    if (problem->energy_unit)
        add(&columns, "energy_unit", ENERGY_UNIT, 0);
    add_details(&columns);
    return columns;
}

void columns_free(Columns *columns) {
    free(columns->items);
    names_free(&columns->detail_keys);
    buffer_free(&columns->text);
    arena_free(&columns->names);
}

/* A line for each, which says what the row and the column leave open: whose it is, and its name. */
static const char *details_text(Columns *columns, int index, const Subject *subject) {
    Buffer *text = &columns->text;
    buffer_free(text);
    for (int i = 0; i < subject->customer_count; i++) {
        const Customer *customer = &columns->problem->customers[subject->customers[i]];
        for (int d = 0; d < customer->terms->detail_count; d++) {
            const Detail *detail = &customer->terms->details[d];
            if (names_find(&columns->detail_keys, detail->key) != index)
                continue;
            buffer_puts(text, text->size ? "\n" : "");
            if (subject->stop && subject->stop->type == STOP_LOCKER)
                buffer_printf(text, "%s: ", customer->id);
            if (index == NONE)
                buffer_printf(text, "%s: ", detail->key);
            buffer_puts(text, detail->text);
        }
    }
    return text->size ? text->bytes : NULL;
}

static double penalty(const Problem *problem, const Subject *subject) {
    const OrderTerms *terms =
        !subject->stop && subject->customer_count ? problem->customers[subject->customers[0]].terms : NULL;
    return terms && terms->optional ? terms->penalty : NAN;
}

static double amount(const Problem *problem, const Column *column, const Subject *subject) {
    const Stop *stop = subject->stop;
    switch (column->kind) {
    case DELIVERED:
        return stop && stop->customer_count ? report_visit(problem, stop).delivered[column->index] : NAN;
    case PICKED_UP:
        return stop && stop->customer_count ? report_visit(problem, stop).picked_up[column->index] : NAN;
    case LOAD:
        return stop ? report_load(stop, column->index) : NAN;
    case PEAK:
        return subject->route ? report_peak(problem, subject->route, column->index) : NAN;
    case WAITING:
        return stop && stop->waiting > TOLERANCE ? stop->waiting : NAN;
    case DURATION:
        return subject->route ? subject->route->duration : NAN;
    default:
        return penalty(problem, subject);
    }
}

Cell columns_cell(Columns *columns, const Column *column, const Subject *subject) {
    const Problem *problem = columns->problem;
    switch (column->kind) {
    case UNIT:
        return (Cell){NAN, subject->route || subject->stop ? problem->loads[column->index].unit : NULL};
    case CURRENCY:
        return (Cell){NAN, isnan(penalty(problem, subject)) ? NULL : problem->currency};
    case ENERGY_UNIT:
        return (Cell){NAN, subject->stop && isfinite(subject->stop->battery) ? problem->energy_unit : NULL};
    case DETAIL:
        return (Cell){NAN, details_text(columns, column->index, subject)};
    default:
        return (Cell){thousandths(amount(problem, column, subject))};
    }
}
