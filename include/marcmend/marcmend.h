/* libmarcmend: checks COMARC and UNIMARC records and recomputes 998$c. See marcmend(3).
 *
 * The library reports failures by return value and prints nothing. Strings are NUL-terminated and
 * belong to the handle that returned them. Settings may be shared between threads; any other handle
 * belongs to one thread at a time. Every _free function accepts NULL. */
#ifndef MARCMEND_MARCMEND_H
#define MARCMEND_MARCMEND_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define MARCMEND_API __attribute__((visibility("default")))
#else
#define MARCMEND_API
#endif

typedef struct marcmend_settings marcmend_settings;
typedef struct marcmend_processor marcmend_processor;
typedef struct marcmend_issues marcmend_issues;

typedef enum {
    MARCMEND_UNCHANGED = 0,
    MARCMEND_CHANGED = 1,  /* 998$c was changed, or a repair made */
    MARCMEND_REJECTED = 2, /* there is no output; a finding says why */
    MARCMEND_NO_MEMORY = 3 /* the processor is of no further use */
} marcmend_result;

/* The parts of a finding, as in the program's log. */
typedef enum {
    MARCMEND_LEVEL = 0,
    MARCMEND_CODE = 1,
    MARCMEND_MESSAGE = 2,
    MARCMEND_ID = 3,
    MARCMEND_TAG = 4,
    MARCMEND_OCCURRENCE = 5,
    MARCMEND_SUBFIELD = 6,
    MARCMEND_OLD = 7,
    MARCMEND_NEW = 8
} marcmend_part;

MARCMEND_API const char *marcmend_version(void);

/* Loads a settings file, or the defaults if `path` is NULL. On failure returns NULL, and puts the
 * reason into the `size` bytes at `error`, which may be NULL. */
MARCMEND_API marcmend_settings *marcmend_settings_load(const char *path, char *error, size_t size);
MARCMEND_API void marcmend_settings_free(marcmend_settings *settings);

/* NULL without memory. The settings must outlive it. Create the first before starting threads. */
MARCMEND_API marcmend_processor *marcmend_processor_new(const marcmend_settings *settings);
MARCMEND_API void marcmend_processor_free(marcmend_processor *processor);

/* Does to one ISO 2709 record what "marcmend fix" does. Its output and findings hold until the next
 * call. The calls on one processor are one run: without a library code, the first 998$b is taken
 * for the library's own. */
MARCMEND_API marcmend_result marcmend_process(marcmend_processor *processor, const void *record,
                                              size_t length);

/* The record to write, and its length; NULL and 0 if there is none. */
MARCMEND_API const void *marcmend_output(const marcmend_processor *processor, size_t *length);

MARCMEND_API size_t marcmend_finding_count(const marcmend_processor *processor);

/* One part of a finding, in UTF-8 and escaped as in the text log: "" if the finding lacks it, NULL
 * if there is no such finding or part. */
MARCMEND_API const char *marcmend_finding(const marcmend_processor *processor, size_t index,
                                          marcmend_part part);

/* Parses a 997$m in UTF-8. `binding` is the field's first indicator: '0', '1' or '2'. NULL without
 * memory; a faulty statement still gives a handle. */
MARCMEND_API marcmend_issues *marcmend_issues_parse(const char *statement, char binding);
MARCMEND_API void marcmend_issues_free(marcmend_issues *issues);

/* The diagnostic code of the first fault, or NULL if there is none. `message` and `position`, the
 * character counted from 1, are set unless they are NULL. */
MARCMEND_API const char *marcmend_issues_fault(const marcmend_issues *issues, const char **message,
                                               size_t *position);

/* The next loanable unit, valid until the next call; NULL after the last, or after a fault. */
MARCMEND_API const char *marcmend_issues_next_unit(marcmend_issues *issues);

/* The issues that are not held, and those never published, as in "2,5-6". */
MARCMEND_API const char *marcmend_issues_missing(const marcmend_issues *issues);
MARCMEND_API const char *marcmend_issues_unpublished(const marcmend_issues *issues);

#ifdef __cplusplus
}
#endif

#endif
