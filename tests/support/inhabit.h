/* A module and a client for a sketched interface, derived from its types alone.
 *
 * Every Integer and String that they make depends only on the name of the routine or method that
 * gives it, so a client prints the same with any module whose interface is compatible. Both use all
 * that they are given, so a missing method or a value of the wrong type stops the program. */
#ifndef TOIL_TESTS_INHABIT_H
#define TOIL_TESTS_INHABIT_H

#include "lib/types/signature.h"

/* No class makes objects of a manifest type that has both a `writeonly` and a binary method. */
bool can_inhabit(TypeStore *store, const Signature *signature);

const char *module_for(TypeStore *store, const Signature *signature);
const char *client_for(TypeStore *store, const Signature *signature);

#endif
