/* The message decoder, and behind it a coordinator with a running job. What decodes must also encode and decode again.
 */
#include <stdlib.h>

#include "common/formats/problem_file.h"
#include "coordinator/front/coordinator.h"
#include "tests/fuzz/fuzz.h"

static const char PROBLEM[] =
    "{\"format\": \"ampelago-problem/1\", \"travel\": {\"metric\": \"euclidean\", \"speed\": 60},"
    " \"locations\": [{\"id\": \"a\", \"x\": 0, \"y\": 0}, {\"id\": \"b\", \"x\": 3, \"y\": 4}],"
    " \"vehicles\": [{\"id\": \"van\", \"start\": \"a\", \"battery\": {\"capacity\": 8}, \"consumption\": 1}],"
    " \"stations\": [{\"id\": \"plug\", \"location\": \"b\", \"power\": 10}],"
    " \"customers\": [{\"id\": \"A\", \"location\": \"b\"}, {\"id\": \"B\", \"location\": \"a\"}]}";

static Message sample(MessageType type) {
    static int sites[] = {3, 1, 0, 2, 4};
    static Tour tour = {sites, COUNT_OF(sites)};
    static Tours parent = {&tour, 1};
    static double worth = 10;
    static OperatorCounts counts = {"strings", 1, 2, 3};
    static JobStatus job = {"1", "day", "done", .has_plan = true};
    return (Message){.type = type,
                     .job = "1",
                     .token = "t",
                     .name = "w",
                     .code = "limit",
                     .text = "why",
                     .content = {PROBLEM, sizeof PROBLEM - 1},
                     .status = job,
                     .jobs = {&job, 1},
                     .seconds = 5,
                     .islands = 1,
                     .task = 1,
                     .assignment = {.strategy = "strings"},
                     .plan = {&tour, 1},
                     .parents = {&parent, 1},
                     .report = {1, .routes = {&tour, 1}, .worths = {&worth, 1}, .operators = {&counts, 1}}};
}

int fuzz_seed_count(void) { return MESSAGE_TYPES; }

void fuzz_seed(int index, Buffer *out) {
    Message message = sample(index);
    message_encode(&message, out);
}

static bool reads_back(void *context, const Peer *peer, const Message *message) {
    (void)context, (void)peer;
    Buffer encoded = {0};
    Message decoded;
    message_encode(message, &encoded);
    if (!message_decode(encoded.bytes, encoded.size, &decoded, &(Error){0}))
        abort();
    message_free(&decoded);
    buffer_free(&encoded);
    return true;
}

static bool start_no_merge(void *context, int64_t job, const Partition *partition) {
    (void)context, (void)job, (void)partition;
    return false;
}

static void receive(Coordinator *coordinator, Message *message, double now) {
    coordinator_receive(coordinator, &(Peer){.role = ROLE_ANY}, message, now);
    coordinator_tick(coordinator, now);
}

/* With epoch 0, the first task has the number 1. */
static void act_on(Message *message) {
    Error error = {0};
    Store *store = store_open(NULL, &error);
    Coordinator *coordinator = coordinator_new((Outlet){NULL, reads_back, start_no_merge}, store, 0, 0, &error);
    Message hello = sample(MESSAGE_HELLO), submit = sample(MESSAGE_SUBMIT), result = sample(MESSAGE_RESULT);
    submit.token = NULL;
    receive(coordinator, &hello, 0);
    receive(coordinator, &submit, 0);
    if (coordinator_overview(coordinator).busy_islands != 1)
        abort();
    receive(coordinator, message, 1);
    receive(coordinator, &result, 2);
    coordinator_free(coordinator);
    store_close(store);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Message message;
    if (message_decode(bytes, size, &message, &(Error){0})) {
        reads_back(NULL, NULL, &message);
        act_on(&message);
    }
    message_free(&message);
    return 0;
}
