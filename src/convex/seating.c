/* Seats many columns at once, in an order that keeps the inverse sparse. A column adds only its own
 * entries if it has none in the rows that were filled before it. */
#include "basis.h"

/* A column that needs a seat less than this is nearly a sum of the others. */
static const double NEED_MIN = 1e-3;

/* Columns or rows that are ready, in the order found. */
typedef struct {
    int *at;
    int count, done;
} Queue;

typedef struct {
    Basis *basis;
    bool *taken;       /* for each row: it is filled, or promised */
    int *open_rows;    /* for each column that waits: its rows that are not taken; else 0 or less */
    int *open_columns; /* for each row: the columns that wait for it */
    Queue promised;    /* columns, which are seated last, and from the last to the first */
    int *promised_rows;
    Queue lone_rows; /* for which only one column waits */
} Seating;

static inline void queue_if(Queue *queue, int item, bool is_ready)
{
    queue->at[queue->count] = item;
    queue->count += is_ready;
}

/* Returns the only row that is left to the column, or NONE. */
static int promise(Seating *seating, int column)
{
    const Basis *basis = seating->basis;
    if (seating->open_rows[column] != 1)
        return NONE;
    const Entry *entry = first_entry(basis->convex, column);
    while (seating->taken[entry->row])
        entry++;
    if (fabs(entry->factor) < NEED_MIN)
        return NONE;
    seating->taken[entry->row] = true;
    for (int m = basis->first_member[entry->row]; m < basis->first_member[entry->row + 1]; m++) {
        int other = basis->members[m].column;
        queue_if(&seating->promised, other, --seating->open_rows[other] == 1);
    }
    return entry->row;
}

static void promise_all(Seating *seating, const int *columns, int count)
{
    const Convex *convex = seating->basis->convex;
    for (const int *c = columns; c < columns + count; c++) {
        for (const Entry *entry = first_entry(convex, *c); entry < end_entry(convex, *c); entry++)
            seating->open_rows[*c] += !seating->taken[entry->row];
        queue_if(&seating->promised, *c, seating->open_rows[*c] == 1);
    }
    for (int i = 0; i < seating->promised.count; i++)
        seating->promised_rows[i] = promise(seating, seating->promised.at[i]);
}

static void keep_promises(const Seating *seating)
{
    Basis *basis = seating->basis;
    for (int i = seating->promised.count - 1; i >= 0; i--) {
        if (seating->promised_rows[i] == NONE)
            continue;
        basis_gather(basis, seating->promised.at[i], 1);
        inverse_express(basis->inverse, &basis->column);
        basis_seat(basis, seating->promised_rows[i], seating->promised.at[i]);
        sparse_clear(&basis->column);
    }
}

static bool waits(const Seating *seating, int column)
{
    return seating->open_rows[column] > 1;
}

/* The open row that the column at hand needs most, for the columns that still wait for it. */
static int best_row(const Seating *seating)
{
    const Sparse *sum = &seating->basis->column;
    int best = NONE;
    double most = 0;
    for (const int *r = sum->listed; r < sum->listed + sum->count; r++) {
        double need = seating->taken[*r] ? 0 : fabs(sum->values[*r]);
        double merit = need < NEED_MIN ? 0 : need / (0.1 + seating->open_columns[*r]);
        best = merit > most ? *r : best;
        most = larger(most, merit);
    }
    return best;
}

static void seat_now(Seating *seating, int column)
{
    Basis *basis = seating->basis;
    seating->open_rows[column] = 0;
    basis_gather(basis, column, 1);
    for (const int *r = basis->column.listed; r < basis->column.listed + basis->column.count; r++)
        queue_if(&seating->lone_rows, *r, --seating->open_columns[*r] == 1 && !seating->taken[*r]);
    inverse_express(basis->inverse, &basis->column);
    int row = best_row(seating);
    if (row != NONE) {
        seating->taken[row] = true;
        basis_seat(basis, row, column);
    }
    sparse_clear(&basis->column);
}

static void fill_lone_rows(Seating *seating)
{
    const Basis *basis = seating->basis;
    while (seating->lone_rows.done < seating->lone_rows.count) {
        int row = seating->lone_rows.at[seating->lone_rows.done++];
        for (int m = basis->first_member[row]; seating->open_columns[row] == 1; m++)
            if (waits(seating, basis->members[m].column))
                seat_now(seating, basis->members[m].column);
    }
}

static void seat_the_waiting(Seating *seating, const int *columns, int count)
{
    const Convex *convex = seating->basis->convex;
    for (const int *c = columns; c < columns + count; c++)
        for (const Entry *entry = first_entry(convex, *c);
             waits(seating, *c) && entry < end_entry(convex, *c); entry++)
            seating->open_columns[entry->row]++;
    for (int r = 0; r < convex->row_count; r++)
        queue_if(&seating->lone_rows, r, seating->open_columns[r] == 1 && !seating->taken[r]);
    for (const int *c = columns; c < columns + count; c++) {
        fill_lone_rows(seating);
        if (waits(seating, *c))
            seat_now(seating, *c);
    }
}

void basis_seat_all(Basis *basis, const int *columns, int count, const bool *stays_empty)
{
    Arena *arena = arena_new();
    int row_count = basis->convex->row_count;
    for (int r = 0; r < row_count; r++)
        basis->seats[r] = (Seat){NONE, .weight = 1};
    basis->stray_count = 0;
    inverse_clear(basis->inverse);
    Seating seating = {basis,
                       arena_copy(arena, stays_empty, row_count, sizeof *stays_empty),
                       ARENA_ARRAY(arena, int, basis->convex->column_count),
                       ARENA_ARRAY(arena, int, row_count),
                       .promised.at = ARENA_ARRAY(arena, int, count + 1),
                       .promised_rows = ARENA_ARRAY(arena, int, count),
                       .lone_rows.at = ARENA_ARRAY(arena, int, row_count + 1)};
    promise_all(&seating, columns, count);
    seat_the_waiting(&seating, columns, count);
    keep_promises(&seating);
    basis->visits += basis->convex->column_count + VISITS_A_NUMBER * inverse_size(basis->inverse);
    arena_free(arena);
}
