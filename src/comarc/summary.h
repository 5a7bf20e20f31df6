/* Reads and checks a record's 998s, whoever they belong to. */
#ifndef MARCMEND_COMARC_SUMMARY_H
#define MARCMEND_COMARC_SUMMARY_H

#include "comarc/inspection.h"

/* Adds the 998 at `field` to the inspection. */
void summary_read(Inspection *inspection, size_t field);
void check_summaries(Inspection *inspection);

#endif
