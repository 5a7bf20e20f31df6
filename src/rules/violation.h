/* Puts a violation of an Avram rule into words. */
#ifndef MARCMEND_RULES_VIOLATION_H
#define MARCMEND_RULES_VIOLATION_H

#include "base/finding.h"
#include "rules/validator.h"

/* `message` is working memory. */
void violation_report(const Violation *violation, Buffer *message, Findings *findings);

#endif
