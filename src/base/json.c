#include "base/json.h"

#include <errno.h>

bool json_next_member(json_t *object, Member *member)
{
    member->iterator = member->key == NULL ? json_object_iter(object)
                                           : json_object_iter_next(object, member->iterator);
    if (member->iterator == NULL)
        return false;
    member->key = json_object_iter_key(member->iterator);
    member->value = json_object_iter_value(member->iterator);
    return true;
}

json_t *json_parse(Pool *pool, Text text, size_t flags, json_error_t *problem)
{
    errno = 0;
    json_t *root = json_loadb(text_chars(text), text.length, flags, problem);
    /* Jansson takes some failed allocations for syntax errors, and overlooks others. */
    if (errno != ENOMEM)
        return root;
    json_decref(root);
    pool->exhausted = true;
    return NULL;
}
