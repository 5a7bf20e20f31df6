/* Carries out a plan from first to last. */
#ifndef MARCMEND_BATCH_RUN_H
#define MARCMEND_BATCH_RUN_H

#include "batch/plan.h"
#include "batch/signals.h"

/* STATUS_DONE or STATUS_FINDINGS, unless it sets `error`, which the caller then reports. */
Status run_plan(const Plan *plan, Error *error);

#endif
