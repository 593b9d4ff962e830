#include "cli/progress.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/summary.h"
#include "common/base/clock.h"
#include "common/base/numeric.h"

#define CLEAR_LINE "\r\033[K"

Progress progress_begin(const Problem *problem) {
    const char *terminal = getenv("TERM");
    bool live = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    return (Progress){.problem = problem, .live = live, .began = clock_now(), .next_line = live ? 0 : 1};
}

static Phrase describe(const Progress *progress, const JobStatus *status) {
    if (status->reason)
        return printable(status->reason);
    if (status_state(status) == JOB_QUEUED)
        return phrase("job %s is queued, waiting for a worker with free islands", printable(status->id).text);
    Phrase time = status->time > 0 ? phrase("%s left", format_duration(max(0, status->time - status->seconds)).text)
                                   : format_duration(status->seconds);
    if (!status->has_plan)
        return phrase("%s | building a first plan", time.text);
    return phrase("%s | %s | %s iterations/s", time.text, summary_score(progress->problem, &status->totals).text,
                  summary_count(progress->rate).text);
}

/* A line that wraps cannot be redrawn. */
static int terminal_width(void) {
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
}

static void clear(Progress *progress) {
    if (progress->live && progress->shown)
        fputs(CLEAR_LINE, stderr);
    progress->shown = false;
}

void progress_show(void *context, const JobStatus *status) {
    Progress *progress = context;
    if (status_state(status) >= JOB_DONE) {
        clear(progress);
        return;
    }
    double elapsed = clock_now() - progress->began;
    /* Islands report a round at a time, so the rate is taken over several. */
    if (status->iterations > progress->iterations && status->seconds > 0) {
        double span = status->seconds - progress->counted_at;
        bool settled = span > clamp(status->seconds / 4, 1, 20);
        if (settled || progress->counted_at == 0)
            progress->rate = (double)(status->iterations - progress->iterations) / span;
        progress->iterations = settled ? status->iterations : progress->iterations;
        progress->counted_at = settled ? status->seconds : progress->counted_at;
    }
    if (elapsed < progress->next_line)
        return;
    if (progress->live)
        fprintf(stderr, CLEAR_LINE "%.*s", terminal_width() - 1, describe(progress, status).text);
    else
        fprintf(stderr, "%s\n", describe(progress, status).text);
    progress->shown = true;
    progress->next_line = elapsed + (progress->live ? 0.1 : clamp(elapsed / 2, 2, 300));
}

Phrase progress_news(const JobStatus *status) {
    Phrase plan = status->has_plan ? summary_score(NULL, &status->totals) : phrase("no plan");
    return printable(phrase("%-9s  %s%s%s", status->state, plan.text, status->reason ? "; " : "",
                            status->reason ? status->reason : "")
                         .text);
}
