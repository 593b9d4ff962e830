/* The messages of proto/README.md. */
#pragma once

#include "common/model/excerpt.h"
#include "common/route/tour.h"
#include "proto/operators.h"
#include "proto/settings.h"
#include "proto/status.h"
#include "proto/wire.h"

enum {
    PROTOCOL_VERSION = 1,
    MOST_PROBLEM_BYTES = 512 * 1024 * 1024,
    MOST_MESSAGE_BYTES = MOST_PROBLEM_BYTES + 1024 * 1024,
    MOST_MESSAGE_VALUES = 4 * 1000 * 1000,
};

/* What a worker understands of protocol 1, which it states in its hello. Each revision includes those before it. */
enum {
    REVISION_FIRST,
    REVISION_PARENTS,     /* parents for the crossover, and a strategy with each subproblem */
    REVISION_FLEET_RULES, /* problems with the keys for real fleets */
    REVISION_NEWEST = REVISION_FLEET_RULES,
};

/* A worker says hello this often, and loses its tasks after a lease without a word. */
#define HELLO_SECONDS 1.0
#define LEASE_SECONDS 10.0

typedef enum {
    MESSAGE_ERROR,
    /* A client's requests, and their replies. */
    MESSAGE_SUBMIT,
    MESSAGE_STATUS,
    MESSAGE_FINISH,
    MESSAGE_RESULT,
    MESSAGE_FETCH,
    MESSAGE_CANCEL,
    MESSAGE_FORGET,
    MESSAGE_EXTEND,
    MESSAGE_JOBS,
    MESSAGE_WORKERS,
    MESSAGE_JOB,
    MESSAGE_JOB_LIST,
    MESSAGE_WORKER_LIST,
    MESSAGE_PLAN,
    MESSAGE_PROBLEM,
    /* From a worker. */
    MESSAGE_HELLO,
    MESSAGE_REPORT,
    MESSAGE_REFUSE,
    MESSAGE_GOODBYE,
    /* To a worker. */
    MESSAGE_WELCOME,
    MESSAGE_ASSIGN,
    MESSAGE_MIGRATE,
    MESSAGE_SUBPROBLEM,
    MESSAGE_HALT,
    MESSAGE_REVOKE,
    MESSAGE_TYPES,
} MessageType;

/* The codes of an error message. */
#define ERROR_MALFORMED "malformed"
#define ERROR_VERSION "version"
#define ERROR_BAD_INPUT "bad-input"
#define ERROR_UNKNOWN_JOB "unknown-job"
#define ERROR_NO_PLAN "no-plan"
#define ERROR_LIMIT "limit"
#define ERROR_DENIED "denied"
#define ERROR_UNFINISHED "unfinished"
#define ERROR_STORE "store"

/* The worker has the legs of a problem of up to so many customers in one table for all its islands, and so can be given
 * all of the problem as one subproblem at no cost. */
enum { LARGEST_WHOLE_SUBPROBLEM = 700 };

/* One island's work. */
typedef struct {
    int64_t digest; /* of the job's problem */
    const char *strategy;
    int64_t seed;
    Budget budget; /* what is left of it */
    int round;     /* the number of the island's first report */
    /* A round ends after this many iterations, and then waits for its answer; or else after this time. */
    int64_t round_iterations;
    double round_seconds;
    bool divided;   /* it gets subproblems, and never the whole plan */
    int64_t memory; /* about how many bytes it takes to hold and read the problem */
} Assignment;

/* What an island is to do with a subproblem. It ends at the first limit that is not 0; with neither, once it has tried
 * to place every customer. */
typedef struct {
    double seconds;
    int64_t iterations, seed;
    double cooling; /* from 0, the hottest, to 1 */
    bool shrink;    /* try for a vehicle less */
} Instructions;

typedef struct {
    int64_t number;
    Excerpt excerpt;
    Instructions instructions;
} SubproblemSpec;

/* Other plans of the population, or their routes within a subproblem, for an island to cross its own plan with. */
typedef struct {
    Tours *items;
    int count;
} Parents;

enum { MOST_PARENTS = 4 };

/* A stretch of a problem's bytes. */
typedef struct {
    int64_t offset, most, whole_size;
} Slice;

/* Counts run from the start of the task. */
typedef struct {
    int round;
    bool final;
    int64_t iterations, adoptions;
    Tours routes; /* for the merge */
    struct {
        double *items;
        int count;
    } worths;
    OperatorCountList operators;
    double seconds;
    int64_t subproblem; /* that its plan is of, or 0 */
    double waited;      /* the seconds in which it had no work */
    int64_t crossovers;
    double crossover_gain, adoption_gain; /* in the plans' value */
} Report;

/* Which fields count depends on the type. A message that is being sent borrows what it points to. */
typedef struct {
    MessageType type;
    int64_t request; /* echoed in the reply */
    const char *job, *token, *name, *code, *text;
    Bytes content, initial;
    Settings settings;
    JobStatus status;
    JobStatuses jobs;
    WorkerStatuses workers;
    double seconds;
    int islands, round, revision;
    struct {
        int64_t *items;
        int count;
    } tasks;
    int64_t task, session;
    Assignment assignment;
    Report report;
    SubproblemSpec subproblem;
    Slice slice;
    Tours plan;
    Parents parents;
    /* Of a decoded message. */
    int version;
    const char *type_name;
    Arena arena;
} Message;

void message_encode(const Message *message, Buffer *out);
/* After a failure, `request` and `version` hold what could be read. The message is to be freed either way. */
bool message_decode(const void *bytes, size_t size, Message *message, Error *error);
void message_free(Message *message);

const char *message_name(MessageType type);
/* For tests of the specification. */
const WireField *message_fields(MessageType type);

/* Copies at most MOST_PARENTS. */
Parents parents_copy(const Parents *parents);
void parents_free(Parents *parents);

/* Names a problem by its bytes. */
int64_t problem_digest(Bytes problem);
