/* Colour refinement: columns and rows start with a colour made of their own numbers, and take on
 * their neighbours' colours until no class splits any more. The mean of a feasible solution over
 * such classes is feasible at the same cost, and likewise for the duals. */
#include <stdint.h>
#include <string.h>

#include "base/rng.h"
#include "programme.h"

/* Columns or rows. Colours are 64-bit hashes, and a class is named by its first member. */
typedef struct {
    int count;
    uint64_t *colours;
    int *classes;
    size_t table_size;
    int *table;
} Side;

static uint64_t mix(uint64_t colour, double value)
{
    uint64_t bits = 0;
    value += 0.0;
    memcpy(&bits, &value, sizeof bits);
    return rng_next(&(Rng){colour ^ rng_next(&(Rng){bits})});
}

static Side new_side(Arena *arena, int count)
{
    size_t table_size = 2 * (size_t)count + 1;
    return (Side){count, ARENA_ARRAY(arena, uint64_t, count), ARENA_ARRAY(arena, int, count),
                  table_size, ARENA_ARRAY(arena, int, table_size)};
}

/* Returns the number of classes. */
static int classify(Side *side)
{
    int class_count = 0;
    memset(side->table, -1, side->table_size * sizeof *side->table);
    for (int i = 0; i < side->count; i++) {
        size_t slot = side->colours[i] % side->table_size;
        while (side->table[slot] >= 0 && side->colours[side->table[slot]] != side->colours[i])
            slot = (slot + 1) % side->table_size;
        if (side->table[slot] < 0) {
            side->table[slot] = i;
            class_count++;
        }
        side->classes[i] = side->table[slot];
    }
    return class_count;
}

static void refine(const Programme *programme, Side *columns, Side *rows)
{
    const Term *end = programme->terms + programme->term_count;
    for (const Term *term = programme->terms; term < end; term++)
        rows->colours[term->row] += mix(columns->colours[term->column], term->factor);
    for (const Term *term = programme->terms; term < end; term++)
        columns->colours[term->column] += mix(rows->colours[term->row], term->factor);
}

static void average(Arena *arena, const Side *side, double *values)
{
    double *sums = ARENA_ARRAY(arena, double, side->count);
    int *sizes = ARENA_ARRAY(arena, int, side->count);
    for (int i = 0; i < side->count; i++) {
        sums[side->classes[i]] += values[i];
        sizes[side->classes[i]]++;
    }
    for (int i = 0; i < side->count; i++)
        values[i] = sums[side->classes[i]] / sizes[side->classes[i]];
}

void programme_even_out(const Programme *programme, Solution *solution)
{
    Side columns = new_side(programme->arena, programme->column_count);
    Side rows = new_side(programme->arena, programme->row_count);
    for (int j = 0; j < columns.count; j++) {
        const Column *column = &programme->columns[j];
        columns.colours[j] = mix(mix(mix(0, column->cost), column->low), column->high);
    }
    for (int i = 0; i < rows.count; i++)
        rows.colours[i] = mix(mix(1, programme->rows[i].low), programme->rows[i].high);
    int class_count = 0;
    for (int before = -1; class_count > before;) {
        refine(programme, &columns, &rows);
        before = class_count;
        class_count = classify(&columns) + classify(&rows);
    }
    average(programme->arena, &columns, solution->values);
    average(programme->arena, &rows, solution->duals);
}
