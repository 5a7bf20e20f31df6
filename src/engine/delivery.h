/* Makes the record that goes out: edited, recoded and in the output format. One per thread. */
#ifndef MARCMEND_ENGINE_DELIVERY_H
#define MARCMEND_ENGINE_DELIVERY_H

#include "engine/decoding.h"
#include "engine/job.h"
#include "engine/locate.h"
#include "marc/writer.h"

typedef struct {
    const Job *job;
    Converters *converters;
    Locator *locator;
    Writer writer;
    Edits edits;
    Builder spliced;
    Builder encoded;
} Delivery;

void delivery_init(Delivery *delivery, Pool *pool, const Job *job, Converters *converters,
                   Locator *locator);

/* Appends the record to the output, with `edits` unless that is NULL. If it cannot be written
 * whole, appends nothing, reports why and returns false. */
bool deliver(Delivery *delivery, const Route *route, const Decoding *decoding, const Edits *edits,
             Results *results);

#endif
