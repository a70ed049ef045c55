/* Sends for the default mode, which tcc would spill to memory at each step. Each ends in a jump,
 * and so leaves no frame. */
#include "runtime/internal.h"

typedef ToilWord Word;

#define UNWRAP(...) __VA_ARGS__
#define DEFINE_SENDS(count, parameters, arguments)                                                 \
    Word toil_run_##count(UNWRAP parameters, Word entry)                                           \
    {                                                                                              \
        const ToilMethod *method = (const ToilMethod *)entry;                                      \
        return ((Word(*)(UNWRAP parameters, Word))method->code)(UNWRAP arguments,                  \
                                                                method->environment);              \
    }                                                                                              \
    Word toil_send_##count(UNWRAP parameters, Word selector)                                       \
    {                                                                                              \
        return toil_run_##count(UNWRAP arguments, *(const Word *)self + selector);                 \
    }

DEFINE_SENDS(0, (Word self), (self))
DEFINE_SENDS(1, (Word self, Word a), (self, a))
DEFINE_SENDS(2, (Word self, Word a, Word b), (self, a, b))
DEFINE_SENDS(3, (Word self, Word a, Word b, Word c), (self, a, b, c))
