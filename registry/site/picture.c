/* From chapters to boxes, and from boxes to SVG. */
#include "registry/site/picture.h"

#include "lib/base/graph.h"
#include "registry/site/layout.h"

#include <string.h>

enum {
    LETTER_WIDTH = 8, /* the style sheet's font is no wider */
    PADDING = 18,
    LABEL_LIMIT = 32,
    EDGES_PER_NODE = 2, /* beyond this, implied edges are left out */
};

typedef struct {
    Box box; /* first, so that a Box leads back to its Node */
    const Chapter *chapter;
    const char *label;
    uint32_t number;
    const Box *reached_from;
} Node;

typedef struct {
    Arena *arena;
    const Book *book;
    Boxes boxes;
    Map nodes; /* from a chapter */
    uint32_t edge_count;
} Picture;

static Node *node_of(Box *box)
{
    return (Node *)box;
}

static void list_imports(Graph *graph, const void *node)
{
    const Picture *picture = graph->context;
    const Chapter *chapter = node;
    if (chapter->book == picture->book)
        EACH (import, chapter->imports)
            graph_edge(graph, *import);
}

/* A chapter comes after its imports. Only forged signatures have cycles, and those lose an edge. */
static void add_nodes(Graph *graph, GraphNodes chapters)
{
    Picture *picture = graph->context;
    Arena *arena = picture->arena;
    EACH (each, chapters) {
        const Chapter *chapter = *each;
        bool is_own = chapter->book == picture->book;
        const char *label = is_own ? chapter->name : chapter->signature->id->text;
        size_t length = strlen(label);
        if (length > LABEL_LIMIT) {
            length = LABEL_LIMIT;
            label = arena_printf(arena, "%.*s…", LABEL_LIMIT - 1, label);
        }
        Node *node = NEW(arena, Node);
        *node = (Node){{.width = (int)length * LETTER_WIDTH + PADDING},
                       chapter,
                       label,
                       .number = picture->boxes.count};
        EACH (import, chapter->imports) {
            Node *target = is_own ? map_get(&picture->nodes, *import) : NULL;
            if (target)
                PUSH(arena, &node->box.targets, &target->box);
        }
        picture->edge_count += node->box.targets.count;
        map_put(arena, &picture->nodes, chapter, node);
        PUSH(arena, &picture->boxes, &node->box);
    }
}

/* Leaves out each edge whose target a longer path reaches. Tells whether there was one. */
static bool drop_implied_edges(Picture *picture)
{
    bool has_dropped = false;
    Boxes waiting = {0};
    EACH (each, picture->boxes) {
        Box *box = *each;
        EACH (target, box->targets)
            PUSH(picture->arena, &waiting, *target);
        while (waiting.count > 0) {
            const Box *passed = waiting.items[--waiting.count];
            EACH (next, passed->targets) {
                if (node_of(*next)->reached_from != box)
                    PUSH(picture->arena, &waiting, *next);
                node_of(*next)->reached_from = box;
            }
        }
        uint32_t kept = 0;
        EACH (target, box->targets)
            if (node_of(*target)->reached_from != box)
                box->targets.items[kept++] = *target;
        has_dropped |= kept < box->targets.count;
        box->targets.count = kept;
    }
    return has_dropped;
}

static void put_curve(Buffer *out, const Box *from, const Box *to)
{
    int start = from->y + BOX_HEIGHT, middle = (start + to->y) / 2;
    html(out, "C%d %d %d %d %d %d", from->x, middle, to->x, middle - 6, to->x, to->y - 6);
}

static void put_edge(Buffer *out, Box *source, Box *target)
{
    html(out, "<path data-from=\"%u\" data-to=\"%u\" d=\"", node_of(source)->number,
         node_of(target)->number);
    if (source->y == target->y) {
        html(out, "M%d %dH%d\"/>\n", source->x + source->width / 2, source->y + BOX_HEIGHT / 2,
             target->x - target->width / 2);
        return;
    }
    html(out, "M%d %d", source->x, source->y + BOX_HEIGHT);
    const Box *last = source;
    for (uint32_t step = target->approach.count; step-- > 0;) {
        const Box *point = target->approach.items[step];
        if (point->row >= source->row)
            continue;
        put_curve(out, last, point);
        html(out, "V%d", point->y + BOX_HEIGHT);
        last = point;
    }
    put_curve(out, last, target);
    html(out, "v6\"/>\n");
}

static void put_node(Page *page, const Book *book, const Node *node)
{
    const Box *box = &node->box;
    const Chapter *chapter = node->chapter;
    html(&page->body,
         "<a class=\"%s\" data-node=\"%u\" href=\"%s%s\"><title>%s</title>"
         "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"6\"/>"
         "<text x=\"%d\" y=\"%d\">%s</text></a>\n",
         chapter->book == book && chapter->is_exported ? "own" : "other", node->number, page->top,
         chapter->path, chapter->signature->id->text, box->x - box->width / 2, box->y, box->width,
         BOX_HEIGHT, box->x, box->y + BOX_HEIGHT / 2 + 4, node->label);
}

void put_import_picture(Page *page, const Book *book)
{
    if (book->chapters.count == 0)
        return;
    Picture picture = {page->arena, .book = book};
    Graph graph = {page->arena, &picture, list_imports, .component = add_nodes};
    EACH (chapter, book->chapters)
        graph_explore(&graph, *chapter);
    bool is_reduced =
        picture.edge_count > EDGES_PER_NODE * picture.boxes.count && drop_implied_edges(&picture);
    Layout layout = lay_out(page->arena, picture.boxes);

    Buffer *out = &page->body;
    html(out,
         "<h2>Imports</h2>\n<figure>\n<div class=\"picture\">"
         "<svg class=\"%s\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" "
         "aria-label=\"The import graph\">\n"
         "<marker id=\"arrow-head\" markerUnits=\"userSpaceOnUse\" markerWidth=\"7\" "
         "markerHeight=\"7\" refX=\"7\" refY=\"3.5\" orient=\"auto\">"
         "<polygon points=\"0,0 7,3.5 0,7\"/></marker>\n",
         layout.is_dense ? "dense" : "sparse", layout.width, layout.height, layout.width,
         layout.height);
    EACH (box, picture.boxes)
        EACH (target, (*box)->targets)
            put_edge(out, *box, *target);
    EACH (box, picture.boxes)
        put_node(page, book, node_of(*box));
    html(out, "</svg></div>\n<figcaption>%s%s</figcaption>\n</figure>\n",
         picture.edge_count > 0 ? "An arrow leads to what an interface imports."
                                : "No interface here imports another.",
         is_reduced ? " Those that a longer path implies are left out." : "");
}
