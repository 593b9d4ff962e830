/* The jobs on disk, in SQLite. Each has a small record, and larger blobs that are read only when they are needed. */
#pragma once

#include "proto/message.h"

typedef enum {
    BLOB_PROBLEM, /* as it was submitted */
    BLOB_SEARCH,
    BLOB_BEST,
    BLOB_ROUTES,
    BLOB_PLAN,    /* the plan file, from when the job last ended */
    BLOB_INITIAL, /* the plan file that it was submitted with */
    BLOB_POPULATION,
} Blob;

typedef struct Store Store;

/* Makes the folder if need be, and locks it against a second coordinator. With NULL the store is in memory. */
Store *store_open(const char *folder, Error *error);
void store_close(Store *store);

/* In the order of their numbers. */
bool store_read_records(Store *store, void (*take)(void *context, int64_t job, Bytes record), void *context,
                        Error *error);
/* Adds nothing to `content` if the job has no such blob. */
bool store_read_blob(Store *store, int64_t job, Blob blob, Buffer *content, Error *error);
/* The same from the slice's offset on, and no more than its `most` unless that is 0. Sets its `whole_size`. */
bool store_read_slice(Store *store, int64_t job, Blob blob, Slice *slice, Buffer *content, Error *error);

/* Changes stand between a begin and a commit. They reach the disk together or not at all, and only the commit
 * tells which. */
void store_begin(Store *store);
bool store_commit(Store *store, Error *error);

/* Returns the job's number, which no other job has had. */
int64_t store_add_job(Store *store, Bytes record);
void store_write_record(Store *store, int64_t job, Bytes record);
void store_write_blob(Store *store, int64_t job, Blob blob, Bytes content);

/* A transaction of its own, which also works on a full disk. The room goes back to the file system, if `shrink`. */
bool store_remove_job(Store *store, int64_t job, bool shrink, Error *error);
