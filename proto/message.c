#include "proto/message.h"

#include <stdlib.h>
#include <xxhash.h>

#include "common/base/text.h"
#include "proto/shapes.h"

/* clang-format off */
/* `at` leads to a JobStatus within the record. */
#define STATUS_FIELDS(Record, at) \
    REQUIRED(Record, "job", at id, WIRE_TEXT_TYPE), \
    REQUIRED(Record, "name", at name, WIRE_TEXT_TYPE), \
    REQUIRED(Record, "state", at state, WIRE_TEXT_TYPE), \
    OPTIONAL(Record, "reason", at reason, WIRE_TEXT_TYPE), \
    OPTIONAL(Record, "priority", at priority, WIRE_SIGNED_INT_TYPE), \
    OPTIONAL(Record, "submitted", at submitted, WIRE_LONG_TYPE), \
    OPTIONAL(Record, "has_plan", at has_plan, WIRE_BOOL_TYPE), \
    OPTIONAL(Record, "totals", at totals, SHAPE_SCORE), \
    OPTIONAL(Record, "seconds", at seconds, WIRE_REAL_TYPE), \
    OPTIONAL(Record, "time", at time, WIRE_REAL_TYPE), \
    OPTIONAL(Record, "iterations", at iterations, WIRE_LONG_TYPE), \
    OPTIONAL(Record, "islands", at islands, WIRE_INT_TYPE)

static const WireType JOB_STATUS = RECORD(JobStatus, STATUS_FIELDS(JobStatus, ));
static const WireType WORKER_STATUS = RECORD(WorkerStatus,
    REQUIRED(WorkerStatus, "name", name, WIRE_TEXT_TYPE),
    OPTIONAL(WorkerStatus, "key", key, WIRE_TEXT_TYPE),
    OPTIONAL(WorkerStatus, "islands", islands, WIRE_INT_TYPE),
    OPTIONAL(WorkerStatus, "busy", busy, WIRE_INT_TYPE),
    OPTIONAL(WorkerStatus, "silent", silent, WIRE_REAL_TYPE));
static const WireType JOB_STATUSES = LIST_OF(JOB_STATUS), WORKER_STATUSES = LIST_OF(WORKER_STATUS);

#define MUST(name, member, type) REQUIRED(Message, name, member, type)
#define MAY(name, member, type) OPTIONAL(Message, name, member, type)
#define JOB MUST("job", job, WIRE_TEXT_TYPE)
#define TASK MUST("task", task, WIRE_LONG_TYPE)

static const WireField HEAD[] = {
    MAY("request", request, WIRE_LONG_TYPE),
    MUST("v", version, WIRE_INT_TYPE),
    MUST("type", type_name, WIRE_TEXT_TYPE),
    {0},
};

static const struct {
    const char *name;
    const WireField *fields;
} TYPES[MESSAGE_TYPES] = {
    [MESSAGE_ERROR] = {"error", FIELDS(MUST("code", code, WIRE_TEXT_TYPE), MUST("text", text, WIRE_TEXT_TYPE))},
    [MESSAGE_SUBMIT] = {"submit", FIELDS(
        MUST("problem", content, WIRE_BYTES_TYPE),
        MAY("initial", initial, WIRE_BYTES_TYPE),
        MAY("token", token, WIRE_TEXT_TYPE),
        SETTINGS_FIELDS(Message))},
    [MESSAGE_STATUS] = {"status", FIELDS(JOB)},
    [MESSAGE_FINISH] = {"finish", FIELDS(JOB)},
    [MESSAGE_RESULT] = {"result", FIELDS(JOB)},
    [MESSAGE_FETCH] = {"fetch", FIELDS(JOB,
        MAY("offset", slice.offset, WIRE_LONG_TYPE),
        MAY("most", slice.most, WIRE_LONG_TYPE))},
    [MESSAGE_CANCEL] = {"cancel", FIELDS(JOB)},
    [MESSAGE_FORGET] = {"forget", FIELDS(JOB)},
    [MESSAGE_EXTEND] = {"extend", FIELDS(JOB,
        MUST("seconds", seconds, WIRE_REAL_TYPE),
        MAY("token", token, WIRE_TEXT_TYPE))},
    [MESSAGE_JOBS] = {"jobs", FIELDS({0})},
    [MESSAGE_WORKERS] = {"workers", FIELDS({0})},
    [MESSAGE_JOB] = {"job", FIELDS(STATUS_FIELDS(Message, status.))},
    [MESSAGE_JOB_LIST] = {"job-list", FIELDS(MAY("jobs", jobs, JOB_STATUSES))},
    [MESSAGE_WORKER_LIST] = {"worker-list", FIELDS(MAY("workers", workers, WORKER_STATUSES))},
    [MESSAGE_PLAN] = {"plan", FIELDS(JOB, MUST("plan", content, WIRE_BYTES_TYPE))},
    [MESSAGE_PROBLEM] = {"problem", FIELDS(JOB,
        MUST("problem", content, WIRE_BYTES_TYPE),
        MAY("digest", assignment.digest, WIRE_LONG_TYPE),
        MAY("offset", slice.offset, WIRE_LONG_TYPE),
        MAY("size", slice.whole_size, WIRE_LONG_TYPE))},
    [MESSAGE_HELLO] = {"hello", FIELDS(
        MUST("name", name, WIRE_TEXT_TYPE),
        MUST("islands", islands, WIRE_INT_TYPE),
        MAY("session", session, WIRE_LONG_TYPE),
        MAY("revision", revision, WIRE_INT_TYPE),
        MAY("tasks", tasks, SHAPE_LONGS))},
    [MESSAGE_REPORT] = {"report", FIELDS(TASK,
        MUST("round", report.round, WIRE_INT_TYPE),
        MAY("job", job, WIRE_TEXT_TYPE),
        MAY("seconds", report.seconds, WIRE_REAL_TYPE),
        MAY("part", report.subproblem, WIRE_LONG_TYPE),
        MAY("final", report.final, WIRE_BOOL_TYPE),
        MAY("plan", plan, SHAPE_TOURS),
        MAY("routes", report.routes, SHAPE_TOURS),
        MAY("worths", report.worths, SHAPE_REALS),
        MAY("iterations", report.iterations, WIRE_LONG_TYPE),
        MAY("adoptions", report.adoptions, WIRE_LONG_TYPE),
        MAY("adoption_gain", report.adoption_gain, WIRE_REAL_TYPE),
        MAY("crossovers", report.crossovers, WIRE_LONG_TYPE),
        MAY("crossover_gain", report.crossover_gain, WIRE_REAL_TYPE),
        MAY("waited", report.waited, WIRE_REAL_TYPE),
        MAY("operators", report.operators, SHAPE_OPERATOR_COUNTS))},
    [MESSAGE_REFUSE] = {"refuse", FIELDS(TASK, MUST("text", text, WIRE_TEXT_TYPE))},
    [MESSAGE_GOODBYE] = {"goodbye", FIELDS({0})},
    [MESSAGE_WELCOME] = {"welcome", FIELDS({0})},
    [MESSAGE_ASSIGN] = {"assign", FIELDS(TASK, JOB,
        MUST("digest", assignment.digest, WIRE_LONG_TYPE),
        MUST("strategy", assignment.strategy, WIRE_TEXT_TYPE),
        MUST("seed", assignment.seed, WIRE_LONG_TYPE),
        MUST("budget", assignment.budget, SHAPE_BUDGET),
        MUST("round", assignment.round, WIRE_INT_TYPE),
        MAY("round_iterations", assignment.round_iterations, WIRE_LONG_TYPE),
        MAY("round_seconds", assignment.round_seconds, WIRE_REAL_TYPE),
        MAY("divided", assignment.divided, WIRE_BOOL_TYPE),
        MAY("memory", assignment.memory, WIRE_LONG_TYPE),
        MAY("plan", plan, SHAPE_TOURS))},
    [MESSAGE_MIGRATE] = {"migrate", FIELDS(TASK,
        MUST("round", round, WIRE_INT_TYPE),
        MAY("plan", plan, SHAPE_TOURS),
        MAY("parents", parents, SHAPE_PLANS),
        MAY("strategy", assignment.strategy, WIRE_TEXT_TYPE))},
    [MESSAGE_SUBPROBLEM] = {"part", FIELDS(TASK,
        MUST("round", round, WIRE_INT_TYPE),
        MUST("part", subproblem.number, WIRE_LONG_TYPE),
        MAY("customers", subproblem.excerpt.customers, SHAPE_INTS),
        MAY("stations", subproblem.excerpt.stations, SHAPE_INTS),
        MAY("lockers", subproblem.excerpt.lockers, SHAPE_INTS),
        MAY("slots", subproblem.excerpt.slots, SHAPE_INTS),
        MAY("vehicles", subproblem.excerpt.vehicles, SHAPE_INTS),
        MAY("plan", plan, SHAPE_TOURS),
        MAY("parents", parents, SHAPE_PLANS),
        MAY("strategy", assignment.strategy, WIRE_TEXT_TYPE),
        MAY("seconds", subproblem.instructions.seconds, WIRE_REAL_TYPE),
        MAY("iterations", subproblem.instructions.iterations, WIRE_LONG_TYPE),
        MAY("seed", subproblem.instructions.seed, WIRE_LONG_TYPE),
        MAY("cooling", subproblem.instructions.cooling, WIRE_REAL_TYPE),
        MAY("shrink", subproblem.instructions.shrink, WIRE_BOOL_TYPE))},
    [MESSAGE_HALT] = {"halt", FIELDS(TASK)},
    [MESSAGE_REVOKE] = {"revoke", FIELDS(TASK)},
};
/* clang-format on */

const char *message_name(MessageType type) { return TYPES[type].name; }

const WireField *message_fields(MessageType type) { return TYPES[type].fields; }

void message_encode(const Message *message, Buffer *out) {
    Message headed = *message;
    headed.version = PROTOCOL_VERSION;
    headed.type_name = message_name(message->type);
    wire_encode(HEAD, message_fields(message->type), &headed, out);
}

static bool identify(Message *message, Error *error) {
    const char *names[MESSAGE_TYPES + 1] = {NULL};
    for (int type = 0; type < MESSAGE_TYPES; type++)
        names[type] = TYPES[type].name;
    int type = find_word(message->type_name, names);
    if (message->version != PROTOCOL_VERSION)
        return FAIL(error,
                    "the message is of protocol version %d, and this program speaks version %d; upgrade the older side",
                    message->version, PROTOCOL_VERSION);
    if (type < 0)
        return FAIL(error, "unknown type \"%.40s\"; %s", message->type_name,
                    suggest_word(message->type_name, names).text);
    message->type = type;
    return true;
}

bool message_decode(const void *bytes, size_t size, Message *message, Error *error) {
    *message = (Message){.version = PROTOCOL_VERSION};
    WireMap *map = wire_parse(bytes, size, MOST_MESSAGE_VALUES, error);
    bool ok = map && wire_read(map, HEAD, message, &message->arena, error) && identify(message, error) &&
              wire_read(map, message_fields(message->type), message, &message->arena, error);
    wire_free(map);
    return ok;
}

void message_free(Message *message) { arena_free(&message->arena); }

Parents parents_copy(const Parents *parents) {
    Parents copy = {0};
    for (int p = 0; p < imin(parents->count, MOST_PARENTS); p++)
        *APPEND(copy.items, copy.count) = tours_copy(&parents->items[p]);
    return copy;
}

void parents_free(Parents *parents) {
    for (int p = 0; p < parents->count; p++)
        tours_free(&parents->items[p]);
    free(parents->items);
    *parents = (Parents){0};
}

int64_t problem_digest(Bytes problem) { return (int64_t)(XXH3_64bits(problem.bytes, problem.size) >> 1); }
