/* What the dual simplex method works on. Each row has a seat for one column, which takes whatever
 * MW balance the rows, within its limits or not. An empty seat is like a column that must be at
 * 0 MW, and costs its row's price. So the method can begin at any prices. */
#ifndef TGCD_CONVEX_BASIS_H
#define TGCD_CONVEX_BASIS_H

#include <math.h>

#include "inverse.h"
#include "layout.h"

/* A number in a row or column of the inverse costs about as much as this many pulls. */
static const double VISITS_A_NUMBER = 4;

/* An entry, as its row lists it. */
typedef struct {
    int column;
    double factor;
} Member;

/* A column without a seat stands at the limit that its loss calls for; anywhere, if it has none. */
typedef struct {
    double loss;
    double up_mw, down_mw; /* its room; none while it is seated */
} Stand;

typedef struct {
    int column;     /* or NONE */
    bool is_listed; /* among the strays */
    double mw, low_mw, high_mw;
    double weight; /* about the square of its row of the inverse */
} Seat;

/* A column that could take over a stray's excess. */
typedef struct {
    int column;
    double pull;     /* what each MW of it takes off the excess */
    double stirs_at; /* how far prices must move for it to lose nothing by that */
} Entrant;

typedef struct {
    Convex *convex;
    Arena *arena;
    double tolerance_mw;
    int *first_member; /* for each row, and one more */
    Member *members;
    Stand *stands; /* for each column */
    Seat *seats;
    Inverse *inverse;
    int *strays; /* the seats that may be outside their limits */
    int stray_count;
    double rise;   /* of the cost, by all moves and pivots so far */
    double visits; /* of numbers outside the inverse, as a measure of work */

    /* Empty between uses. */
    Sparse column, prices; /* by row */
    Sparse pulls;          /* by column */
    Entrant *entrants;
} Basis;

/* Every seat is empty, and every column has yet to be stood. The programme must be sealed. */
Basis basis_new(Arena *arena, Convex *convex, double tolerance_mw);

/* Empties all seats, and gives those that need not stay so to as many of the columns as are
 * independent. */
void basis_seat_all(Basis *basis, const int *columns, int count, const bool *stays_empty);

/* Works out the seats' MW from the other columns'. */
void basis_balance(Basis *basis);

/* The seated columns make up for `mw` more of the column that `basis->column` expresses. */
void basis_make_up(Basis *basis, double mw);

/* They make up for the moves that `basis->column` has gathered, and empty it. */
void basis_make_up_for_moves(Basis *basis);

/* The seat that is furthest outside its limits for its weight, or NONE. */
int basis_worst_stray(Basis *basis);

/* Brings that seat's column to its limit, and moves prices until another takes the seat. Returns
 * false if none can. */
bool basis_pivot(Basis *basis, int row);

static inline const Entry *first_entry(const Convex *convex, int column)
{
    return &convex->entries[convex->columns[column].first_entry];
}

static inline const Entry *end_entry(const Convex *convex, int column)
{
    return first_entry(convex, column) + convex->columns[column].entry_count;
}

/* Adds so many MW of a column's entries to `basis->column`. */
static inline void basis_gather(Basis *basis, int column, double mw)
{
    const Entry *end = end_entry(basis->convex, column);
    for (const Entry *entry = first_entry(basis->convex, column); entry < end; entry++)
        sparse_add(&basis->column, entry->row, entry->factor * mw);
}

static inline void basis_stand(Basis *basis, int c, double mw, double loss)
{
    Column *column = &basis->convex->columns[c];
    column->mw = mw;
    basis->stands[c] = (Stand){loss, column->high_mw - mw, mw - column->low_mw};
}

/* Moves a column that has no seat, and gathers what the others must make up for. */
static inline void basis_move(Basis *basis, int c, double mw)
{
    double move_mw = mw - basis->convex->columns[c].mw, loss = basis->stands[c].loss;
    basis->rise += loss * move_mw;
    basis_gather(basis, c, move_mw);
    basis_stand(basis, c, mw, loss);
}

/* The column, which `basis->column` expresses, takes the row's seat. */
static inline void basis_seat(Basis *basis, int row, int c)
{
    const Column *column = &basis->convex->columns[c];
    Seat *seat = &basis->seats[row];
    inverse_replace(basis->inverse, row, &basis->column);
    *seat = (Seat){c, seat->is_listed, column->mw, column->low_mw, column->high_mw, seat->weight};
    basis->stands[c] = (Stand){0};
}

static inline double seat_kept_mw(const Seat *seat)
{
    return clamp(seat->mw, seat->low_mw, seat->high_mw);
}

/* Lists the row's seat if it strays. */
static inline void basis_watch(Basis *basis, int row)
{
    Seat *seat = &basis->seats[row];
    bool strays = fabs(seat->mw - seat_kept_mw(seat)) > basis->tolerance_mw;
    basis->strays[basis->stray_count] = row;
    basis->stray_count += strays > seat->is_listed;
    seat->is_listed |= strays;
}

#endif
