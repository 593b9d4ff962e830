/* Why customers are left out. */
#pragma once

#include "common/model/plan.h"
#include "common/route/network.h"

/* For each site of a customer, the proven reason why no plan can use it, or REASON_NO_ROOM. The caller frees it. */
Reason *diagnose_sites(const Network *network);

/* The same for each customer, over all its sites. */
Reason *diagnose_customers(const Network *network);

/* What has been proven about a problem's customers so far. A zeroed diagnosis is empty. */
typedef struct {
    Reason *proven;
    bool *known;
} Diagnosis;

void diagnosis_free(Diagnosis *diagnosis);

/* Gives each unassigned customer of a valid plan its code and a sentence that says what would help. */
void diagnose_plan(const Network *network, Diagnosis *diagnosis, Plan *plan);

/* The same for a single plan, where no proof is worth keeping. */
void diagnose_plan_once(const Network *network, Plan *plan);
