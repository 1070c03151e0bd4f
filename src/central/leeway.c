#include "leeway.h"

#include <math.h>

#include "base/numbers.h"
#include "model/market.h"

static const double NOISE = 1e-7;
/* Small blocks are put together, as each call of Clp costs about what this many columns do. */
enum { BLOCK_COLUMNS = 60 };

typedef struct {
    const Programme *programme;
    Range *moves, *row_moves; /* of each column, and of each row's sum */
    Term *terms;              /* those that still matter */
    int term_count;
} Leeway;

/* What the columns that can move can do to a row's sum. */
typedef struct {
    int count;
    Range sum;
} Reach;

static Range moves_within(double low, double high, double value)
{
    Range moves = {low - value, high - value};
    return (Range){low < high && moves.low < -NOISE ? moves.low : 0,
                   low < high && moves.high > NOISE ? moves.high : 0};
}

static bool can_move(Range moves)
{
    return moves.low < moves.high;
}

static Range times(Range range, double factor)
{
    return factor > 0 ? (Range){range.low * factor, range.high * factor}
                      : (Range){range.high * factor, range.low * factor};
}

static Leeway leeway_of(Arena *arena, const Programme *programme, const double *values, int rank)
{
    Leeway leeway = {programme, ARENA_ARRAY(arena, Range, programme->column_count),
                     ARENA_ARRAY(arena, Range, programme->row_count),
                     arena_copy(arena, programme->terms, programme->term_count, sizeof(Term)),
                     programme->term_count};
    for (int j = 0; j < programme->column_count; j++) {
        const Column *column = &programme->columns[j];
        if (column->tie.rank == 0 || (column->tie.rank >= rank && column->tie.size > 0))
            leeway.moves[j] = moves_within(column->low, column->high, values[j]);
    }
    const double *sums = programme_row_sums(arena, programme, values);
    for (int i = 0; i < programme->row_count; i++)
        leeway.row_moves[i] =
            moves_within(programme->rows[i].low, programme->rows[i].high, sums[i]);
    return leeway;
}

/* Narrows a column's moves by one of its rows; returns whether the term still matters after it. */
static bool narrow(Leeway *leeway, const Term *term, const Reach *reach)
{
    Range allowed = leeway->row_moves[term->row];
    Range *moves = &leeway->moves[term->column];
    if (!can_move(*moves) || (reach->sum.low >= allowed.low && reach->sum.high <= allowed.high))
        return false;
    if (reach->count == 1) {
        Range own = times(allowed, 1 / term->factor);
        *moves = moves_within(larger(moves->low, own.low), smaller(moves->high, own.high), 0);
        return false;
    }
    if ((reach->sum.low == 0 && allowed.high == 0) || (reach->sum.high == 0 && allowed.low == 0))
        *moves = (Range){0, 0};
    return can_move(*moves);
}

static void drop_what_cannot_move(Arena *arena, Leeway *leeway)
{
    Reach *reaches = ARENA_ARRAY(arena, Reach, leeway->programme->row_count);
    for (int before = -1; leeway->term_count != before;) {
        before = leeway->term_count;
        for (int k = 0; k < before; k++)
            reaches[leeway->terms[k].row] = (Reach){0};
        for (int k = 0; k < before; k++) {
            const Term *term = &leeway->terms[k];
            Range part = times(leeway->moves[term->column], term->factor);
            Reach *reach = &reaches[term->row];
            *reach = (Reach){reach->count + can_move(part),
                             {reach->sum.low + part.low, reach->sum.high + part.high}};
        }
        leeway->term_count = 0;
        for (int k = 0; k < before; k++) {
            if (narrow(leeway, &leeway->terms[k], &reaches[leeway->terms[k].row]))
                leeway->terms[leeway->term_count++] = leeway->terms[k];
        }
    }
}

static int leader_of(int *leaders, int column)
{
    while (leaders[column] != column)
        column = leaders[column] = leaders[leaders[column]];
    return column;
}

/* For each column, one that stands for all that rows tie it to. */
static int *find_leaders(Arena *arena, const Leeway *leeway)
{
    int column_count = leeway->programme->column_count;
    int *leaders = ARENA_ARRAY(arena, int, column_count);
    const Term **first_terms = ARENA_ARRAY(arena, const Term *, leeway->programme->row_count);
    for (int j = 0; j < column_count; j++)
        leaders[j] = j;
    for (const Term *term = leeway->terms; term < leeway->terms + leeway->term_count; term++) {
        if (first_terms[term->row] == NULL)
            first_terms[term->row] = term;
        int leader = leader_of(leaders, first_terms[term->row]->column);
        leaders[leader_of(leaders, term->column)] = leader;
    }
    for (int j = 0; j < column_count; j++)
        leaders[j] = leader_of(leaders, j);
    return leaders;
}

/* Gives a block to each leader that has a column of the rank, and returns the first block. */
static Block *open_blocks(Arena *arena, const Leeway *leeway, const int *leaders, int rank,
                          Block **block_of)
{
    const Programme *programme = leeway->programme;
    int *sizes = ARENA_ARRAY(arena, int, programme->column_count);
    for (int j = 0; j < programme->column_count; j++)
        sizes[leaders[j]]++;
    Block *first = NULL;
    int size = 0;
    for (int j = 0; j < programme->column_count; j++) {
        if (programme->columns[j].tie.rank != rank || !can_move(leeway->moves[j]) ||
            block_of[leaders[j]] != NULL)
            continue;
        if (first == NULL || size + sizes[leaders[j]] > BLOCK_COLUMNS) {
            int room = sizes[leaders[j]] + BLOCK_COLUMNS;
            Block block = {{.arena = arena}, ARENA_ARRAY(arena, int, room), first};
            first = arena_copy(arena, &block, 1, sizeof block);
            size = 0;
        }
        block_of[leaders[j]] = first;
        size += sizes[leaders[j]];
    }
    return first;
}

Block *leeway_blocks(Arena *arena, const Programme *programme, const double *values, int rank)
{
    Leeway leeway = leeway_of(arena, programme, values, rank);
    drop_what_cannot_move(arena, &leeway);
    const int *leaders = find_leaders(arena, &leeway);
    Block **block_of = ARENA_ARRAY(arena, Block *, programme->column_count);
    Block *first = open_blocks(arena, &leeway, leaders, rank, block_of);
    int *new_columns = ARENA_ARRAY(arena, int, programme->column_count);
    for (int j = 0; j < programme->column_count; j++) {
        Block *block = block_of[leaders[j]];
        if (block == NULL)
            continue;
        new_columns[j] = programme_add_columns(&block->moves, "move", 1, 0, leeway.moves[j].high);
        block->origins[new_columns[j]] = j;
        Column *move = &block->moves.columns[new_columns[j]];
        move->low = leeway.moves[j].low;
        move->tie = programme->columns[j].tie;
        move->tie.offset += values[j];
    }
    int *rows_after = ARENA_ARRAY(arena, int, programme->row_count); /* 0: not opened yet */
    for (const Term *term = leeway.terms; term < leeway.terms + leeway.term_count; term++) {
        Block *block = block_of[leaders[term->column]];
        if (block == NULL)
            continue;
        Range allowed = leeway.row_moves[term->row];
        if (rows_after[term->row] == 0)
            rows_after[term->row] =
                1 + programme_add_row(&block->moves, "limit", 0, allowed.low, allowed.high);
        programme_add_to_row(&block->moves, rows_after[term->row] - 1, term->factor,
                             new_columns[term->column]);
    }
    return first;
}
