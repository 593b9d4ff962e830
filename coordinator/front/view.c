#include "coordinator/front/view.h"

#include "common/formats/plan_file.h"
#include "common/report/report.h"
#include "coordinator/storage/archive.h"
#include "coordinator/storage/persistence.h"

/* Everyone else waits while a view is made. */
enum { MOST_VIEWED_CUSTOMERS = 100000, MOST_VIEWED_BYTES = 400 * 1024 * 1024 };

static bool write_view(Coordinator *coordinator, Job *job, const Problem *problem, Buffer *out, Error *error) {
    Buffer text = {0};
    Plan plan = {0};
    Arena arena = {0};
    bool ok = persistence_read_plan(coordinator, job, &text, error) &&
              (text.size || FAIL(error, "job %s has no plan yet", job->record.id)) &&
              plan_parse_valid(text.bytes, "its plan", problem, &plan, error);
    if (ok)
        report_write_view(&(PlanReport){problem, &plan, plan_parse_search(text.bytes, &arena)}, out);
    arena_free(&arena);
    plan_free(&plan);
    buffer_free(&text);
    return ok;
}

bool coordinator_view(Coordinator *coordinator, const char *id, Buffer *out, Error *error) {
    Job *job = registry_find_job(coordinator, id);
    if (!job)
        return FAIL(error, "there is no such job; /jobs lists them");
    const Problem *problem =
        job->record.memory <= MOST_VIEWED_BYTES ? archive_borrow_problem(coordinator->store, job, error) : NULL;
    bool ok = problem && problem->customer_count <= MOST_VIEWED_CUSTOMERS &&
              write_view(coordinator, job, problem, out, error);
    if (!ok && !error->count)
        error_add(error, "job %s is too large to be shown here; write its plan with: ampelago result %s -o plan.html",
                  job->record.id, job->record.id);
    problem_cache_give_back(job->cache, problem);
    return ok;
}
