/* Writes jobs to the store, and reads them back. */
#pragma once

#include "coordinator/lifecycle/job.h"
#include "coordinator/storage/store.h"

/* Which of a job's large contents are written. */
typedef struct {
    bool population, routes;
} Bulk;

/* These three stand within a transaction. The first gives the record its number. */
void archive_add(Store *store, Record *record, const Message *submit);
void archive_write_record(Store *store, const Record *record);
/* Of a job that is awake: its record, its islands, its best plan if that has changed, and the bulk. */
void archive_write_job(Store *store, const Job *job, Bulk bulk);
/* Tells the job that the transaction has been committed. */
void archive_confirm(Job *job, Bulk bulk);

/* The record's texts are to be freed even after a failure. */
bool archive_read_record(int64_t number, Bytes bytes, Record *record, Error *error);
/* To be given back to the job's cache. */
const Problem *archive_borrow_problem(Store *store, const Job *job, Error *error);
/* Wakes a shelved job with its problem, its islands and its best plan, which is checked again. */
bool archive_read_job(Store *store, Job *job, Error *error);
/* Then its population and its routes, checked likewise. They are only a help, so what cannot be read is left out. */
void archive_read_bulk(Store *store, Job *job);
