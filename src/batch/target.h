/* What a name on the command line stands for, found without opening anything. */
#ifndef MARCMEND_BATCH_TARGET_H
#define MARCMEND_BATCH_TARGET_H

#include "base/error.h"

#include <limits.h>
#include <sys/stat.h>

typedef struct {
    const char *name;    /* for messages */
    int descriptor;      /* an open one that the name stands for, or -1 */
    char path[PATH_MAX]; /* absolute, with symbolic links followed, even to nothing */
    bool exists;
    struct stat status;
} FileTarget;

/* "-" stands for `standard`, a descriptor. */
bool target_resolve(FileTarget *target, const char *name, int standard, Error *error);

/* Whether it is written to as it is, rather than replaced: a descriptor, a device or a FIFO. */
bool target_is_direct(const FileTarget *target);

/* Whether writing one would disturb the other. Terminals and /dev/null can be shared. */
bool targets_clash(const FileTarget *left, const FileTarget *right);

#endif
