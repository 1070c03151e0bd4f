/* The factor's pattern: an order with little fill, the elimination tree, and panels along it. */
#include <amd.h>
#include <stdbool.h>
#include <stdlib.h>

#include "panels.h"

enum { ROOT = -1 };
/* Zeros let a panel grow wider, which is faster, until multiplying them costs more. */
static const double PANEL_ZEROS_MAX = 0.2;

/* For each unknown, the earlier ones that it shares an entry with. */
typedef struct {
    int *first, *others;
    double *values;
} Neighbours;

/* With `place_of`, in the order of elimination. */
static Neighbours list_neighbours(Arena *arena, int size, const MatrixEntry *entries,
                                  int entry_count, const int *place_of)
{
    Neighbours list = {ARENA_ARRAY(arena, int, size + 2), ARENA_ARRAY(arena, int, entry_count),
                       ARENA_ARRAY(arena, double, entry_count)};
    for (int pass = 0; pass < 2; pass++) {
        for (const MatrixEntry *entry = entries; entry < entries + entry_count; entry++) {
            int a = place_of != NULL ? place_of[entry->a] : entry->a;
            int b = place_of != NULL ? place_of[entry->b] : entry->b;
            int later = a > b ? a : b;
            int k = list.first[later + 2 - pass]++;
            if (pass == 1) {
                list.others[k] = a + b - later;
                list.values[k] = entry->value;
            }
        }
        for (int i = 2; pass == 0 && i < size + 2; i++)
            list.first[i] += list.first[i - 1];
    }
    return list;
}

static int *order_unknowns(Arena *arena, int size, const MatrixEntry *entries, int entry_count)
{
    Neighbours list = list_neighbours(arena, size, entries, entry_count, NULL);
    int *order = ARENA_ARRAY(arena, int, size), *place_of = ARENA_ARRAY(arena, int, size);
    if (amd_order(size, list.first, list.others, order, NULL, NULL) < AMD_OK)
        abort(); /* out of memory, which also ends an arena */
    for (int turn = 0; turn < size; turn++)
        place_of[order[turn]] = turn;
    return place_of;
}

/* Fills each column's parent, and how many entries it has below the diagonal. */
static void grow_tree(Arena *arena, int size, Neighbours list, int *parents, int *counts)
{
    int *seen_by = ARENA_ARRAY(arena, int, size);
    for (int row = 0; row < size; row++) {
        parents[row] = ROOT;
        seen_by[row] = row;
        for (int k = list.first[row]; k < list.first[row + 1]; k++) {
            for (int column = list.others[k]; seen_by[column] != row; column = parents[column]) {
                parents[column] = parents[column] == ROOT ? row : parents[column];
                counts[column]++;
                seen_by[column] = row;
            }
        }
    }
}

static void cut_panels(Cholesky *factor, const int *parents, const int *counts)
{
    double filled = 0;
    for (int column = 0; column < factor->size; column++) {
        Panel *panel = &factor->panels[factor->panel_count - (column > 0)];
        int width = panel->width + 1;
        filled += counts[column] + 1;
        bool joins = column > 0 && parents[column - 1] == column && width <= PANEL_WIDTH_MAX &&
                     filled >= (1 - PANEL_ZEROS_MAX) * width * (counts[column] + 0.5 * (width + 1));
        if (!joins) {
            panel = &factor->panels[factor->panel_count++];
            panel->first = column;
            filled = counts[column] + 1;
        }
        panel->height = ++panel->width + counts[column];
        factor->panel_of[column] = factor->panel_count - 1;
    }
}

static void give_room(Arena *arena, Cholesky *factor)
{
    size_t row_count = 0;
    Panel *end = factor->panels + factor->panel_count;
    for (const Panel *panel = factor->panels; panel < end; panel++) {
        row_count += panel->height;
        factor->value_count += (size_t)panel->height * panel->width;
    }
    /* Vectors are read whole, even where a panel ends. */
    double *values = factor->values = ARENA_ARRAY(arena, double, factor->value_count + LANES);
    int *rows = ARENA_ARRAY(arena, int, row_count);
    for (Panel *panel = factor->panels; panel < end; panel++) {
        panel->rows = rows;
        panel->values = values;
        rows += panel->height;
        values += (size_t)panel->height * panel->width;
    }
}

/* Row by row, so that an entry always goes into the last row that its panel has listed. */
static void fill_panels(Arena *arena, Cholesky *factor, Neighbours list, const int *parents)
{
    int *listed = ARENA_ARRAY(arena, int, factor->panel_count);
    for (int row = 0; row < factor->size; row++) {
        int own = factor->panel_of[row];
        factor->panels[own].rows[listed[own]++] = row;
        for (int k = list.first[row]; k < list.first[row + 1]; k++) {
            int p = factor->panel_of[list.others[k]];
            while (factor->panels[p].rows[listed[p] - 1] != row) {
                const Panel *panel = &factor->panels[p];
                panel->rows[listed[p]++] = row;
                p = factor->panel_of[parents[panel->first + panel->width - 1]];
            }
            p = factor->panel_of[list.others[k]];
            const Panel *panel = &factor->panels[p];
            panel->values[(size_t)(list.others[k] - panel->first) * panel->height + listed[p] - 1] =
                list.values[k];
        }
    }
}

Cholesky *panels_new(Arena *arena, int size, const MatrixEntry *entries, int entry_count)
{
    Cholesky *factor = ARENA_ARRAY(arena, Cholesky, 1);
    *factor = (Cholesky){.size = size,
                         .place_of = order_unknowns(arena, size, entries, entry_count),
                         .panel_of = ARENA_ARRAY(arena, int, size),
                         .panels = ARENA_ARRAY(arena, Panel, size),
                         .spots = ARENA_ARRAY(arena, int, size),
                         .next_row = ARENA_ARRAY(arena, int, size),
                         .next_panel = ARENA_ARRAY(arena, int, size),
                         .first_waiting = ARENA_ARRAY(arena, int, size)};
    Neighbours list = list_neighbours(arena, size, entries, entry_count, factor->place_of);
    int *parents = ARENA_ARRAY(arena, int, size), *counts = ARENA_ARRAY(arena, int, size);
    grow_tree(arena, size, list, parents, counts);
    cut_panels(factor, parents, counts);
    give_room(arena, factor);
    fill_panels(arena, factor, list, parents);
    return factor;
}
