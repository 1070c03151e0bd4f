#include "independence.h"

#include <math.h>

#include "base/numbers.h"

/* As parts of a row's largest factor: what counts as new, and what is worth storing. */
static const double LEAST_PIVOT = 1e-6;
static const double LEAST_ENTRY = 1e-12;

typedef struct {
    int unknown;
    double factor;
} Entry;

/* Its pivot has a factor of 1, and is in no later row. */
typedef struct {
    int pivot, entry_count;
    Entry *entries;
} Row;

struct Independence {
    Arena *arena;
    int unknown_count, row_count;
    const int *turns;
    Row *rows;
    bool *is_pivot;
    double *factors; /* of the row at hand, for each unknown */
};

Independence *independence_new(Arena *arena, int unknown_count, const int *turns)
{
    Independence *set = ARENA_ARRAY(arena, Independence, 1);
    *set = (Independence){.arena = arena,
                          .unknown_count = unknown_count,
                          .turns = turns,
                          .rows = ARENA_ARRAY(arena, Row, unknown_count),
                          .is_pivot = ARENA_ARRAY(arena, bool, unknown_count),
                          .factors = ARENA_ARRAY(arena, double, unknown_count)};
    return set;
}

/* Returns the largest factor. */
static double load_row(Independence *set, const Indifference *indifference)
{
    for (int u = 0; u < set->unknown_count; u++)
        set->factors[u] = 0;
    double largest = 0;
    for (int p = 0; p < indifference->part_count; p++) {
        const Part *part = &indifference->parts[p];
        if (part->unknown != NOWHERE && set->turns[part->unknown] != NOWHERE) {
            set->factors[part->unknown] += part->term.factor;
            largest = larger(largest, fabs(part->term.factor));
        }
    }
    return largest;
}

static void store_row(Independence *set, int pivot)
{
    Row *row = &set->rows[set->row_count++];
    row->pivot = pivot;
    set->is_pivot[pivot] = true;
    int room = 0;
    for (int u = 0; u < set->unknown_count; u++) {
        double factor = set->factors[u] / set->factors[pivot];
        if (fabs(factor) < LEAST_ENTRY)
            continue;
        ARENA_RESERVE(set->arena, row->entries, room, row->entry_count + 1);
        row->entries[row->entry_count++] = (Entry){u, factor};
    }
}

static int choose_pivot(const Independence *set, double least_factor)
{
    int pivot = NOWHERE;
    for (int u = 0; u < set->unknown_count; u++) {
        double size = fabs(set->factors[u]);
        if (size <= least_factor)
            continue;
        if (pivot == NOWHERE || set->turns[u] < set->turns[pivot] ||
            (set->turns[u] == set->turns[pivot] && size > fabs(set->factors[pivot])))
            pivot = u;
    }
    return pivot;
}

bool independence_admit(Independence *set, const Indifference *indifference)
{
    double largest = load_row(set, indifference);
    double *factors = set->factors;
    for (const Row *row = set->rows; row < set->rows + set->row_count; row++) {
        double times = factors[row->pivot];
        for (int i = 0; times != 0 && i < row->entry_count; i++)
            factors[row->entries[i].unknown] -= times * row->entries[i].factor;
    }
    int pivot = choose_pivot(set, LEAST_PIVOT * largest);
    if (pivot != NOWHERE)
        store_row(set, pivot);
    return pivot != NOWHERE;
}

bool independence_fixes(const Independence *set, int unknown)
{
    return set->is_pivot[unknown];
}

void independence_moves(const Independence *set, int free_unknown, double *moves)
{
    for (int u = 0; u < set->unknown_count; u++)
        moves[u] = u == free_unknown;
    for (int r = set->row_count - 1; r >= 0; r--) {
        const Row *row = &set->rows[r];
        double sum = 0;
        for (int i = 0; i < row->entry_count; i++)
            sum += row->entries[i].factor * moves[row->entries[i].unknown];
        moves[row->pivot] = -sum;
    }
}
