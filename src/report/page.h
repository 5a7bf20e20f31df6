/* The report for cataloguers: one HTML page that needs nothing else. */
#ifndef MARCMEND_REPORT_PAGE_H
#define MARCMEND_REPORT_PAGE_H

#include "report/totals.h"

/* The journal must have had a digest. */
void page_write(Buffer *out, const Totals *totals);

#endif
