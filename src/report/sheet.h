/* Labelled lines of text, wrapped to 80 columns. */
#ifndef MARCMEND_REPORT_SHEET_H
#define MARCMEND_REPORT_SHEET_H

#include "base/buffer.h"

typedef struct {
    Buffer *out;
    Buffer line; /* append to this, then call sheet_flush */
} Sheet;

void sheet_heading(Sheet *sheet, const char *heading);

/* Writes the line after `label`, which may be empty. Does nothing if the line is empty. */
void sheet_flush(Sheet *sheet, const char *label);

/* Appends, then flushes. */
PRINTF_LIKE(3) void sheet_line(Sheet *sheet, const char *label, const char *format, ...);

#endif
