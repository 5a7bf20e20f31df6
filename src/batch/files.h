/* All the files of a run, which are put in place together or not at all. */
#ifndef MARCMEND_BATCH_FILES_H
#define MARCMEND_BATCH_FILES_H

#include "batch/output.h"
#include "batch/plan.h"

#include <pthread.h>

typedef struct {
    Pool pool;
    Output of[FILE_COUNT];
    bool wanted[FILE_COUNT]; /* has a resolved target */
    bool checked;            /* no two clash */
    uint64_t input_size;     /* 0 if it is not known */
    pthread_mutex_t mutex;   /* held while names on disk change */
} Files;

/* Works out the default names and refuses clashes. It opens nothing. */
bool files_plan(Files *files, const Plan *plan, Error *error);
bool files_open(Files *files, Error *error);

/* Puts them in place, but for the records if `with_output` is false. Rejects, and a log that was
 * not asked for, only if there is something in them. */
bool files_commit(Files *files, bool with_output, Error *error);

/* Removes the temporary files. For a thread that is about to end the process: the files stay
 * locked against all others. */
void files_abandon(Files *files);
void files_close(Files *files);

/* Adds to the end of the log that is in place, after `opening` if it is new. Best effort. */
void files_append_to_log(const Files *files, Text opening, Text entry);

#endif
