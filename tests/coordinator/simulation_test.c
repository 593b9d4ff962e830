/* A night of lost, repeated and late messages, of frozen and crashed workers, and of crashes of the coordinator.
 * Every job must end, and no plan that was shown may get worse. */
#include <stdlib.h>

#include "common/formats/problem_file.h"
#include "coordinator/front/coordinator.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

enum { WORKERS = 4, CLIENT = WORKERS, JOBS = 12, CUSTOMERS = 10, MOST_TASKS = 32, TICKS_A_SECOND = 5 };
enum { STORM_SECONDS = 300, CALM_SECONDS = 900, ROUND_ITERATIONS = 50 };

typedef struct {
    double due;
    int peer, life; /* a worker's connection ends with its life */
    bool inbound;
    Buffer bytes;
} Parcel;

typedef struct {
    int64_t number, iterations;
    Phrase job;
    Assignment assignment;
    double began;
    int round, answered;
    bool halted, final;
} Task;

typedef struct {
    int life, task_count;
    double away_until;
    Task tasks[MOST_TASKS];
} Worker;

typedef struct {
    Random random;
    double now, down_until;
    bool storm, merging[JOBS + 1];
    Store *store;
    Coordinator *coordinator; /* NULL while it is down */
    Network *network;
    Buffer problem;
    Parcel *parcels;
    int parcel_count;
    Worker workers[WORKERS];
    Settings settings[JOBS];
    bool accepted[JOBS];
    JobStatus shown[JOBS + 1]; /* by id, without its texts */
    JobState states[JOBS + 1];
    int restarts;
} Night;

static void post(Night *night, int peer, bool inbound, const Message *message) {
    Random *random = &night->random;
    int copies = !night->storm ? 1 : random_chance(random, 0.1) ? 0 : 1 + random_chance(random, 0.1);
    for (; copies > 0; copies--) {
        double delay = night->storm && random_chance(random, 0.1) ? 15 * pow(random_unit(random), 3) : 0;
        Parcel *parcel = APPEND(night->parcels, night->parcel_count);
        *parcel = (Parcel){night->now + delay, peer, peer == CLIENT ? 0 : night->workers[peer].life, inbound};
        message_encode(message, &parcel->bytes);
    }
}

/* Held against what was shown before, as it leaves the coordinator. */
static void observe(Night *night, const JobStatus *status) {
    long id = strtol(status->id, NULL, 10);
    REQUIRE(id >= 1 && id <= JOBS);
    const JobStatus *before = &night->shown[id];
    const Score *all = &status->totals;
    Score sent = {all->unassigned, all->vehicles, all->distance, all->tardiness, all->cost};
    if (before->has_plan)
        REQUIRE(status->has_plan && score_compare(OBJECTIVE_VEHICLES_DISTANCE, &sent, &before->totals) <= 0);
    REQUIRE(night->states[id] < JOB_DONE || status_state(status) == night->states[id]);
    night->shown[id] = (JobStatus){.has_plan = status->has_plan, .totals = sent};
    night->states[id] = status_state(status);
}

static bool send(void *context, const Peer *peer, const Message *message) {
    Night *night = context;
    int to = peer->bytes[0];
    for (int j = 0; j < message->jobs.count; j++)
        observe(night, &message->jobs.items[j]);
    if (message->type == MESSAGE_JOB)
        observe(night, &message->status);
    if (to != CLIENT && peer->bytes[1] != night->workers[to].life)
        return false;
    post(night, to, false, message);
    return true;
}

static bool start_merge(void *context, int64_t job, const Partition *partition) {
    return ((Night *)context)->merging[job] = partition->column_count > 0;
}

static MergeAnswer stop_merge(void *context, int64_t job) {
    ((Night *)context)->merging[job] = false;
    return (MergeAnswer){0};
}

static void worker_receive(Night *night, Worker *worker, const Message *message) {
    Task *task = worker->tasks;
    while (task < worker->tasks + worker->task_count && task->number != message->task)
        task++;
    if (task == worker->tasks + worker->task_count) {
        if (message->type == MESSAGE_ASSIGN && worker->task_count < MOST_TASKS)
            worker->tasks[worker->task_count++] = (Task){message->task,
                                                         0,
                                                         phrase("%s", message->job),
                                                         message->assignment,
                                                         night->now,
                                                         message->assignment.round - 1,
                                                         message->assignment.round - 1};
    } else if (message->type == MESSAGE_REVOKE) {
        *task = worker->tasks[--worker->task_count];
    } else {
        task->halted = task->halted || message->type == MESSAGE_HALT;
        task->answered = message->type == MESSAGE_MIGRATE ? imax(task->answered, message->round) : task->answered;
    }
}

static void deliver(Night *night, const Parcel *parcel) {
    Message message;
    REQUIRE(message_decode(parcel->bytes.bytes, parcel->bytes.size, &message, &(Error){0}));
    Peer peer = {{(unsigned char)parcel->peer, (unsigned char)parcel->life}, 2, ROLE_ANY};
    if (parcel->inbound && night->coordinator)
        coordinator_receive(night->coordinator, &peer, &message, night->now);
    else if (!parcel->inbound && parcel->peer == CLIENT && message.type == MESSAGE_JOB)
        night->accepted[message.request] = true;
    else if (!parcel->inbound && parcel->peer != CLIENT && parcel->life == night->workers[parcel->peer].life)
        worker_receive(night, &night->workers[parcel->peer], &message);
    message_free(&message);
}

static void deliver_due(Night *night) {
    Parcel *parcels = night->parcels;
    int count = night->parcel_count;
    night->parcels = NULL;
    night->parcel_count = 0;
    for (int p = 0; p < count; p++) {
        if (parcels[p].due > night->now) {
            *APPEND(night->parcels, night->parcel_count) = parcels[p];
            continue;
        }
        deliver(night, &parcels[p]);
        buffer_free(&parcels[p].bytes);
    }
    free(parcels);
}

/* Any order of customers, cut anywhere, is a plan. One in twenty is wrong, with a customer twice. */
static Tours random_plan(Night *night, bool may_be_wrong) {
    int order[CUSTOMERS], sites[CUSTOMERS + 2] = {night->network->types->start}, size = 1;
    Tours plan = {0};
    for (int c = 0; c < CUSTOMERS; c++)
        order[c] = c;
    random_shuffle(&night->random, order, CUSTOMERS);
    order[0] = may_be_wrong && random_chance(&night->random, 0.05) ? order[1] : order[0];
    for (int c = 0; c < CUSTOMERS; c++) {
        sites[size++] = order[c];
        if (c < CUSTOMERS - 1 && random_chance(&night->random, 0.6))
            continue;
        sites[size] = night->network->types->end;
        tours_add(&plan, (Tour){sites, size + 1});
        size = 1;
    }
    return plan;
}

static void search_a_round(Night *night, int peer, Task *task) {
    const Budget *budget = &task->assignment.budget;
    if (!task->final && (!task->assignment.round_iterations || task->answered >= task->round || task->halted)) {
        task->round++;
        task->iterations += ROUND_ITERATIONS;
        task->final = task->halted || (budget->seconds > 0 && night->now >= task->began + budget->seconds) ||
                      (budget->iterations && task->iterations >= budget->iterations);
    }
    Tours plan = random_plan(night, !task->final);
    Report report = {task->round, task->final, task->iterations, 0, plan, {(double[CUSTOMERS]){0}, plan.count}};
    post(night, peer, true,
         &(Message){
             .type = MESSAGE_REPORT, .task = task->number, .job = task->job.text, .plan = plan, .report = report});
    tours_free(&plan);
}

static void worker_second(Night *night, int peer) {
    Worker *worker = &night->workers[peer];
    int64_t numbers[MOST_TASKS];
    if (night->storm && random_chance(&night->random, 0.01)) {
        bool crashes = random_chance(&night->random, 0.5);
        worker->away_until = night->now + 25 * random_unit(&night->random);
        worker->life += crashes;
        worker->task_count = crashes ? 0 : worker->task_count;
    }
    if (night->now < worker->away_until)
        return;
    for (int t = 0; t < worker->task_count; t++)
        numbers[t] = worker->tasks[t].number;
    post(night, peer, true,
         &(Message){
             .type = MESSAGE_HELLO, .name = "w", .islands = 1 + peer % 3, .tasks = {numbers, worker->task_count}});
    for (int t = 0; t < worker->task_count; t++)
        search_a_round(night, peer, &worker->tasks[t]);
}

static void client_second(Night *night) {
    for (int j = 0; j < JOBS && j * 15 <= night->now; j++)
        if (!night->accepted[j])
            post(night, CLIENT, true,
                 &(Message){.type = MESSAGE_SUBMIT,
                            .request = j,
                            .token = phrase("%d", j).text,
                            .content = {night->problem.bytes, night->problem.size},
                            .settings = night->settings[j]});
    Phrase job = phrase("%d", random_between(&night->random, 1, JOBS));
    post(night, CLIENT, true, &(Message){.type = MESSAGE_JOBS});
    if (random_chance(&night->random, 0.1))
        post(night, CLIENT, true, &(Message){.type = MESSAGE_RESULT, .job = job.text});
}

static void coordinator_turn(Night *night) {
    if (night->coordinator && night->storm && random_chance(&night->random, 0.025 / TICKS_A_SECOND)) {
        coordinator_free(night->coordinator);
        night->coordinator = NULL;
        memset(night->merging, 0, sizeof night->merging);
        night->down_until = night->now + 20 * pow(random_unit(&night->random), 2);
    }
    if (!night->coordinator && night->now >= night->down_until)
        night->coordinator = coordinator_new((Outlet){night, send, start_merge, stop_merge, 2}, night->store,
                                             (uint64_t)++night->restarts, night->now, &(Error){0});
    for (int job = 1; job <= JOBS; job++) {
        if (night->merging[job] && random_chance(&night->random, 0.3)) {
            night->merging[job] = false;
            coordinator_merged(night->coordinator, job, (MergeAnswer){0}, night->now);
        }
    }
    if (night->coordinator)
        coordinator_tick(night->coordinator, night->now);
}

static Night *night_new(uint64_t seed) {
    Night *night = allocate(1, sizeof *night);
    Buffer members = {0};
    buffer_puts(&members, "'vehicles': [{'id': 'van', 'start': '0'}], 'customers': [");
    for (int c = 0; c < CUSTOMERS; c++)
        buffer_printf(&members, "{'id': 'c%d', 'location': '%d'}%s", c, 10 * c - 30, c < CUSTOMERS - 1 ? "," : "]");
    *night = (Night){{seed}, .store = store_open(NULL, &(Error){0}), .network = line_network(members.bytes)};
    buffer_free(&members);
    problem_write_json(night->network->problem, &night->problem);
    for (int j = 0; j < JOBS; j++) {
        Budget budgets[] = {{.seconds = 2}, {.seconds = 40}, {.stall = 8}, {.iterations = 12L * ROUND_ITERATIONS}};
        night->settings[j] = (Settings){budgets[random_below(&night->random, COUNT_OF(budgets))],
                                        random_chance(&night->random, 0.5) ? 0 : random_between(&night->random, 1, 9),
                                        .priority = random_between(&night->random, -1, 1)};
    }
    return night;
}

static void night_free(Night *night) {
    for (int p = 0; p < night->parcel_count; p++)
        buffer_free(&night->parcels[p].bytes);
    free(night->parcels);
    coordinator_free(night->coordinator);
    store_close(night->store);
    line_network_free(night->network);
    buffer_free(&night->problem);
    free(night);
}

static int count_done(const Night *night) {
    int done = 0;
    for (int id = 1; id <= JOBS; id++)
        done += night->states[id] == JOB_DONE && night->shown[id].has_plan && !night->shown[id].totals.unassigned;
    return done;
}

static void every_job_ends_and_no_plan_gets_worse(void) {
    int restarts = 0, nights = trials(20);
    for (int seed = 1; seed <= nights; seed++) {
        Night *night = night_new((uint64_t)seed);
        for (int tick = 0; count_done(night) < JOBS && tick < (STORM_SECONDS + CALM_SECONDS) * TICKS_A_SECOND; tick++) {
            night->now = (double)tick / TICKS_A_SECOND;
            night->storm = night->now < STORM_SECONDS;
            for (int peer = 0; peer <= CLIENT; peer++)
                if ((tick + peer) % TICKS_A_SECOND == 0)
                    peer == CLIENT ? client_second(night) : worker_second(night, peer);
            deliver_due(night);
            coordinator_turn(night);
        }
        expect_near(count_done(night), JOBS, phrase("the jobs done with seed %d", seed).text, __FILE__, __LINE__);
        restarts += night->restarts - 1;
        night_free(night);
    }
    EXPECT(restarts > 2 * nights);
}

RUN_TESTS(TEST(every_job_ends_and_no_plan_gets_worse))
