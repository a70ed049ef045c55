/* The type of a method as a send sees it. */
#include "lib/types/send.h"

Receiver receiver_of(TypeStore *store, const Type *type)
{
    for (Parameter bound; (bound = type_bound(store, type)).kind == PARAMETER_SUBTYPE;)
        type = bound.type;
    const Type *expanded = type_expand(store, type);
    if (expanded->kind == TYPE_HASH)
        return (Receiver){type_object_view(store, expanded->element), expanded, expanded->element};
    return (Receiver){type_object_view(store, expanded), type, type};
}

const Type *send_type(TypeStore *store, const Receiver *receiver, const Member *member,
                      const Mismatch **reason)
{
    const Type *visible = member_type(store, member, receiver->self);
    *reason = NULL;
    if (receiver->self == receiver->matched || visible == member->type)
        return visible;

    /* The receiver's exact type is unknown, so the send is safe only if the member, at any type
     * that matches, can stand for the member at the hash type. */
    Parameter matching = {PARAMETER_MATCHING, store->my_type, receiver->matched};
    const Type *exact = fresh_variable(store, receiver->matched->fresh_levels, 0, matching);
    if (!exact)
        exact = new_variable(store, matching);
    *reason = type_compare(store, RELATION_SUBTYPE, member_type(store, member, exact), visible);
    return *reason ? NULL : visible;
}
