/* ampelago-merge: reads a set partitioning problem on standard input, and prints a line for each better solution
 * that it finds, and one at the end: the work so far, and then the columns. The coordinator runs it, and may kill it at
 * any moment.
 *
 * The linear relaxation gives each column a reduced cost. No better solution holds a column whose reduced cost
 * is above the known solution's gap, and good ones hold mostly the lowest, so CBC gets ever larger cores of those. */
#include <Cbc_C_Interface.h>
#include <Clp_C_Interface.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "common/base/clock.h"
#include "common/base/memory.h"
#include "common/base/numeric.h"
#include "common/base/ranking.h"
#include "common/base/text.h"
#include "coordinator/cooperation/merge/partition.h"

enum { LEAST_BATCH = 200, FIRST_CORE = 400, LARGEST_CORE = 5000 };

#define NOISE 1e-6

/* Work is counted in an island's iterations. These are rough estimates from the processor time of a few merges of 80 to
 * 550 customers: starting the program, setting CBC up, and for each row a pivot and a node. */
#define WORK_TO_START 1500
#define WORK_A_CORE 700
#define WORK_A_PIVOT 0.06
#define WORK_A_NODE 1.0
/* A node takes about so many pivots. */
enum { PIVOTS_A_NODE = 25 };

/* What the search has used and found. */
typedef struct {
    Partition *partition;
    FILE *answers;
    double began, work;
    bool improved;
} Run;

/* The share of its limit that is used. */
static double run_used(const Run *run) {
    const Partition *partition = run->partition;
    return partition->work > 0 ? run->work / partition->work : (clock_now() - run->began) / partition->seconds;
}

static void run_print(const Run *run) {
    fprintf(run->answers, "%.0f", run->work);
    for (int column = 0; run->improved && column < run->partition->column_count; column++)
        if (run->partition->columns[column].chosen)
            fprintf(run->answers, " %d", column);
    fputc('\n', run->answers);
    fflush(run->answers);
}

/* Some of the partition's columns, in the arrays that CLP and CBC take. */
typedef struct {
    int *columns, *starts, *rows;
    double *amounts, *costs, *zeros, *ones, *lows, *highs;
    int count;
} Core;

static Core core_new(const Partition *partition) {
    size_t columns = (size_t)partition->column_count, entries = (size_t)partition->entry_count,
           rows = (size_t)partition->row_count;
    Core core = {allocate(columns, sizeof(int)),    allocate(columns + 1, sizeof(int)),
                 allocate(entries, sizeof(int)),    allocate(entries, sizeof(double)),
                 allocate(columns, sizeof(double)), allocate(columns, sizeof(double)),
                 allocate(columns, sizeof(double)), allocate(rows, sizeof(double)),
                 allocate(rows, sizeof(double)),    0};
    for (size_t c = 0; c < columns; c++)
        core.ones[c] = 1;
    for (size_t r = 0; r < rows; r++) {
        core.lows[r] = partition->rows[r].low;
        core.highs[r] = partition->rows[r].high;
    }
    return core;
}

static void core_free(Core *core) {
    void *arrays[] = {core->columns, core->starts, core->rows, core->amounts, core->costs,
                      core->zeros,   core->ones,   core->lows, core->highs};
    for (int i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}

static void core_add(Core *core, const Partition *partition, int column) {
    int at = core->starts[core->count];
    for (int e = partition_begin(partition, column); e < partition->columns[column].end; e++, at++) {
        core->rows[at] = partition->entries[e].row;
        core->amounts[at] = partition->entries[e].amount;
    }
    core->columns[core->count] = column;
    core->costs[core->count] = partition->columns[column].cost;
    core->starts[++core->count] = at;
}

/* Starts over with the known solution's columns, and returns its cost. */
static double core_reset(Core *core, const Partition *partition) {
    double cost = 0;
    core->count = 0;
    for (int column = 0; column < partition->column_count; column++) {
        if (partition->columns[column].chosen) {
            core_add(core, partition, column);
            cost += partition->columns[column].cost;
        }
    }
    return cost;
}

static void rank_columns(const Partition *partition, const double *duals, Ranked *ranked) {
    for (int column = 0; column < partition->column_count; column++) {
        double reduced = partition->columns[column].cost;
        for (int e = partition_begin(partition, column); e < partition->columns[column].end; e++)
            reduced -= duals[partition->entries[e].row] * partition->entries[e].amount;
        ranked[column] = (Ranked){reduced, column};
    }
    ranked_sort(ranked, partition->column_count);
}

/* The relaxation pays this many times the known solution for a route that it lacks or has too many. */
#define DEAR 1000.0

/* The linear relaxation, solved by sifting: most columns never enter it. */
typedef struct {
    const Partition *partition;
    Clp_Simplex *model;
    bool *inside;
    Ranked *ranked; /* all columns, by their reduced cost in the last solution */
} Relaxation;

static Relaxation relaxation_new(const Partition *partition, Core *core) {
    size_t columns = (size_t)partition->column_count;
    Relaxation relaxation = {partition, Clp_newModel(), allocate(columns, sizeof(bool)),
                             allocate(columns, sizeof(Ranked))};
    double known = core_reset(core, partition);
    int fleet = partition->row_count - 1;
    for (int i = 0; i < core->count; i++)
        relaxation.inside[core->columns[i]] = true;
    Clp_setLogLevel(relaxation.model, 0);
    Clp_setPerturbation(relaxation.model, 50);
    Clp_loadProblem(relaxation.model, core->count, partition->row_count, core->starts, core->rows, core->amounts, NULL,
                    NULL, core->costs, core->lows, core->highs);
    /* Two dear columns keep it feasible for any number of routes. */
    double dear = DEAR * known;
    Clp_addColumns(relaxation.model, 2, NULL, NULL, (double[]){dear, dear}, (int[]){0, 1, 2}, (int[]){fleet, fleet},
                   (double[]){1, -1});
    return relaxation;
}

/* The least cost with exactly that many routes, or INFINITY if it is not known in time. Leaves the core's row bounds at
 * that. */
static double relax(Run *run, Relaxation *relaxation, Core *core, int routes) {
    const Partition *partition = relaxation->partition;
    const Ranked *ranked = relaxation->ranked;
    int batch = imax(LEAST_BATCH, 2 * partition->row_count);
    core->lows[partition->row_count - 1] = core->highs[partition->row_count - 1] = routes;
    Clp_chgRowLower(relaxation->model, core->lows);
    Clp_chgRowUpper(relaxation->model, core->highs);
    for (;;) {
        Clp_primal(relaxation->model, 0);
        run->work += WORK_A_PIVOT * partition->row_count * Clp_numberIterations(relaxation->model);
        rank_columns(partition, Clp_getRowPrice(relaxation->model), relaxation->ranked);
        core->count = 0;
        for (int i = 0; i < partition->column_count && core->count < batch && ranked[i].key < -NOISE; i++) {
            if (!relaxation->inside[ranked[i].item])
                core_add(core, partition, ranked[i].item);
            relaxation->inside[ranked[i].item] = true;
        }
        if (run_used(run) >= 1)
            return INFINITY;
        if (core->count == 0)
            return Clp_isProvenOptimal(relaxation->model) ? Clp_objectiveValue(relaxation->model) : INFINITY;
        Clp_addColumns(relaxation->model, core->count, NULL, NULL, core->costs, core->starts, core->rows,
                       core->amounts);
    }
}

/* `share` is of the run's limit. */
static Cbc_Model *build_model(const Partition *partition, const Core *core, double cutoff, double share) {
    Cbc_Model *model = Cbc_newModel();
    Cbc_loadProblem(model, core->count, partition->row_count, core->starts, core->rows, core->amounts, core->zeros,
                    core->ones, core->costs, core->lows, core->highs);
    for (int i = 0; i < core->count; i++)
        Cbc_setInteger(model, i);
    Cbc_setParameter(model, "log", "0");
    Cbc_setParameter(model, "cuts", "off");
    Cbc_setParameter(model, "preprocess", "off");
    Cbc_setParameter(model, "heuristicsOnOff", "off");
    Cbc_setParameter(model, "strongBranching", "0");
    Cbc_setParameter(model, "trustPseudoCosts", "0");
    Cbc_setParameter(model, "cutoff", format_number(cutoff).text);
    Cbc_setParameter(model, "timeMode", "elapsed");
    double node = partition->row_count * (WORK_A_NODE + PIVOTS_A_NODE * WORK_A_PIVOT);
    if (partition->work > 0)
        Cbc_setParameter(model, "maxNodes", format_number(ceil(share * partition->work / node)).text);
    else
        Cbc_setParameter(model, "seconds", format_number(max(0.01, share * partition->seconds)).text);
    return model;
}

/* Looks for a solution under `cutoff`, and if there is one, makes it the known solution and prints it. */
static bool solve_core(Run *run, const Core *core, double cutoff, double share) {
    Partition *partition = run->partition;
    Cbc_Model *model = build_model(partition, core, cutoff, share);
    Cbc_solve(model);
    run->work +=
        WORK_A_CORE + partition->row_count * (WORK_A_PIVOT * (Cbc_getIterationCount(model) + 2 * partition->row_count) +
                                              WORK_A_NODE * Cbc_getNodeCount(model));
    const double *solution = Cbc_bestSolution(model);
    for (int i = 0; solution && i < core->count; i++)
        partition->columns[core->columns[i]].chosen = solution[i] > 0.5;
    run->improved = run->improved || solution;
    if (solution)
        run_print(run);
    Cbc_deleteModel(model);
    return solution != NULL;
}

/* Until `until` of the run's limit is used. The first solution may cost `leeway` more than the known one. Each core is
 * three times as large as the last, and gets 40% of what is left, or 70% if it has room for every column that could
 * help. Set by judgement, not tuned. */
static void solve_cores(Run *run, Core *core, const Ranked *ranked, double bound, double leeway, double until) {
    const Partition *partition = run->partition;
    int most = imin(partition->column_count, LARGEST_CORE);
    bool found = false;
    for (int size = imax(FIRST_CORE, 2 * partition->row_count), next = 0; next < most; size *= 3) {
        double known = (found ? 0 : leeway) + core_reset(core, partition), cutoff = known - NOISE * (1 + 0.1 * known);
        if (bound + (next ? ranked[next].key : 0) >= cutoff || run_used(run) >= until)
            break;
        for (next = 0; next < imin(most, size) && bound + ranked[next].key < cutoff; next++)
            if (!partition->columns[ranked[next].item].chosen)
                core_add(core, partition, ranked[next].item);
        /* CBC gives up its best solution only when it stops by itself, which it does late. */
        found = solve_core(run, core, cutoff, (next == size ? 0.4 : 0.7) * (until - run_used(run))) || found;
    }
}

typedef struct {
    int count;
    double cost;
} KnownRoutes;

static KnownRoutes known_routes(const Partition *partition) {
    KnownRoutes known = {0};
    for (int column = 0; column < partition->column_count; column++)
        for (int e = partition_begin(partition, column);
             partition->columns[column].chosen && e < partition->columns[column].end; e++)
            if (partition->entries[e].row == partition->row_count - 1)
                known = (KnownRoutes){known.count + 1, known.cost + partition->columns[column].cost};
    return known;
}

/* Much of the relaxation's gap comes from using a fraction of a route, so each count is solved on its own: the known
 * solution's, and those beside it. Where fewer routes are better at any cost, they may cost twice as much, which is
 * still less than leaving a customer out. The known count is the most likely to gain, and gets 70% of the limit, a
 * share set by judgement. */
static void solve(Run *run) {
    const Partition *partition = run->partition;
    Core core = core_new(partition);
    Relaxation relaxation = relaxation_new(partition, &core);
    KnownRoutes known = known_routes(partition);
    const int counts[] = {known.count, known.count - 1, known.count + 1};
    for (int i = 0; i < COUNT_OF(counts) && counts[i] <= partition->rows[partition->row_count - 1].high; i++) {
        double bound = relax(run, &relaxation, &core, counts[i]), used = run_used(run);
        double leeway = partition->fleet_first && counts[i] < known.count ? known.cost : 0;
        solve_cores(run, &core, relaxation.ranked, bound, leeway, i ? 1 : used + 0.7 * (1 - used));
    }
    run_print(run);
    Clp_deleteModel(relaxation.model);
    free(relaxation.inside);
    free(relaxation.ranked);
    core_free(&core);
}

int main(void) {
    double began = clock_now();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    /* The libraries print on standard output whatever their log level. */
    FILE *answers = fdopen(dup(STDOUT_FILENO), "w");
    Partition partition = {0};
    bool ok =
        answers && freopen("/dev/null", "w", stdout) && !isatty(STDIN_FILENO) && partition_read(&partition, stdin);
    if (ok)
        solve(&(Run){&partition, answers, began, WORK_TO_START});
    else
        fputs("ampelago-merge: this program is run by the coordinator, and not by hand\n", stderr);
    partition_free(&partition);
    if (answers)
        fclose(answers);
    return ok ? 0 : 2;
}
