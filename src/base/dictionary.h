/* A small map from text to number, as a sorted array. A zeroed one is empty. */
#ifndef MARCMEND_BASE_DICTIONARY_H
#define MARCMEND_BASE_DICTIONARY_H

#include "base/pool.h"
#include "base/text.h"

typedef struct {
    Text key;
    size_t value;
} DictionaryEntry;

typedef VECTOR(DictionaryEntry) Dictionary;

/* The entry for `key`, or NULL. It holds until the next addition. */
DictionaryEntry *dictionary_find(const Dictionary *dictionary, Text key);

/* The entry for `key`, which is copied and given `value` if it is new. NULL without memory. */
DictionaryEntry *dictionary_add(Pool *pool, Dictionary *dictionary, Text key, size_t value);

#endif
