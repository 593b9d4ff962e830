/* Makes an instance of a problem on a thread of its own, since the worker must keep its lease meanwhile. */
#pragma once

#include "worker/instance.h"

typedef struct Loader Loader;

/* Takes over what the problem message points to. Raises the event `wake` when it is done. */
Loader *loader_start(Message *problem, int wake);
bool loader_is_done(const Loader *loader);

/* Waits for it, and frees it. NULL after adding to `error`. */
Instance *loader_finish(Loader *loader, Error *error);
