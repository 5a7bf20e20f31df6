/* What the readers of the text formats share: they hand over a record's parts, and any part that
 * could not stand in a MARC record makes the whole of it unreadable. */
#ifndef MARCMEND_MARC_INTAKE_H
#define MARCMEND_MARC_INTAKE_H

#include "base/finding.h"
#include "marc/builder.h"

enum { INDICATOR_LIMIT = 9 };

typedef struct {
    Builder builder;
    Buffer scratch;    /* for the reader's own use */
    Buffer attributes; /* kept with the record */
    Findings *findings;
    bool refused;
} Intake;

void intake_init(Intake *intake, Pool *pool);
void intake_start(Intake *intake, Findings *findings);

/* Reports the first fault of the record. */
PRINTF_LIKE(2) void intake_refuse(Intake *intake, const char *format, ...);

/* Notes markup that is not MARC and is left out. */
void intake_skip(Intake *intake, const char *what, Text name);

/* Notes a blank line, if more of the record follows it in `rest`. */
void intake_blank_line(Intake *intake, Text rest);

void intake_leader(Intake *intake, Text leader);
void intake_field(Intake *intake, Text tag);

/* The tag of the field that is open, for messages. */
const char *intake_tag(const Intake *intake);

/* 1 to 9 for "ind1" to "ind9"; else 0. */
size_t indicator_number(Text key);

/* Takes INDICATOR_LIMIT values, empty where absent. The first two are blank if absent. */
void intake_indicators(Intake *intake, const Text *indicators);

/* An empty code stands for a delimiter with nothing after it. */
void intake_subfield(Intake *intake, Text code);
void intake_text(Intake *intake, Text text);

/* What could be read, even of a refused record, since its id may be known. */
Record *intake_finish(Intake *intake);

/* Whether the text has a terminator or delimiter of ISO 2709 in it. */
bool has_separator(Text text);

void read_xml(Intake *intake, Text bytes);
void read_json(Intake *intake, Text bytes);
void read_line_format(Intake *intake, Text bytes);

#endif
