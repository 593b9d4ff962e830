#include "common/base/process.h"

#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "common/base/file.h"
#include "common/base/numeric.h"
#include "common/base/text.h"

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

/* A control group's (v2) file holds "max 100000" for no quota, or "150000 100000" for one and a half cores. */
static int group_quota(const char *group) {
    char line[64] = "";
    FILE *file = fopen(path_join(path_join("/sys/fs/cgroup", group).text, "cpu.max").text, "re");
    if (!file)
        return CPU_SETSIZE;
    char *period_text = fgets(line, sizeof line, file);
    fclose(file);
    const char *quota_text = strsep(&period_text, " ");
    long long quota, period;
    bool limited = period_text && parse_integer(quota_text, &quota) &&
                   parse_integer(strsep(&period_text, "\n"), &period) && period > 0;
    return limited ? (int)((quota + period - 1) / period) : CPU_SETSIZE;
}

/* The least quota of this process's group and those above it. */
static int quota_cores(void) {
    char line[PATH_MAX];
    int cores = group_quota("");
    FILE *file = fopen("/proc/self/cgroup", "re");
    while (file && fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        for (char *slash; strncmp(line, "0::/", 4) == 0 && (slash = strrchr(line, '/')); *slash = '\0')
            cores = imin(cores, group_quota(line + 4));
    }
    if (file)
        fclose(file);
    return cores;
}

int usable_cores(void) {
    cpu_set_t cores;
    int count =
        sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : (int)sysconf(_SC_NPROCESSORS_ONLN);
    return imax(1, imin(count, quota_cores()));
}
