/* Writes a record in any format, whole or not at all. One writer per thread. */
#ifndef MARCMEND_MARC_WRITER_H
#define MARCMEND_MARC_WRITER_H

#include "marc/decoder.h"
#include "marc/format.h"
#include "marc/intake.h"

typedef struct {
    Decoder yaz;     /* its handle feeds YAZ's XML, JSON and line writers */
    Builder adapted; /* the record as those formats can show it */
    Intake reread;
    Findings unheard;
} Writer;

typedef struct {
    Format format;
    bool keep_leader; /* leave its lengths as they were read; not for ISO 2709 */
    bool omit_leader; /* for XML that came without one */
    bool marc8;       /* the text is MARC-8, which .mrk spells out */
} Target;

void writer_init(Writer *writer, Pool *pool);

/* Appends the format's separator and the record, whose text must be UTF-8 for XML and JSON.
 * If the format cannot hold it, appends nothing, reports why and returns false. */
bool writer_write(Writer *writer, const Record *record, Target target, Buffer *out,
                  Findings *findings);

#endif
