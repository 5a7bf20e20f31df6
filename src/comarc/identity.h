/* What a record is: its id, its kind, and whose rules apply to it. */
#ifndef MARCMEND_COMARC_IDENTITY_H
#define MARCMEND_COMARC_IDENTITY_H

#include "base/finding.h"
#include "marc/record.h"

typedef struct {
    Text id;         /* 000$x, else a plain 001; may be empty */
    char kind[2];    /* type and bibliographic level */
    char status;     /* from 001$a only; else NUL */
    bool subfielded; /* 000 or 001 has subfields, as only COMARC's have */
} Identity;

Identity identify(const Record *record);

/* Writes a UNIMARC leader from 001. Without that it makes one up, and warns. */
void make_comarc_leader(Record *record, Findings *findings);

#endif
