/* Words that a person typed: looking them up, and suggesting what a near miss meant. */
#ifndef MARCMEND_BASE_WORDS_H
#define MARCMEND_BASE_WORDS_H

#include "base/error.h"

/* Collects candidates for a misspelt word: `Suggestion suggestion = {.word = word};`. */
typedef struct {
    Text word;
    const char *best; /* NULL while nothing is near */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);

/* Finds `word`, in any letter case, among `names`, a list that ends in NULL. Otherwise fails with
 * `unknown <what> "<word>"`, and either the near miss or the choices. */
bool words_find(const char *const *names, Text word, const char *what, size_t *index, Error *error);

/* Fails with `unknown <what> "<word>"` and the suggestion, or else `fallback` as a hint. */
bool fail_unknown(Error *error, const char *what, const Suggestion *suggestion,
                  const char *fallback);

#endif
