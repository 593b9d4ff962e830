#include <stdlib.h>

#include "common/base/random.h"
#include "common/base/text.h"
#include "coordinator/state.h"

static Handler *const HANDLERS[MESSAGE_TYPES] = {
    [MESSAGE_SUBMIT] = on_submit, [MESSAGE_STATUS] = on_status,   [MESSAGE_FINISH] = on_finish,
    [MESSAGE_RESULT] = on_result, [MESSAGE_FETCH] = on_fetch,     [MESSAGE_HELLO] = on_hello,
    [MESSAGE_REPORT] = on_report, [MESSAGE_GOODBYE] = on_goodbye,
};

Coordinator *coordinator_new(Outlet outlet, uint64_t epoch) {
    Coordinator *coordinator = allocate(1, sizeof *coordinator);
    coordinator->outlet = outlet;
    coordinator->last_task = (int64_t)(scramble(epoch) >> 12);
    return coordinator;
}

void coordinator_free(Coordinator *coordinator) {
    if (!coordinator)
        return;
    for (int j = 0; j < coordinator->job_count; j++)
        job_free(coordinator->jobs[j]);
    for (int m = 0; m < coordinator->member_count; m++)
        free(coordinator->members[m]);
    free(coordinator->jobs);
    free(coordinator->members);
    free(coordinator);
}

/* A job's time counts only while it has islands. */
static void pass_time(Coordinator *coordinator, double now) {
    for (int j = 0; j < coordinator->job_count; j++)
        if (coordinator->jobs[j]->state == JOB_RUNNING)
            coordinator->jobs[j]->seconds += now - coordinator->now;
    coordinator->now = now;
}

void reply_error(const Coordinator *coordinator, const Peer *peer, const Message *request, const char *code,
                 const char *text) {
    coordinator_send(coordinator, peer,
                     &(Message){.type = MESSAGE_ERROR, .request = request->request, .code = code, .text = text});
}

void coordinator_receive(Coordinator *coordinator, const Peer *peer, Message *message, double now) {
    pass_time(coordinator, now);
    if (HANDLERS[message->type])
        HANDLERS[message->type](coordinator, peer, message);
    else if (message->type != MESSAGE_ERROR) /* answering an error with an error could go on for ever */
        reply_error(coordinator, peer, message, ERROR_MALFORMED,
                    phrase("a coordinator takes no \"%s\" message", message_name(message->type)).text);
}

void coordinator_refuse(Coordinator *coordinator, const Peer *peer, const Message *message, const Error *error) {
    reply_error(coordinator, peer, message, message->version == PROTOCOL_VERSION ? ERROR_MALFORMED : ERROR_VERSION,
                error->text);
}

void coordinator_merged(Coordinator *coordinator, const int *columns, int count, double now) {
    pass_time(coordinator, now);
    merging_answer(coordinator, columns, count);
}

double coordinator_tick(Coordinator *coordinator, double now) {
    double wait = HELLO_SECONDS;
    pass_time(coordinator, now);
    members_expire(coordinator);
    for (int j = 0; j < coordinator->job_count; j++)
        if (!job_is_over(coordinator->jobs[j]))
            rounds_advance(coordinator, coordinator->jobs[j]);
    members_deal(coordinator);
    for (int j = 0; j < coordinator->job_count; j++)
        if (coordinator->jobs[j]->state == JOB_RUNNING)
            wait = min(wait, rounds_advance(coordinator, coordinator->jobs[j]));
    return now + wait;
}
