#include "coordinator/cooperation/merge/model.h"

#include <stdlib.h>

/* Where each kind of row begins; customers come first. */
typedef struct {
    int limits, fleet;
} Rows;

static Rows add_rows(Partition *partition, const Subproblem *subproblem) {
    int customers = subproblem->spec.excerpt.customers.count;
    Rows rows = {customers, customers + subproblem->limits.count};
    for (int c = 0; c < customers; c++)
        *APPEND(partition->rows, partition->row_count) = (RowBounds){1, 1};
    for (int l = 0; l < subproblem->limits.count; l++)
        APPEND(partition->rows, partition->row_count)->high = imin(subproblem->amounts.items[l], customers);
    APPEND(partition->rows, partition->row_count)->high = partition->fleet_first ? subproblem->routes.count : customers;
    return rows;
}

static void add_entry(Partition *partition, int row) {
    *APPEND(partition->entries, partition->entry_count) = (Entry){row, 1};
}

static void add_unit(Partition *partition, int first_entry, int row) {
    for (Entry *entry = &partition->entries[first_entry]; entry < partition->entries + partition->entry_count;
         entry++) {
        if (entry->row == row) {
            entry->amount++;
            return;
        }
    }
    add_entry(partition, row);
}

static void end_column(Partition *partition, double cost, bool chosen) {
    *APPEND(partition->columns, partition->column_count) = (Column){cost, partition->entry_count, chosen};
}

static bool lies_within(const Subproblem *subproblem, const Tour *tour) {
    const WorkingPlan *plan = &subproblem->owner->plan;
    for (int i = 1; i < tour->size - 1; i++) {
        int customer = plan->network->sites[tour->sites[i]].customer;
        if (customer != NONE &&
            (!plan->customers[customer].out || list_find(&subproblem->spec.excerpt.customers, customer) == NONE))
            return false;
    }
    return true;
}

static void add_route(MergeModel *model, const Subproblem *subproblem, Rows rows, const CollectedRoute *route,
                      bool chosen) {
    const Network *network = subproblem->owner->plan.network;
    const Excerpt *excerpt = &subproblem->spec.excerpt;
    Partition *partition = &model->partition;
    int first_entry = partition->entry_count;
    add_entry(partition, rows.fleet);
    for (int i = 0; i < route->tour.size; i++) {
        const Site *site = &network->sites[route->tour.sites[i]];
        if (site->customer != NONE)
            add_entry(partition, list_find(&excerpt->customers, site->customer));
        int limit = subproblem_find_limit(subproblem, network, route->tour.sites[i]);
        if (limit != NONE)
            add_unit(partition, first_entry, rows.limits + limit);
    }
    end_column(partition, route->value, chosen);
    tours_add(&model->routes, route->tour);
    list_append(&model->origins, route->origin);
}

/* While the plan leaves out customers that some route serves, any customer may be left out, at a cost
 * above that of a whole plan. One that has a priority stays in the plan, and an optional one may always be skipped at
 * its penalty. Customers that no route serves need no row. */
static void add_absences(Partition *partition, const Network *network, const List *listed) {
    int customers = listed->count;
    enum { UNSERVED, COLLECTED, PLANNED };
    char *state = allocate((size_t)customers, 1);
    double total = 1, dearest = 0;
    bool incomplete = false;
    for (int column = 0; column < partition->column_count; column++) {
        bool chosen = partition->columns[column].chosen;
        dearest = max(dearest, partition->columns[column].cost);
        total += chosen ? partition->columns[column].cost : 0;
        for (int e = partition_begin(partition, column); e < partition->columns[column].end; e++)
            if (partition->entries[e].row < customers && state[partition->entries[e].row] != PLANNED)
                state[partition->entries[e].row] = chosen ? PLANNED : COLLECTED;
    }
    for (int c = 0; c < customers; c++)
        total += network_terms(network, listed->items[c])->penalty;
    for (int c = 0; c < customers; c++)
        incomplete = incomplete || (state[c] == COLLECTED && !network_terms(network, listed->items[c])->optional);
    for (int c = 0; c < customers; c++) {
        const OrderTerms *terms = network_terms(network, listed->items[c]);
        if (state[c] == UNSERVED) {
            partition->rows[c].low = 0;
        } else if (terms->optional || (incomplete && !(terms->priority && state[c] == PLANNED))) {
            add_entry(partition, c);
            end_column(partition, terms->optional ? terms->penalty : 2 * (total + dearest), state[c] == COLLECTED);
        }
    }
    free(state);
}

void merge_model_build(MergeModel *model, const RouteCollection *collection, const Subproblem *subproblem) {
    const Individual *owner = subproblem->owner;
    *model = (MergeModel){{.fleet_first = owner->plan.network->problem->objective == OBJECTIVE_VEHICLES_DISTANCE}};
    Rows rows = add_rows(&model->partition, subproblem);
    for (int r = 0; r < subproblem->routes.count; r++) {
        const WorkingRoute *own = &owner->plan.routes[subproblem->routes.items[r]];
        add_route(model, subproblem, rows, &(CollectedRoute){own->tour, .value = own->value, .origin = owner->origin},
                  true);
    }
    for (const CollectedRoute *route = collection->routes; route < collection->routes + collection->count; route++)
        if (lies_within(subproblem, &route->tour))
            add_route(model, subproblem, rows, route, false);
    add_absences(&model->partition, owner->plan.network, &subproblem->spec.excerpt.customers);
}

bool merge_model_read(const MergeModel *model, const MergeAnswer *answer, Tours *tours) {
    if (!answer->count || !partition_is_solved_by(&model->partition, answer->columns, answer->count))
        return false;
    for (int i = 0; i < answer->count; i++)
        if (answer->columns[i] < model->routes.count)
            tours_add(tours, model->routes.items[answer->columns[i]]);
    return true;
}

int merge_model_origin(const MergeModel *model, int column) {
    return column < model->origins.count ? model->origins.items[column] : NONE;
}

void merge_model_free(MergeModel *model) {
    partition_free(&model->partition);
    tours_free(&model->routes);
    free(model->origins.items);
    model->origins = (List){0};
}
