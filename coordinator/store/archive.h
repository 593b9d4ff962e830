/* A job as the store holds it: MessagePack maps, to which a later version may add keys. */
#pragma once

#include "coordinator/job.h"
#include "coordinator/store/store.h"

/* These three stand within a transaction. The first gives the record its number. */
void archive_add(Store *store, Record *record, const Message *submit);
void archive_write_record(Store *store, const Record *record);
/* Of a job that is awake: all that has changed, and its route pool if `with_pool`. */
void archive_write_job(Store *store, const Job *job, bool with_pool);
/* Tells the job that the transaction has been committed. */
void archive_confirm(Job *job, bool with_pool);

/* The record's texts are to be freed even after a failure. */
bool archive_read_record(int64_t number, Bytes bytes, Record *record, Error *error);
/* To be given back to the job's cache. */
const Problem *archive_borrow_problem(Store *store, const Job *job, Error *error);
/* Wakes a shelved job with its problem, its islands and its elite plans, each of which is checked again. */
bool archive_read_job(Store *store, Job *job, Error *error);
/* The pool is only a help, so one that cannot be read is left empty. */
void archive_read_pool(Store *store, Job *job);
