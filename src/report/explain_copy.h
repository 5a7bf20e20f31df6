/* The part of an explanation that is about one 996 or 997. */
#ifndef MARCMEND_REPORT_EXPLAIN_COPY_H
#define MARCMEND_REPORT_EXPLAIN_COPY_H

#include "comarc/inspection.h"
#include "report/sheet.h"

void explain_copy(Sheet *sheet, Inspection *inspection, const Copy *copy, bool internal_notes);

#endif
