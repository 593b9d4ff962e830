#include "proto/message.h"

#include <xxhash.h>

#include "common/base/text.h"

const char *const JOB_STATE_NAMES[] = {"queued", "running", "done", "cancelled", "failed", NULL};

#define OPTIONAL(Record, name, member, type) \
    { name, offsetof(Record, member), &(type), false }
#define REQUIRED(Record, name, member, type) \
    { name, offsetof(Record, member), &(type), true }
#define FIELDS(...) ((const WireField[]){__VA_ARGS__, {0}})
#define RECORD(Record, ...) \
    { .kind = WIRE_RECORD, .size = sizeof(Record), .fields = FIELDS(__VA_ARGS__) }
#define LIST_OF(type) \
    { .kind = WIRE_LIST, .item = &(type) }

static const WireType INTS = LIST_OF(WIRE_INT_TYPE), LONGS = LIST_OF(WIRE_LONG_TYPE);
static const WireType REALS = LIST_OF(WIRE_REAL_TYPE), TEXTS = LIST_OF(WIRE_TEXT_TYPE);

/* clang-format off */
static const WireType TOUR = RECORD(Tour,
    REQUIRED(Tour, "sites", sites, INTS),
    REQUIRED(Tour, "departure", departure, WIRE_REAL_TYPE));
static const WireType TOURS = LIST_OF(TOUR);

static const WireType BUDGET = RECORD(Budget,
    OPTIONAL(Budget, "seconds", seconds, WIRE_REAL_TYPE),
    OPTIONAL(Budget, "stall", stall, WIRE_REAL_TYPE),
    OPTIONAL(Budget, "iterations", iterations, WIRE_LONG_TYPE));

static const WireType TOTALS = RECORD(Score,
    REQUIRED(Score, "unassigned", unassigned, WIRE_INT_TYPE),
    REQUIRED(Score, "vehicles", vehicles, WIRE_INT_TYPE),
    REQUIRED(Score, "distance", distance, WIRE_REAL_TYPE),
    REQUIRED(Score, "tardiness", tardiness, WIRE_REAL_TYPE),
    REQUIRED(Score, "cost", cost, WIRE_REAL_TYPE));

static const WireType COUNTS = RECORD(OperatorCounts,
    REQUIRED(OperatorCounts, "name", name, WIRE_TEXT_TYPE),
    OPTIONAL(OperatorCounts, "calls", calls, WIRE_LONG_TYPE),
    OPTIONAL(OperatorCounts, "work", work, WIRE_LONG_TYPE),
    OPTIONAL(OperatorCounts, "gains", gains, WIRE_LONG_TYPE));
static const WireType COUNTS_LIST = LIST_OF(COUNTS);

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
        MAY("token", token, WIRE_TEXT_TYPE),
        MAY("budget", settings.budget, BUDGET),
        MAY("islands", settings.islands, WIRE_INT_TYPE),
        MAY("seed", settings.seed, WIRE_LONG_TYPE),
        MAY("strategies", settings.strategies, TEXTS),
        MAY("cooperation", settings.cooperation, WIRE_TEXT_TYPE))},
    [MESSAGE_STATUS] = {"status", FIELDS(JOB)},
    [MESSAGE_FINISH] = {"finish", FIELDS(JOB)},
    [MESSAGE_RESULT] = {"result", FIELDS(JOB)},
    [MESSAGE_FETCH] = {"fetch", FIELDS(JOB)},
    [MESSAGE_JOB] = {"job", FIELDS(
        MUST("job", status.id, WIRE_TEXT_TYPE),
        MUST("name", status.name, WIRE_TEXT_TYPE),
        MUST("state", status.state, WIRE_TEXT_TYPE),
        MAY("reason", status.reason, WIRE_TEXT_TYPE),
        MAY("has_plan", status.has_plan, WIRE_BOOL_TYPE),
        MAY("totals", status.totals, TOTALS),
        MAY("seconds", status.seconds, WIRE_REAL_TYPE),
        MAY("iterations", status.iterations, WIRE_LONG_TYPE),
        MAY("islands", status.islands, WIRE_INT_TYPE))},
    [MESSAGE_PLAN] = {"plan", FIELDS(JOB, MUST("plan", content, WIRE_BYTES_TYPE))},
    [MESSAGE_PROBLEM] = {"problem", FIELDS(JOB, MUST("problem", content, WIRE_BYTES_TYPE))},
    [MESSAGE_HELLO] = {"hello", FIELDS(
        MUST("name", name, WIRE_TEXT_TYPE),
        MUST("islands", islands, WIRE_INT_TYPE),
        MAY("tasks", tasks, LONGS))},
    [MESSAGE_REPORT] = {"report", FIELDS(TASK,
        MUST("round", report.round, WIRE_INT_TYPE),
        MAY("final", report.final, WIRE_BOOL_TYPE),
        MAY("plan", plan, TOURS),
        MAY("routes", report.routes, TOURS),
        MAY("worths", report.worths, REALS),
        MAY("iterations", report.iterations, WIRE_LONG_TYPE),
        MAY("adoptions", report.adoptions, WIRE_LONG_TYPE),
        MAY("operators", report.operators, COUNTS_LIST))},
    [MESSAGE_GOODBYE] = {"goodbye", FIELDS({0})},
    [MESSAGE_ASSIGN] = {"assign", FIELDS(TASK, JOB,
        MUST("digest", assignment.digest, WIRE_LONG_TYPE),
        MUST("strategy", assignment.strategy, WIRE_TEXT_TYPE),
        MUST("seed", assignment.seed, WIRE_LONG_TYPE),
        MUST("budget", assignment.budget, BUDGET),
        MUST("round", assignment.round, WIRE_INT_TYPE),
        MAY("round_iterations", assignment.round_iterations, WIRE_LONG_TYPE),
        MAY("round_seconds", assignment.round_seconds, WIRE_REAL_TYPE),
        MAY("plan", plan, TOURS))},
    [MESSAGE_MIGRATE] = {"migrate", FIELDS(TASK,
        MUST("round", round, WIRE_INT_TYPE),
        MAY("plan", plan, TOURS),
        MAY("strategy", assignment.strategy, WIRE_TEXT_TYPE))},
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
    WireMap *map = wire_parse(bytes, size, error);
    bool ok = map && wire_read(map, HEAD, message, &message->arena, error) && identify(message, error) &&
              wire_read(map, message_fields(message->type), message, &message->arena, error);
    wire_free(map);
    return ok;
}

void message_free(Message *message) { arena_free(&message->arena); }

int64_t problem_digest(Bytes problem) { return (int64_t)(XXH3_64bits(problem.bytes, problem.size) >> 1); }
