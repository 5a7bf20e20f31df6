/* The files that the build puts into the program: those of rules/, and the report's style. */
#ifndef MARCMEND_RULES_EMBEDDED_H
#define MARCMEND_RULES_EMBEDDED_H

#include "base/text.h"

extern const Text EMBEDDED_AVAILABILITY_TSV;
extern const Text EMBEDDED_LOAN_MODES_TSV;
extern const Text EMBEDDED_HOLDINGS_CODES_TSV;
extern const Text EMBEDDED_COMARC_JSON;
extern const Text EMBEDDED_UNIMARC_JSON;
extern const Text EMBEDDED_PAGE_CSS;

#endif
