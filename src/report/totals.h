/* The counts of a finished run, as JSON for scripts and in words for a person. */
#ifndef MARCMEND_REPORT_TOTALS_H
#define MARCMEND_REPORT_TOTALS_H

#include "engine/job.h"
#include "report/journal.h"

typedef struct {
    Task task;
    const char *const *inputs; /* their names as the log has them */
    size_t input_count;
    const Tally *tally;
    const Journal *journal;
    bool failed;      /* it has findings at or above --fail-on */
    bool output_kept; /* the records were not put in place */
} Totals;

void totals_add_json(Buffer *out, const Totals *totals);
void totals_add_text(Buffer *out, const Totals *totals);

/* Such as "3 errors and 1 warning". */
void totals_add_findings(Buffer *out, const Journal *journal);

/* Logs what only the counts can show: that the loan rules or the code may be wrong. */
void totals_note_doubts(Journal *journal, Task task, const Tally *tally);

#endif
