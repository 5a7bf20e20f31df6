/* How far a run has got, shown on standard error. */
#ifndef MARCMEND_BATCH_PROGRESS_H
#define MARCMEND_BATCH_PROGRESS_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum { PROGRESS_NONE, PROGRESS_BAR, PROGRESS_LINES } ProgressStyle;

typedef struct {
    ProgressStyle style;
    uint64_t total; /* bytes; 0 if it is not known */
    double started;
    double due; /* when to show it next */
    bool bar_shown;
    _Atomic uint64_t records;
    _Atomic uint64_t bytes;
} Progress;

/* Without `asked`, it shows a bar only on a terminal, and only once the run proves long. */
void progress_start(Progress *progress, uint64_t total, bool asked, bool allowed);
void progress_update(Progress *progress, uint64_t records, uint64_t bytes);

/* Takes the bar off the screen before something else is written there. */
void progress_hide(Progress *progress);

/* Prints one line now. Any thread may call it. */
void progress_report(const Progress *progress);

#endif
