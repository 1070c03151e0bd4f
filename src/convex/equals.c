/* Chooses among the equal solutions of a solved programme. Those are all the volumes that move only
 * columns inside their limits, and all the prices that leave such columns without gain or loss.
 * Most have no freedom at all, which counting shows; the rest make a small quadratic programme in
 * the moves, for which not moving is always a solution. */
#include <math.h>

#include "base/numbers.h"
#include "layout.h"

/* Not moving meets every row, so rows can be firm from the start. */
static const double FIRST_FIRMNESS = 100;
/* Against the moves' own prices: a bolder first step takes many times the iterations. */
static const double FIRST_WIDTH = 0.1;
enum { STEPS_MAX = 40, STEP_ITERATIONS_MAX = 300 };
/* Ties are priced this far above the scale, or the last thousandth of a MW would be lost in it. */
static const double TIE_WEIGHT = 1000;
/* Against the exact optimum's errors: what still counts as on a limit, and as no gain or loss. */
static const double ON_LIMIT = 5, NO_LOSS = 5;

typedef enum { AT_LOW, AT_HIGH, INSIDE } Rest;

/* The rows and the columns inside their limits, as a graph: rows are numbered first. */
typedef struct {
    Arena *arena;
    Convex *convex;
    Rest *rests;
    bool *is_free; /* only the kind of node that is being chosen ever is */
    int *first, *neighbours;
} Freedom;

static Freedom new_freedom(Arena *arena, Convex *convex)
{
    return (Freedom){arena,
                     convex,
                     ARENA_ARRAY(arena, Rest, convex->column_count),
                     ARENA_ARRAY(arena, bool, convex->row_count + convex->column_count),
                     NULL,
                     NULL};
}

/* What its rows are still missed by may be all that lifts a column off its limit. */
static Rest rest_of(const Convex *convex, const Column *column, Scale scale)
{
    double missed_mw = 0;
    for (int e = column->first_entry; e < column->first_entry + column->entry_count; e++)
        missed_mw = larger(missed_mw, fabs(convex->rows[convex->entries[e].row].shortfall_mw));
    double above_mw = column->mw - column->low_mw, below_mw = column->high_mw - column->mw;
    if (smaller(above_mw, below_mw) > ON_LIMIT * convex_exact_mw(scale) + missed_mw)
        return INSIDE;
    return above_mw < below_mw ? AT_LOW : AT_HIGH;
}

static void link_nodes(Freedom *freedom)
{
    const Convex *convex = freedom->convex;
    int count = convex->row_count + convex->column_count;
    int *first = freedom->first = ARENA_ARRAY(freedom->arena, int, count + 2);
    for (int pass = 0; pass < 2; pass++) {
        for (int c = 0; c < convex->column_count; c++) {
            const Column *column = &convex->columns[c];
            for (int e = 0; freedom->rests[c] == INSIDE && e < column->entry_count; e++) {
                int ends[] = {convex->entries[column->first_entry + e].row, convex->row_count + c};
                for (int side = 0; side < 2; side++) {
                    if (pass == 1)
                        freedom->neighbours[first[ends[side] + 1]] = ends[!side];
                    first[ends[side] + 2 - pass]++;
                }
            }
        }
        for (int i = 2; pass == 0 && i < count + 2; i++)
            first[i] += first[i - 1];
        if (pass == 0)
            freedom->neighbours = ARENA_ARRAY(freedom->arena, int, first[count + 1]);
    }
}

/* Each node of the other kind is an equation; one with a single free neighbour pins that. */
static void pin_what_cannot_move(Freedom *freedom)
{
    link_nodes(freedom);
    int count = freedom->convex->row_count + freedom->convex->column_count, waiting_count = 0;
    int *free_counts = ARENA_ARRAY(freedom->arena, int, count);
    int *waiting = ARENA_ARRAY(freedom->arena, int, count);
    const int *first = freedom->first, *neighbours = freedom->neighbours;
    for (int node = 0; node < count; node++) {
        for (int k = first[node]; k < first[node + 1]; k++)
            free_counts[node] += freedom->is_free[neighbours[k]];
        if (free_counts[node] == 1)
            waiting[waiting_count++] = node;
    }
    while (waiting_count > 0) {
        int node = waiting[--waiting_count];
        for (int k = first[node]; k < first[node + 1]; k++) {
            int pinned = neighbours[k];
            for (int j = first[pinned]; freedom->is_free[pinned] && j < first[pinned + 1]; j++)
                if (--free_counts[neighbours[j]] == 1)
                    waiting[waiting_count++] = neighbours[j];
            freedom->is_free[pinned] = false;
        }
    }
}

static int *none_yet(Arena *arena, int count)
{
    int *places = ARENA_ARRAY(arena, int, count);
    for (int i = 0; i < count; i++)
        places[i] = NONE;
    return places;
}

/* The moves are priced at about `weight` times the scale. */
static bool solve_moves(Convex *moves, Scale scale, double weight)
{
    double width = larger(1, FIRST_WIDTH * weight) * scale.price;
    StepSpec spec = {.price_width = width,
                     .size_mw = 100 * scale.mw,
                     .firmness = FIRST_FIRMNESS * width / scale.price,
                     .tolerance_mw = 3e-3 * scale.mw,
                     .price_reach = 10 * width,
                     .iterations_max = STEP_ITERATIONS_MAX};
    StepOutcome last = {0};
    for (int r = 0; r < moves->row_count; r++)
        moves->rows[r].spec.stiffness = scale.price / scale.mw;
    convex_seal(moves);
    for (int step = 0; step < STEPS_MAX; step++) {
        for (int r = 0; r < moves->row_count; r++)
            moves->rows[r].spec.posted_price = moves->rows[r].price;
        StepOutcome outcome = convex_step_sealed(moves, spec);
        if (convex_is_exact(outcome, scale))
            return true;
        convex_embolden(&spec, scale, outcome, last, false);
        last = outcome;
    }
    return false;
}

static void add_volume_move(const Convex *convex, const Column *column, double weight,
                            Convex *moves, int *row_places)
{
    convex_add_column(moves, &(ColumnSpec){.low_mw = column->low_mw - column->mw,
                                           .high_mw = column->high_mw - column->mw,
                                           .price = weight * (column->taken_mw + column->mw)});
    moves->columns[moves->column_count - 1].curvature = weight;
    for (int e = 0; e < column->entry_count; e++) {
        Entry entry = convex->entries[column->first_entry + e];
        if (row_places[entry.row] == NONE)
            row_places[entry.row] = convex_add_row(moves, &(RowSpec){0});
        convex_add_entry(moves, row_places[entry.row], entry.factor);
    }
}

static void share_rank(Freedom *freedom, Rank rank, Scale scale)
{
    Convex *convex = freedom->convex, *moves = convex_new(freedom->arena);
    bool *is_free = freedom->is_free + convex->row_count, any = false;
    int *row_places = none_yet(freedom->arena, convex->row_count);
    for (int c = 0; c < convex->column_count; c++) {
        const Column *column = &convex->columns[c];
        bool counts = column->rank == rank && column->offered_mw > 0;
        if (is_free[c])
            add_volume_move(convex, column,
                            counts ? TIE_WEIGHT * scale.price / column->offered_mw : 0, moves,
                            row_places);
        any |= is_free[c] && counts;
    }
    if (!any || !solve_moves(moves, scale, TIE_WEIGHT))
        return;
    const Column *move = moves->columns;
    for (int c = 0; c < convex->column_count; c++) {
        if (!is_free[c])
            continue;
        convex->columns[c].mw += move->mw;
        is_free[c] = move->curvature == 0;
        move++;
    }
}

void convex_share_ties(Convex *convex, Scale scale)
{
    Arena *arena = arena_new();
    Freedom freedom = new_freedom(arena, convex);
    for (int c = 0; c < convex->column_count; c++) {
        const Column *column = &convex->columns[c];
        bool tied = fabs(column_loss(convex, column)) <= NO_LOSS * convex_exact_price(scale);
        freedom.is_free[convex->row_count + c] = tied && column->high_mw > column->low_mw;
        freedom.rests[c] = freedom.is_free[convex->row_count + c] ? INSIDE : AT_LOW;
    }
    for (Rank rank = RANK_FIRST; rank <= RANK_THIRD; rank++) {
        pin_what_cannot_move(&freedom);
        share_rank(&freedom, rank, scale);
    }
    convex_tell_columns(convex);
    arena_free(arena);
}

/* The programme of the prices' moves is written as its dual, which has the same rows. A column that
 * touches a free row may only leave its limit there, at its present loss. */
static bool add_price_limit(const Freedom *freedom, int c, Convex *moves, const int *row_places)
{
    const Convex *convex = freedom->convex;
    const Column *column = &convex->columns[c];
    const Entry *entries = &convex->entries[column->first_entry];
    bool touches = false;
    for (int e = 0; e < column->entry_count; e++)
        touches |= freedom->is_free[entries[e].row];
    if (!touches || column->high_mw <= column->low_mw)
        return false;
    Rest rest = freedom->rests[c];
    double loss = column_loss(convex, column);
    convex_add_column(moves, &(ColumnSpec){.low_mw = rest == AT_LOW ? 0 : -INFINITY,
                                           .high_mw = rest == AT_HIGH ? 0 : INFINITY,
                                           .price = clamp(loss, rest == AT_HIGH ? -INFINITY : 0,
                                                          rest == AT_LOW ? INFINITY : 0)});
    for (int e = 0; e < column->entry_count; e++)
        if (freedom->is_free[entries[e].row])
            convex_add_entry(moves, row_places[entries[e].row], entries[e].factor);
    return true;
}

static void lower_rank(Freedom *freedom, Rank rank, Scale scale)
{
    Convex *convex = freedom->convex, *moves = convex_new(freedom->arena);
    int *row_places = none_yet(freedom->arena, convex->row_count);
    for (int r = 0; r < convex->row_count; r++) {
        if (!freedom->is_free[r])
            continue;
        row_places[r] = convex_add_row(moves, &(RowSpec){0});
        if (convex->rows[r].spec.rank != rank)
            continue;
        convex_add_column(moves, &(ColumnSpec){.low_mw = -INFINITY,
                                               .high_mw = INFINITY,
                                               .price = -convex->rows[r].price});
        convex_add_entry(moves, row_places[r], 1);
        moves->columns[moves->column_count - 1].curvature = scale.price / scale.mw;
    }
    if (moves->column_count == 0)
        return;
    int *column_places = none_yet(freedom->arena, convex->column_count);
    for (int c = 0; c < convex->column_count; c++)
        if (add_price_limit(freedom, c, moves, row_places))
            column_places[c] = moves->column_count - 1;
    if (!solve_moves(moves, scale, 1))
        return;
    for (int r = 0; r < convex->row_count; r++) {
        convex->rows[r].price += freedom->is_free[r] ? moves->rows[row_places[r]].price : 0;
        freedom->is_free[r] &= convex->rows[r].spec.rank != rank;
    }
    for (int c = 0; c < convex->column_count; c++)
        if (column_places[c] != NONE &&
            fabs(moves->columns[column_places[c]].mw) > 1000 * convex_exact_mw(scale))
            freedom->rests[c] = INSIDE;
}

void convex_least_prices(Convex *convex, Scale scale, Rank last)
{
    Arena *arena = arena_new();
    const Row *solved = arena_copy(arena, convex->rows, convex->row_count, sizeof *solved);
    Freedom freedom = new_freedom(arena, convex);
    for (int r = 0; r < convex->row_count; r++)
        freedom.is_free[r] = convex->rows[r].spec.rank <= last;
    for (int c = 0; c < convex->column_count; c++)
        freedom.rests[c] = rest_of(convex, &convex->columns[c], scale);
    for (Rank rank = RANK_FIRST; rank <= last; rank++) {
        pin_what_cannot_move(&freedom);
        lower_rank(&freedom, rank, scale);
    }
    convex_tell_prices(convex);
    for (int r = 0; r < convex->row_count; r++)
        convex->rows[r].price = solved[r].price;
    arena_free(arena);
}
