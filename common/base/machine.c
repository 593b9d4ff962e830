#include "common/base/machine.h"

#include <malloc.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/base/file.h"
#include "common/base/numeric.h"

#define MEGABYTE 1e6
#define KIBIBYTE 1024.0
/* So little is not worth asking for. */
#define SMALL_CHANGE (16 * MEGABYTE)

/* The number in that column of the first line that starts with `label`. NaN if there is none. */
static double read_figure(const char *path, const char *label, int column) {
    char line[256];
    double figure = NAN;
    FILE *file = fopen(path, "re");
    while (file && fgets(line, sizeof line, file)) {
        if (strncmp(line, label, strlen(label)) != 0)
            continue;
        char *rest = line + strlen(label), *end;
        for (; column >= 0; column--, rest = end) {
            figure = strtod(rest, &end);
            figure = end == rest ? NAN : figure;
        }
        break;
    }
    if (file)
        fclose(file);
    return figure;
}

static double group_figure(const char *group, const char *name, const char *label, int column) {
    return read_figure(path_join(path_join("/sys/fs/cgroup", group).text, name).text, label, column);
}

/* The file holds "max 100000" for no quota, or "150000 100000" for one and a half cores. */
static double group_cores(const char *group) {
    return ceil(group_figure(group, "cpu.max", "", 0) / group_figure(group, "cpu.max", "", 1));
}

/* The kernel takes back cached files when it needs the room, so they do not count. */
static double group_memory(const char *group) {
    return group_figure(group, "memory.max", "", 0) - group_figure(group, "memory.stat", "anon ", 0);
}

/* The least allowance of this process's control group (version 2) and those above it. */
static double least_of_groups(double (*allowance)(const char *group)) {
    char line[PATH_MAX];
    double least = fmin(INFINITY, allowance(""));
    FILE *file = fopen("/proc/self/cgroup", "re");
    while (file && fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        for (char *slash; strncmp(line, "0::/", 4) == 0 && (slash = strrchr(line, '/')); *slash = '\0')
            least = fmin(least, allowance(line + 4));
    }
    if (file)
        fclose(file);
    return least;
}

int usable_cores(void) {
    cpu_set_t cores;
    int count =
        sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : (int)sysconf(_SC_NPROCESSORS_ONLN);
    return (int)max(1, min(count, least_of_groups(group_cores)));
}

static double free_memory(void) {
    struct rlimit limit;
    double room = fmin(least_of_groups(group_memory), KIBIBYTE * read_figure("/proc/meminfo", "MemAvailable:", 0));
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        room = fmin(room, (double)limit.rlim_cur - KIBIBYTE * read_figure("/proc/self/status", "VmSize:", 0));
    return max(0, room);
}

bool memory_suffices(double bytes, const char *subject, const char *fix, Error *error) {
    if (bytes < SMALL_CHANGE || bytes <= free_memory())
        return true;
    malloc_trim(0);
    double room = free_memory();
    return bytes <= room || FAIL(error, "%s needs about %.0f MB of memory, and %.0f MB are free; %s", subject,
                                 bytes / MEGABYTE, room / MEGABYTE, fix);
}
