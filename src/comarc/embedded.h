/* The grammar of 481 and 482: a series of embedded fields, each opened by a $1. */
#ifndef MARCMEND_COMARC_EMBEDDED_H
#define MARCMEND_COMARC_EMBEDDED_H

#include "comarc/inspection.h"

/* For a COMARC record, call check_holdings first. */
void check_embedded(Inspection *inspection, size_t field);

#endif
