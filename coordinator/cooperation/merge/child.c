#include "coordinator/cooperation/merge/child.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/base/memory.h"

static int spawn(MergeChild *child, char *path, int input, int output) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    int failure = posix_spawn(&child->pid, path, &actions, NULL, (char *[]){path, NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

bool child_start(MergeChild *child, const Partition *partition, double now, Error *error) {
    char own[PATH_MAX] = "", path[2 * PATH_MAX];
    if (readlink("/proc/self/exe", own, sizeof own - 1) < 0)
        return FAIL(error, "cannot find the merge program: %s; mount /proc", strerror(errno));
    snprintf(path, sizeof path, "%s/%s", dirname(own), MERGE_PROGRAM);
    /* A file in memory, unlike a pipe, takes the whole problem without blocking. */
    FILE *input = fdopen(memfd_create("partition", MFD_CLOEXEC), "w+");
    int ends[2] = {-1, -1};
    bool ready =
        input && partition_write(partition, input) && fseek(input, 0, SEEK_SET) == 0 && pipe2(ends, O_CLOEXEC) == 0;
    int failure = ready ? spawn(child, path, fileno(input), ends[1]) : errno;
    if (input)
        fclose(input);
    if (ready)
        close(ends[1]);
    if (!ready || failure) {
        if (ready)
            close(ends[0]);
        child->pid = 0;
        return FAIL(error, "cannot run %s: %s; routes are not merged until Ampelago is installed in full", path,
                    strerror(failure));
    }
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    child->output = ends[0];
    child->deadline = now + partition->seconds;
    return true;
}

bool child_poll(MergeChild *child, double now) {
    char chunk[4096];
    ssize_t size;
    while ((size = read(child->output, chunk, sizeof chunk)) > 0)
        buffer_append(&child->answers, chunk, (size_t)size);
    return size == 0 || now >= child->deadline;
}

static void read_answer(const char *line, MergeAnswer *answer) {
    char *next;
    answer->work = (double)strtol(line, &next, 10);
    for (const char *at = next;; at = next) {
        long column = strtol(at, &next, 10);
        if (next == at)
            return;
        *APPEND(answer->columns, answer->count) = (int)column;
    }
}

static double in_seconds(struct timeval time) { return (double)time.tv_sec + 1e-6 * (double)time.tv_usec; }

MergeAnswer child_finish(MergeChild *child) {
    struct rusage usage = {0};
    if (!child->pid)
        return (MergeAnswer){0};
    kill(child->pid, SIGKILL);
    while (wait4(child->pid, NULL, 0, &usage) < 0 && errno == EINTR)
        continue;
    child_poll(child, 0);
    close(child->output);
    MergeAnswer answer = {.seconds = in_seconds(usage.ru_utime) + in_seconds(usage.ru_stime)};
    /* What follows the last newline was cut off by the kill. */
    char *end = child->answers.size ? strrchr(child->answers.bytes, '\n') : NULL;
    if (end) {
        *end = '\0';
        const char *newline = strrchr(child->answers.bytes, '\n');
        read_answer(newline ? newline + 1 : child->answers.bytes, &answer);
    }
    buffer_free(&child->answers);
    child->pid = 0;
    return answer;
}
