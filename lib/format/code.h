/* Intermediate code as it is stored. */
#ifndef TOIL_FORMAT_CODE_H
#define TOIL_FORMAT_CODE_H

#include "lib/format/wire.h"
#include "lib/ir/ir.h"

void code_write(Writer *writer, const IrUnit *unit);

/* `version` is the file's format. The unit's strings point into the reader's input. Its indices are
 * for ir_verify to check. */
const IrUnit *code_read(Reader *reader, uint32_t version);

#endif
