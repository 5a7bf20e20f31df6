/* Prints a learnt model as a settings file, together with the settings that it started from. */
#ifndef MARCMEND_CALIBRATE_PROPOSAL_H
#define MARCMEND_CALIBRATE_PROPOSAL_H

#include "base/buffer.h"
#include "calibrate/model.h"

void proposal_print(const Model *model, Buffer *out);

#endif
