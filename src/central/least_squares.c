/* Clp's own quadratic solvers are not dependable, so each square is replaced by its chords: short
 * ones beside the present point, and ever longer ones further off. The chords lie above the square
 * and meet it at that point, so each linear programme is a step down, and ends nearer the least. */
#include "least_squares.h"

#include <math.h>

#include "base/numbers.h"
#include "leeway.h"
#include "solver.h"

enum { CHORDS_A_SIDE = 16, STEPS_MAX = 60 };
static const double SHORTEST_CHORD = 1e-5, CHORD_GROWTH = 4;
/* The pivots of a block grow with its columns, and so does the cost of each. */
enum { BLOCK_COLUMNS_MAX = 6000 };

typedef struct {
    int column, row, chords;
    double weight, offset;
    double move; /* so far */
} Square;

static double chord_end(int k)
{
    return k < 0 ? 0 : SHORTEST_CHORD * pow(CHORD_GROWTH, k);
}

static Square add_square(Programme *moves, int column, double largest_size)
{
    TieBreak tie = moves->columns[column].tie;
    Square square = {column, programme_add_row(moves, "square", 0, 0, 0),
                     programme_add_columns(moves, "chord", 2 * CHORDS_A_SIDE, 0, 0),
                     largest_size / tie.size, .offset = tie.offset};
    programme_add_term(moves, 1, column);
    for (int k = 0; k < CHORDS_A_SIDE; k++) {
        int up = square.chords + 2 * k, down = up + 1;
        moves->columns[up].high = moves->columns[down].high = chord_end(k) - chord_end(k - 1);
        programme_add_term(moves, -1, up);
        programme_add_term(moves, 1, down);
    }
    return square;
}

static void centre_chords(Programme *moves, const Square *square)
{
    moves->rows[square->row].low = moves->rows[square->row].high = square->move;
    double slope = 2 * (square->move + square->offset);
    double start = 0;
    for (int k = 0; k < CHORDS_A_SIDE; k++) {
        Column *up = &moves->columns[square->chords + 2 * k], *down = up + 1;
        double bend = 2 * start + up->high;
        up->cost = square->weight * (bend + slope);
        down->cost = square->weight * (bend - slope);
        start += up->high;
    }
}

static int add_squares(Programme *moves, int rank, Square *squares)
{
    int column_count = moves->column_count;
    double largest_size = 0;
    for (int j = 0; j < column_count; j++) {
        if (moves->columns[j].tie.rank == rank)
            largest_size = larger(largest_size, moves->columns[j].tie.size);
    }
    int count = 0;
    for (int j = 0; j < column_count; j++) {
        if (moves->columns[j].tie.rank == rank)
            squares[count++] = add_square(moves, j, largest_size);
    }
    return count;
}

/* Returns the moves, or NULL for none. */
static const double *descend(Programme *moves, int rank, double deadline_s)
{
    Square *squares = ARENA_ARRAY(moves->arena, Square, moves->column_count);
    int count = add_squares(moves, rank, squares);
    Solution solution = {0};
    double longest_step = INFINITY;
    for (int step = 0; step < STEPS_MAX && longest_step > 2 * SHORTEST_CHORD; step++) {
        for (int i = 0; i < count; i++)
            centre_chords(moves, &squares[i]);
        if (!solve_linear_again(moves, CHANGED_LIMITS_OR_ROWS, deadline_s, &solution))
            break;
        longest_step = 0;
        for (Square *square = squares; square < squares + count; square++) {
            longest_step =
                larger(longest_step, fabs(solution.values[square->column] - square->move));
            square->move = solution.values[square->column];
        }
    }
    return solution.values;
}

static void move_block(const Block *block, int rank, double deadline_s, double *values)
{
    Programme moves = block->moves;
    int column_count = moves.column_count;
    if (column_count > BLOCK_COLUMNS_MAX)
        return;
    moves.arena = arena_new();
    const double *found = descend(&moves, rank, deadline_s);
    for (int j = 0; found != NULL && j < column_count; j++)
        values[block->origins[j]] += found[j];
    arena_free(moves.arena);
}

void move_to_least_squares(const Programme *programme, double deadline_s, double *values)
{
    int last_rank = 0;
    for (int j = 0; j < programme->column_count; j++) {
        if (programme->columns[j].tie.rank > last_rank)
            last_rank = programme->columns[j].tie.rank;
    }
    for (int rank = 1; rank <= last_rank; rank++) {
        Arena *arena = arena_new();
        for (const Block *block = leeway_blocks(arena, programme, values, rank); block != NULL;
             block = block->next)
            move_block(block, rank, deadline_s, values);
        arena_free(arena);
    }
}
