/* A handler for each message that a coordinator takes. */
#pragma once

#include "coordinator/lifecycle/registry.h"

typedef void Handler(Coordinator *coordinator, const Peer *peer, Message *message);

/* In client_requests.c. */
Handler on_submit, on_status, on_finish, on_cancel, on_extend, on_forget, on_result, on_fetch, on_jobs, on_workers;
/* In worker_requests.c. */
Handler on_hello, on_report, on_refuse, on_goodbye;

static inline void reply_error(const Coordinator *coordinator, const Peer *peer, const Message *request,
                               const char *code, const char *text) {
    registry_send(coordinator, peer,
                  &(Message){.type = MESSAGE_ERROR, .request = request->request, .code = code, .text = text});
}
