/* Placing an acyclic graph in rows, so that its edges lead down and seldom cross. */
#ifndef TOIL_REGISTRY_SITE_LAYOUT_H
#define TOIL_REGISTRY_SITE_LAYOUT_H

#include "lib/base/vector.h"

enum { BOX_HEIGHT = 28 };

typedef struct Box Box;
typedef VECTOR(Box *) Boxes;

/* A node; or, with no width, a point that edges pass through on their way down. */
struct Box {
    int width;
    Boxes targets; /* each comes earlier in the list of nodes */

    int x, y; /* of the middle of its top side */
    int row;  /* from the bottom */
    Boxes sources;
    Boxes approach; /* the points above it, lowest first, which all the edges to it share */

    Boxes above, below; /* its neighbours in the adjacent rows */
    int wish;           /* the x that it would like */
    uint32_t rank;      /* settles ties */
};

typedef struct {
    int width, height;
    bool is_dense; /* there are too many nodes to steer edges around them */
} Layout;

/* The nodes have their widths and targets, and are otherwise zeroed. */
Layout lay_out(Arena *arena, Boxes nodes);

#endif
