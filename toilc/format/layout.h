/* Deciding where the lines of each construct break, and how they are indented. */
#ifndef TOIL_FORMAT_LAYOUT_H
#define TOIL_FORMAT_LAYOUT_H

#include "toilc/syntax/tree.h"

/* The unit has no syntax error. */
Bytes lay_out_unit(Arena *arena, const Source *source, const Unit *unit);

#endif
