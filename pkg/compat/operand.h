/* What the operands of `toil compat` name: files, packages, revisions and published versions. */
#ifndef TOIL_PKG_COMPAT_OPERAND_H
#define TOIL_PKG_COMPAT_OPERAND_H

#include "lib/compat/release.h"
#include "pkg/project.h"
#include "registry/cache.h"

typedef struct {
    const char *old, *new; /* as the user wrote them */
    Strings folders;       /* where a single file's imports are sought, after its own folder */
    ProjectOptions project_options;
    RenderStyle style;
} Operands;

typedef struct {
    Surface old, new;
    bool are_files; /* so there are no private interfaces */
} Sides;

/* Returns false after reporting what is wrong, and with which side. It changes no package. If only
 * one side is a single interface, it narrows the other to that. Both last until `cache` closes. */
bool open_sides(Cache *cache, const Operands *operands, Sides *sides, Diagnostics *diagnostics);

#endif
