/* The first few findings of each kind, kept as HTML for the report. Its size has a bound. */
#ifndef MARCMEND_REPORT_DIGEST_H
#define MARCMEND_REPORT_DIGEST_H

#include "report/log.h"

enum { DIGEST_EXAMPLES = 5, DIGEST_CHANGES = 100 };

typedef struct {
    Buffer examples[CODE_COUNT]; /* list items */
    size_t example_counts[CODE_COUNT];
    Buffer changes; /* table rows */
    uint64_t change_count;
} Digest;

void digest_init(Digest *digest, Pool *pool);
void digest_add(Digest *digest, LogEntry entry);

#endif
