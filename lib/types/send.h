/* The type of a method as a send sees it. */
#ifndef TOIL_TYPES_SEND_H
#define TOIL_TYPES_SEND_H

#include "lib/types/relation.h"

/* What sends need to know of an object-like type. */
typedef struct {
    const Type *view;    /* the object type that lists its members; NULL if it is not object-like */
    const Type *self;    /* what MyType is read as: a matchable type, or a hash type */
    const Type *matched; /* the same, without the `#` */
} Receiver;

Receiver receiver_of(TypeStore *store, const Type *type);

/* The type at which a member of the receiver's view can be sent. Through a hash type there may be
 * none: then this returns NULL, with the reason. */
const Type *send_type(TypeStore *store, const Receiver *receiver, const Member *member,
                      const Mismatch **reason);

#endif
