/* Small helps for reading JSON with Jansson. */
#ifndef MARCMEND_BASE_JSON_H
#define MARCMEND_BASE_JSON_H

#include "base/pool.h"
#include "base/text.h"

#include <jansson.h>

/* For `for (Member member = {0}; json_next_member(object, &member);)`. */
typedef struct {
    const char *key;
    json_t *value;
    void *iterator;
} Member;

/* In the order of the file. Anything but an object has no members. */
bool json_next_member(json_t *object, Member *member);

/* The caller frees the result with json_decref. NULL if it is not valid JSON, or if memory ran
 * out, which also marks `pool`. `flags` are Jansson's. */
json_t *json_parse(Pool *pool, Text text, size_t flags, json_error_t *problem);

/* Empty for anything but a string. */
static inline Text json_text(const json_t *value)
{
    return (Text){json_string_value(value), json_string_length(value)};
}

#endif
