/* Sugiyama's method: choose rows, give long edges a point in each row that they cross, and move
 * each box towards its neighbours. A large graph is only sorted into rows and wrapped. */
#include "registry/site/layout.h"

#include <limits.h>
#include <stdlib.h>

enum {
    PAGE_WIDTH = 740,
    ROW_WIDTH = 660, /* leaves room for edges to pass */
    GAP = 14,
    ROW_PITCH = 84,
    TIGHT_PITCH = 42,
    SPARSE_LIMIT = 64,
    DENSE_ROW_LIMIT = 40,
    SWEEPS = 12,
};

typedef struct {
    Boxes boxes;
    int width;
} Row;

typedef VECTOR(Row) Rows;

static int least(int left, int right)
{
    return left < right ? left : right;
}

static int greatest(int left, int right)
{
    return left > right ? left : right;
}

static int span(const Box *box)
{
    return box->width + GAP;
}

static bool has_room(const Row *row, const Box *box)
{
    return row->width == 0 || row->width + span(box) <= ROW_WIDTH;
}

static int lowest_row(const Box *box)
{
    int row = 0;
    EACH (target, box->targets)
        row = greatest(row, (*target)->row + 1);
    return row;
}

/* Each node goes as low as it can. Then those that more edges enter than leave rise again. */
static Rows choose_rows(Arena *arena, Boxes nodes)
{
    Rows rows = {NEW_ARRAY(arena, Row, nodes.count + 1), 0, 0};
    EACH (each, nodes) {
        Box *box = *each;
        for (box->row = lowest_row(box); !has_room(&rows.items[box->row], box);)
            box->row++;
        rows.items[box->row].width += span(box);
        rows.count = (uint32_t)greatest((int)rows.count, box->row + 1);
    }
    for (uint32_t index = nodes.count; index-- > 0;) {
        Box *box = nodes.items[index];
        int row = box->sources.count > box->targets.count ? INT_MAX : box->row;
        EACH (source, box->sources)
            row = least(row, (*source)->row - 1);
        while (row > box->row && !has_room(&rows.items[row], box))
            row--;
        rows.items[box->row].width -= span(box);
        rows.items[row].width += span(box);
        box->row = row;
    }
    EACH (box, nodes)
        PUSH(arena, &rows.items[(*box)->row].boxes, *box);
    return rows;
}

static void join(Arena *arena, Box *upper, Box *lower)
{
    PUSH(arena, &upper->below, lower);
    PUSH(arena, &lower->above, upper);
}

static void route(Arena *arena, Rows rows, Box *source, Box *target)
{
    Box *last = target;
    for (int row = target->row + 1; row < source->row; row++) {
        uint32_t step = (uint32_t)(row - target->row - 1);
        if (step == target->approach.count) {
            Box *point = NEW(arena, Box);
            point->row = row;
            join(arena, point, last);
            PUSH(arena, &target->approach, point);
            PUSH(arena, &rows.items[row].boxes, point);
            rows.items[row].width += span(point);
        }
        last = target->approach.items[step];
    }
    join(arena, source, last);
}

static int compare_wishes(const void *left, const void *right)
{
    const Box *first = *(Box *const *)left, *second = *(Box *const *)right;
    if (first->wish != second->wish)
        return first->wish < second->wish ? -1 : 1;
    return first->rank < second->rank ? -1 : 1;
}

/* Sorts a row by where its boxes' neighbours are. */
static void sort_by_neighbours(Boxes boxes, bool heeds_above, bool heeds_below)
{
    for (uint32_t index = 0; index < boxes.count; index++) {
        Box *box = boxes.items[index];
        int sum = 0, count = 0;
        for (uint32_t other = 0; heeds_above && other < box->above.count; other++, count++)
            sum += box->above.items[other]->x;
        for (uint32_t other = 0; heeds_below && other < box->below.count; other++, count++)
            sum += box->below.items[other]->x;
        box->wish = count > 0 ? sum / count : box->x;
        box->rank = index;
    }
    if (boxes.count > 1)
        qsort(boxes.items, boxes.count, sizeof(Box *), compare_wishes);
}

/* Places each box halfway between where pushing from the left and from the right would leave it.
 * Neither way overlaps, so nor does their mean. */
static void grant_wishes(const Row *row, int width)
{
    int edge = 0, rest = row->width;
    EACH (each, row->boxes) {
        Box *box = *each;
        int left = least(greatest(box->wish - span(box) / 2, edge), width - rest);
        box->x = left;
        edge = left + span(box);
        rest -= span(box);
    }
    edge = width;
    rest = row->width;
    for (uint32_t index = row->boxes.count; index-- > 0;) {
        Box *box = row->boxes.items[index];
        rest -= span(box);
        edge = greatest(least(box->wish - span(box) / 2, edge - span(box)), rest);
        box->x = (box->x + edge + span(box)) / 2;
    }
}

static void sweep(Rows rows, int width)
{
    for (int pass = 0; pass <= SWEEPS; pass++) {
        bool is_upward = pass % 2 == 0, is_late = pass > SWEEPS / 2;
        for (uint32_t step = 0; step < rows.count; step++) {
            const Row *row = &rows.items[is_upward ? step : rows.count - 1 - step];
            sort_by_neighbours(row->boxes, !is_upward || is_late, is_upward || is_late);
            grant_wishes(row, width);
        }
    }
}

static Layout lay_out_sparse(Arena *arena, Boxes nodes)
{
    Rows rows = choose_rows(arena, nodes);
    EACH (box, nodes)
        EACH (target, (*box)->targets)
            route(arena, rows, *box, *target);
    int width = PAGE_WIDTH, left = INT_MAX;
    EACH (row, rows)
        width = greatest(width, row->width);
    EACH (box, nodes)
        (*box)->x = width / 2;
    sweep(rows, width);

    Layout layout = {.height = (int)rows.count * ROW_PITCH};
    EACH (row, rows)
        EACH (box, row->boxes)
            left = least(left, (*box)->x - span(*box) / 2);
    EACH (row, rows) {
        EACH (box, row->boxes) {
            (*box)->x -= left;
            (*box)->y = ((int)rows.count - 1 - (*box)->row) * ROW_PITCH + GAP;
            layout.width = greatest(layout.width, (*box)->x + span(*box) / 2);
        }
    }
    layout.height -= rows.count > 0 ? ROW_PITCH - BOX_HEIGHT - 2 * GAP : 0;
    return layout;
}

/* Adds boxes at the bottom, as words are set in lines. `x` is how much of the last line is used. */
static void wrap(Layout *layout, Boxes boxes, int *x)
{
    EACH (each, boxes) {
        Box *box = *each;
        if (*x == 0 || *x + span(box) > PAGE_WIDTH) {
            *x = 0;
            layout->height += TIGHT_PITCH;
        }
        box->x = *x + span(box) / 2;
        box->y = layout->height - BOX_HEIGHT - GAP / 2;
        *x += span(box);
        layout->width = greatest(layout->width, *x);
    }
}

/* Each layer starts a new line, unless they are so many that the picture would be a ribbon. */
static Layout lay_out_dense(Arena *arena, Boxes nodes)
{
    Boxes *layers = NEW_ARRAY(arena, Boxes, nodes.count);
    int count = 0, x = 0;
    EACH (box, nodes) {
        (*box)->row = lowest_row(*box);
        (*box)->above = (*box)->sources;
        PUSH(arena, &layers[(*box)->row], *box);
        count = greatest(count, (*box)->row + 1);
    }
    Layout layout = {.is_dense = true};
    for (int row = count - 1; row >= 0; row--) {
        sort_by_neighbours(layers[row], true, false);
        wrap(&layout, layers[row], &x);
        if (count <= DENSE_ROW_LIMIT) {
            x = 0;
            layout.height += GAP;
        }
    }
    return layout;
}

Layout lay_out(Arena *arena, Boxes nodes)
{
    EACH (box, nodes)
        EACH (target, (*box)->targets)
            PUSH(arena, &(*target)->sources, *box);
    Boxes joined = {0}, lone = {0};
    EACH (box, nodes)
        PUSH(arena, (*box)->sources.count + (*box)->targets.count > 0 ? &joined : &lone, *box);
    Layout layout =
        joined.count > SPARSE_LIMIT ? lay_out_dense(arena, joined) : lay_out_sparse(arena, joined);
    int x = 0;
    layout.height += lone.count > 0 && joined.count > 0 ? GAP : 0;
    wrap(&layout, lone, &x);
    return layout;
}
