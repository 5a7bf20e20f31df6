/* Brings 998$c into line with the holdings, where that takes no guess. */
#ifndef MARCMEND_COMARC_UPDATE_H
#define MARCMEND_COMARC_UPDATE_H

#include "comarc/inspection.h"

/* Needs the copies classified. Fills the inspection's outcomes, and adds edits and findings. */
void update_summaries(Inspection *inspection);

#endif
