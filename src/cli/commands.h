/* The commands, each in a file of its own. If one sets `error`, that decides the exit status. */
#ifndef MARCMEND_CLI_COMMANDS_H
#define MARCMEND_CLI_COMMANDS_H

#include "cli/setup.h"

Status command_fix(const Arguments *arguments, Error *error);
Status command_check(const Arguments *arguments, Error *error);
Status command_explain(const Arguments *arguments, Error *error);
Status command_holdings(const Arguments *arguments, Error *error);
Status command_calibrate(const Arguments *arguments, Error *error);
Status command_codes(const Arguments *arguments, Error *error);

#endif
