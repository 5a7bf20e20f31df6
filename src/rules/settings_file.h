/* Reads the settings file, an INI file, with inih. */
#ifndef MARCMEND_RULES_SETTINGS_FILE_H
#define MARCMEND_RULES_SETTINGS_FILE_H

#include "rules/document.h"
#include "rules/settings.h"

/* Errors name the file and the line. */
bool settings_read(Settings *settings, const char *path, Error *error);
bool settings_parse(Settings *settings, const Document *document, Error *error);

#endif
