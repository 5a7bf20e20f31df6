/* The findings of a run, in input order: drops the ignored, folds floods, counts and formats. */
#ifndef MARCMEND_REPORT_JOURNAL_H
#define MARCMEND_REPORT_JOURNAL_H

#include "base/dictionary.h"
#include "report/digest.h"
#include "rules/settings.h"

typedef struct {
    const Settings *settings;
    LogFormat format;
    Level least; /* findings below it are counted, but not formatted */
    bool colour;
    bool all_warnings;
    bool only_trace; /* rejected records are kept nowhere, so their errors cannot be ignored */
    bool (*keeps)(const Finding *finding); /* may be NULL */
    Digest *digest;                        /* may be NULL */
} JournalOptions;

typedef struct {
    JournalOptions options;
    Buffer text; /* for the caller to write out and empty */
    uint64_t codes[CODE_COUNT];
    uint64_t levels[LEVEL_COUNT];
    const char *file;
    bool said[CODE_COUNT];
    Dictionary repeats; /* code and tag, to how often they came in this file */
    Findings own;
} Journal;

void journal_init(Journal *journal, Pool *pool, JournalOptions options);

/* Ends the file before, and starts this one; NULL for findings about the whole run. */
void journal_start_file(Journal *journal, const char *file);
void journal_add(Journal *journal, const Findings *findings);
PRINTF_LIKE(3) void journal_note(Journal *journal, Code code, const char *format, ...);

/* How many findings are at `level` or above. */
uint64_t journal_count(const Journal *journal, Level level);

#endif
