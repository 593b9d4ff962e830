#include "coordinator/record.h"

#include <stdio.h>
#include <string.h>
#include <xxhash.h>

#include "common/base/text.h"
#include "common/formats/problem_file.h"

enum { REMEMBERED_EXTENSIONS = 32 };

Record record_new(const Message *submit, const Problem *problem, int64_t date) {
    Record record = {.digest = problem_digest(submit->content), .submitted = date};
    record.memory =
        (int64_t)submit->content.size + (int64_t)problem_reading_bytes(submit->content.bytes, submit->content.size);
    record.name = arena_copy(&record.texts, printable(problem->name).text);
    record.revision = problem->has_fleet_keys ? REVISION_FLEET_RULES : REVISION_FIRST;
    record.token = arena_copy(&record.texts, submit->token);
    record.settings = settings_copy(&submit->settings, &record.texts);
    record.settings.budget = budget_or_default(submit->settings.budget);
    return record;
}

void record_set_number(Record *record, int64_t number) {
    record->number = number;
    snprintf(record->id, sizeof record->id, "%lld", (long long)number);
}

double record_time(const Record *record) {
    return record->settings.budget.seconds > 0 ? record->settings.budget.seconds + record->extension : 0;
}

double record_horizon(const Record *record) {
    const Budget *budget = &record->settings.budget;
    return min(budget->seconds > 0 ? budget->seconds - record->renewed_at : INFINITY,
               budget->stall > 0 ? 2 * budget->stall : INFINITY);
}

static int64_t hash_of(const char *token) { return (int64_t)(XXH3_64bits(token, strlen(token)) >> 1); }

bool record_has_extension(const Record *record, const char *token) {
    for (int i = 0; token && i < record->extensions.count; i++)
        if (record->extensions.items[i] == hash_of(token))
            return true;
    return false;
}

/* The list is made anew, so that a copy of the record from before can undo the change. */
static void remember(Record *record, const char *token) {
    int count = imin(record->extensions.count + 1, REMEMBERED_EXTENSIONS);
    int64_t *items = arena_allocate(&record->texts, (size_t)count, sizeof *items);
    for (int i = 0; i < count; i++)
        items[i] = i ? record->extensions.items[i - 1] : hash_of(token);
    record->extensions.items = items;
    record->extensions.count = count;
}

void record_extend(Record *record, double seconds, const char *token, bool assigned) {
    if (token)
        remember(record, token);
    if (!assigned && record->state == JOB_QUEUED && record->settings.budget.seconds > 0 &&
        record->settings.budget.stall == 0 && !record->settings.budget.iterations)
        record->settings.budget.seconds += seconds;
    else
        record->extension += seconds;
    if (record->state >= JOB_DONE) {
        record_renew(record);
        record->reason = NULL;
        record->crashes = 0;
    }
}

void record_renew(Record *record) {
    record->settings.budget = (Budget){.seconds = record->seconds + record->extension};
    record->renewed_at = record->seconds;
    record->extension = 0;
    record->state = JOB_QUEUED;
}
