/* Finding what a misspelt word was meant to be. */
#ifndef TOIL_BASE_SUGGEST_H
#define TOIL_BASE_SUGGEST_H

#include <stddef.h>

/* Start one as `(Suggestion){.word = word}`, offer it every candidate, and read `best`, which stays
 * NULL if none was close. The order of the offers does not matter. */
typedef struct {
    const char *word;
    const char *best;
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);

#endif
