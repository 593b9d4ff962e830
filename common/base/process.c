#include "common/base/process.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/signalfd.h>
#include <unistd.h>

void error_print(const char *prefix, const Error *error) {
    for (const char *line = error->text; *line;) {
        int length = (int)strcspn(line, "\n");
        fprintf(stderr, "%s%.*s\n", prefix, length, line);
        line += length + (line[length] != '\0');
    }
}

int stop_signals_open(void) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    return signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
}

int event_open(void) { return eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK); }

void event_raise(int event) { eventfd_write(event, 1); }

void event_clear(int event) {
    struct signalfd_siginfo room;
    while (read(event, &room, sizeof room) > 0)
        continue;
}
