/* Warns about fields that ISO 2709 can carry but that other programs are likely to misread. */
#ifndef MARCMEND_MARC_STRUCTURE_H
#define MARCMEND_MARC_STRUCTURE_H

#include "base/finding.h"
#include "marc/record.h"
#include "marc/survey.h"

void structure_check(const Record *record, Survey survey, Findings *findings);

#endif
