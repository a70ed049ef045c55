/* A change in words: what it is, why it is safe or what it breaks, and how to avoid that. */
#ifndef TOIL_COMPAT_ACCOUNT_H
#define TOIL_COMPAT_ACCOUNT_H

#include "lib/compat/release.h"

typedef struct {
    const char *item;      /* `Sets::IntSet`, unquoted */
    const char *summary;   /* follows the item's name */
    const char *old, *new; /* declarations, without the members that they share if they are long */
    const char *effect;    /* why it is safe, or whom it breaks */
    Strings reasons;       /* the steps of the comparison that failed */
    const char *advice;    /* or NULL */
} Account;

/* An item's name as the comparison's readers would write it. */
const char *compared_name(const Comparison *comparison, ItemName item);

const char *change_headline(const Comparison *comparison, const Change *change);
Account change_account(const Comparison *comparison, const Change *change);

#endif
