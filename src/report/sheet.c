#include "report/sheet.h"

#include "report/prose.h"

#include <stdio.h>

void sheet_heading(Sheet *sheet, const char *heading)
{
    buffer_printf(sheet->out, "\n%s\n", heading);
}

void sheet_flush(Sheet *sheet, const char *label)
{
    char lead[48];
    (void)snprintf(lead, sizeof lead, "  %-17s ", label);
    if (sheet->line.length > 0)
        add_wrapped(sheet->out, lead, buffer_text(&sheet->line));
    sheet->line.length = 0;
}

void sheet_line(Sheet *sheet, const char *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&sheet->line, format, arguments);
    va_end(arguments);
    sheet_flush(sheet, label);
}
