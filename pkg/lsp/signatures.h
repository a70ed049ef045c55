/* Checking a source against interfaces that are compiled in memory, from open documents and from
 * disk. An interface is compiled again only when its text, or a signature that it read, changes. */
#ifndef TOIL_LSP_SIGNATURES_H
#define TOIL_LSP_SIGNATURES_H

#include "pkg/lsp/workspace.h"
#include "toilc/compile.h"

typedef struct Signatures Signatures;

/* The source is in the setting's root package. The result lives in the setting's arena. */
Compilation check_source(const Setting *setting, const Source *source, bool wants_index,
                         Diagnostics *diagnostics);

void signatures_free(Signatures *signatures);

#endif
