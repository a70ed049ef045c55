/* Finding what a misspelt word was meant to be, by edit distance. */
#include "lib/base/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

/* A change of case is a smaller slip than any other. */
enum { LONGEST_WORD = 64, CASE_COST = 1, EDIT_COST = 8 };

static size_t least(size_t left, size_t right)
{
    return left < right ? left : right;
}

static bool same_letter(char left, char right)
{
    return tolower((unsigned char)left) == tolower((unsigned char)right);
}

/* The cheapest way to turn one into the other by adding, dropping, changing and swapping. */
static size_t edit_distance(const char *word, size_t length, const char *other, size_t other_length)
{
    size_t rows[3][LONGEST_WORD + 1] = {{0}};
    for (size_t j = 0; j <= other_length; j++)
        rows[0][j] = j * EDIT_COST;
    for (size_t i = 1; i <= length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        row[0] = i * EDIT_COST;
        for (size_t j = 1; j <= other_length; j++) {
            char left = word[i - 1], right = other[j - 1];
            size_t change = left == right ? 0 : same_letter(left, right) ? CASE_COST : EDIT_COST;
            row[j] = least(above[j - 1] + change, least(above[j], row[j - 1]) + EDIT_COST);
            if (i > 1 && j > 1 && same_letter(left, other[j - 2]) &&
                same_letter(word[i - 2], right))
                row[j] = least(row[j], two_above[j - 2] + EDIT_COST);
        }
    }
    return rows[length % 3][other_length];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate)
{
    size_t length = strlen(suggestion->word), other_length = strlen(candidate);
    size_t longer = length > other_length ? length : other_length;
    size_t edits_allowed = least(longer / 3, 3);
    if (longer > LONGEST_WORD || longer - least(length, other_length) > edits_allowed)
        return;

    size_t distance = edit_distance(suggestion->word, length, candidate, other_length);
    bool is_close = distance / EDIT_COST <= edits_allowed;
    if (!distance || !is_close)
        return;
    if (!suggestion->best || distance < suggestion->distance ||
        (distance == suggestion->distance && strcmp(candidate, suggestion->best) < 0)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}
