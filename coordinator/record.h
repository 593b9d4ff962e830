/* What the coordinator knows of every job, also of one whose problem and plans are only in the store. */
#pragma once

#include "proto/message.h"

typedef struct {
    int64_t number;
    char id[24];
    const char *name, *token, *reason;
    JobState state;
    int64_t digest, submitted;
    int64_t memory; /* about how many bytes it takes to hold and read the problem */
    int revision;   /* of the protocol, that a worker needs to read the problem */
    Settings settings;

    /* The job's own clock runs only while it has islands. */
    double seconds;
    double renewed_at; /* when its present budget began */
    double extension;  /* the seconds that follow that budget */
    struct {
        int64_t *items;
        int count;
    } extensions; /* hashes of the latest requests' tokens */

    int crashes; /* workers that were lost while they ran it */
    double crashed_at;

    /* As last saved. Clients see these, and so never a plan that a crash could take back. */
    bool has_plan;
    Score totals;
    int64_t iterations;

    Arena texts;
} Record;

/* Of a submit message whose problem has been read. */
Record record_new(const Message *submit, const Problem *problem, int64_t date);
void record_set_number(Record *record, int64_t number);

/* The seconds that it may take in all, or 0 if other limits decide. */
double record_time(const Record *record);

/* The seconds over which its present budget is planned. INFINITY if only iterations limit it. */
double record_horizon(const Record *record);

bool record_has_extension(const Record *record, const char *token);
/* Adds the seconds, and queues a job that has ended. `assigned` is whether islands hold its present budget. */
void record_extend(Record *record, double seconds, const char *token, bool assigned);
/* Makes the extension the job's budget. */
void record_renew(Record *record);
