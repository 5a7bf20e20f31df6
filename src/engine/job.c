#include "engine/job.h"

void results_init(Results *results, Pool *pool)
{
    *results = (Results){.output.pool = pool, .rejects.pool = pool, .findings.text.pool = pool};
}

void results_clear(Results *results)
{
    results->output.length = results->rejects.length = 0;
    findings_clear(&results->findings);
    results->tally = (Tally){0};
    results->enough = false;
}

void tally_add(Tally *sum, const Tally *more)
{
    sum->read += more->read;
    sum->written += more->written;
    sum->rejected += more->rejected;
    sum->changed += more->changed;
    sum->unclaimed += more->unclaimed;
    sum->matched += more->matched;
    sum->unmatched += more->unmatched;
    sum->values += more->values;
    sum->values_changed += more->values_changed;
    for (size_t i = 0; i < PROFILE_COUNT; i++)
        sum->profiles[i] += more->profiles[i];
    for (size_t i = 0; i < LABEL_COUNT; i++) {
        sum->labels_before[i] += more->labels_before[i];
        sum->labels_after[i] += more->labels_after[i];
    }
}
