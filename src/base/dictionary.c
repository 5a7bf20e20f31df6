#include "base/dictionary.h"

#include "base/buffer.h"

/* The index of the first entry that is not less than `key`. */
static size_t lower_bound(const Dictionary *dictionary, Text key)
{
    size_t low = 0;
    size_t high = dictionary->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (text_compare(dictionary->items[middle].key, key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

DictionaryEntry *dictionary_find(const Dictionary *dictionary, Text key)
{
    const size_t index = lower_bound(dictionary, key);
    if (index < dictionary->count && text_equal(dictionary->items[index].key, key))
        return &dictionary->items[index];
    return NULL;
}

DictionaryEntry *dictionary_add(Pool *pool, Dictionary *dictionary, Text key, size_t value)
{
    DictionaryEntry *entry = dictionary_find(dictionary, key);
    if (entry != NULL)
        return entry;
    const Text copy = pool_copy(pool, key);
    if (pool->exhausted || !VECTOR_RESERVE(pool, dictionary, dictionary->count + 1))
        return NULL;
    const size_t index = lower_bound(dictionary, key);
    entry = &dictionary->items[index];
    memmove(entry + 1, entry, (dictionary->count - index) * sizeof *entry);
    *entry = (DictionaryEntry){copy, value};
    dictionary->count++;
    return entry;
}
