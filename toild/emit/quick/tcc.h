/* libtcc, with what it writes kept in memory: it does not notice a full disk. */
#ifndef TOIL_EMIT_QUICK_TCC_H
#define TOIL_EMIT_QUICK_TCC_H

#include "toild/emit/driver.h"

/* Each puts the file that it makes in `out`, which is empty, or else what tcc said to `messages`.
 */
bool tcc_make_object(const Driver *driver, const char *source, Buffer *out, Buffer *messages);
bool tcc_make_executable(const Driver *driver, const char *source, Strings objects, Buffer *out,
                         Buffer *messages);

#endif
