/* A linear programme of columns in MW and rows with prices, solved from a warm start by damped
 * steps or by pivots. Columns and rows point at their owners' numbers, which are the starting point
 * and get the answer.
 *
 * One step minimises the cost, a charge on each row's shortfall, and a charge for each column's
 * move. With soft rows that is an area's damped best response; repeated ever more boldly, it ends
 * at an exact optimum. Pivots go straight there, and cost little if the start is nearly one. */
#ifndef TGCD_CONVEX_CONVEX_H
#define TGCD_CONVEX_CONVEX_H

#include <stdbool.h>

#include "base/arena.h"
#include "base/workers.h"
#include "model/market.h"

typedef struct Convex Convex;

/* Among equal solutions, those of the first rank are made least, then the second, then the third.
 */
typedef enum { RANK_NONE, RANK_FIRST, RANK_SECOND, RANK_THIRD } Rank;

/* low_mw <= sum of factor x column <= high_mw. Its price is what one more MW of that sum earns. */
typedef struct {
    double *price; /* NULL if nobody keeps it */
    double low_mw, high_mw;
    /* A step prices the row at posted_price + stiffness x (its shortfall). */
    double posted_price, stiffness;
    Rank rank;
    bool is_soft; /* meant to be missed, so that no step makes it firmer */
} RowSpec;

/* Several columns may make up one number: each starts at the part of *mw above its from_mw, and
 * *mw ends as their sum. */
typedef struct {
    double *mw; /* NULL if nobody keeps it */
    double from_mw;
    double low_mw, high_mw; /* of that part; either may be infinite */
    double price;
    /* Ties go to the least sum of (taken_mw + the part)^2 / offered_mw, which is pro rata. */
    Rank rank;
    double taken_mw, offered_mw;
    double freedom;    /* how much more freely than one period's power a step moves it; 0 means 1 */
    bool draws_on_day; /* what it gives in one period is missed in another */
} ColumnSpec;

/* A small but notable price and amount, from which tolerances follow. */
typedef struct {
    double price, mw;
} Scale;

/* An empty programme, whose memory comes from `arena` and is reused after convex_clear. */
Convex *convex_new(Arena *arena);
void convex_clear(Convex *convex);

/* The rows and columns that are added next lie at this place, counted from 0 along a line on which
 * those that share a row or column are near each other. Places affect only a step's speed. */
void convex_set_place(Convex *convex, int place);

/* Adds a row and returns its number; rows are numbered from 0 in the order added. */
int convex_add_row(Convex *convex, const RowSpec *spec);
int convex_row_count(const Convex *convex);

/* Add a constant to a row's sum, and to the cost. */
void convex_add_constant(Convex *convex, int row, double mw);
void convex_add_cost(Convex *convex, double cost);

/* Adds factor x mw[i] to each of `count` rows. */
void convex_add_constants(Convex *convex, int first_row, int count, double factor,
                          const double *mw);

/* Adds a column; convex_add_entry then puts the newest column into rows, each at most once. */
void convex_add_column(Convex *convex, const ColumnSpec *spec);
void convex_add_entry(Convex *convex, int row, double factor);

typedef struct {
    double price_width; /* the gain that moves a column over its range, or by size_mw if less */
    double size_mw;
    double firmness;     /* multiplies the stiffness of rows that are not soft */
    double tolerance_mw; /* to which the step is solved */
    double price_reach;  /* how far prices are expected to move */
    int iterations_max;
    double coarse_mw; /* a large programme's tolerance comes near to this, if that is more */
    Workers *workers; /* for a very large programme's zones; may be NULL */
} StepSpec;

typedef struct {
    bool solved;         /* false if the iterations ran out first */
    double shortfall_mw; /* the largest by which a row is missed */
    double price_error;  /* the largest by which a column's price misses its cost */
    double iterations;   /* each counted by the share of the rows that it took in */
} StepOutcome;

/* Takes one step. A programme is built anew for each. */
StepOutcome convex_step(Convex *convex, StepSpec spec);

typedef struct {
    Scale scale;
    double price_error; /* of the start, if a damped step gave it; else 0 */
    double far_mw;      /* no column moves half as far */
    double passes_max;
} PivotSpec;

typedef struct {
    bool solved;     /* if not, the owners' numbers are as they were */
    double moved_mw; /* the most that a column did */
    double passes;   /* its work, in as many of a step's iterations */
} PivotOutcome;

/* Pivots to an exact optimum, with every row taken as firm. A programme is built anew for it. */
PivotOutcome convex_pivot(Convex *convex, PivotSpec spec);

/* The exact optimum's limits on the two errors of a step, at this scale. */
double convex_exact_mw(Scale scale);
double convex_exact_price(Scale scale);

/* Whether a step kept to both. */
bool convex_is_exact(StepOutcome outcome, Scale scale);

/* Makes the next step bolder in whichever respect this one fell short. A `wary` one is only a
 * little bolder, as the programme left out something that mattered. */
void convex_embolden(StepSpec *spec, Scale scale, StepOutcome outcome, StepOutcome last, bool wary);

/* After an exact solution: shares ties pro rata, rank by rank. */
void convex_share_ties(Convex *convex, Scale scale);

/* After an exact solution: takes the prices with the least sum of squares, rank by rank. A column
 * added since then, at 0 MW, is one that the prices must not make gainful. Prices of a rank
 * after `last` stay as they are. */
void convex_least_prices(Convex *convex, Scale scale, Rank last);

/* What a MW of the newest column gains at the solution's own prices. */
double convex_newest_gain(const Convex *convex);

/* The numbers that the programme's columns and rows point at, as they are now. */
typedef struct ConvexState ConvexState;
ConvexState *convex_save(Arena *arena, const Convex *convex);
void convex_restore(const ConvexState *state);

/* Gives those numbers to the owners in a programme that is like the first part of this one. */
void convex_copy_numbers(const Convex *convex, const Convex *part);

/* What the row's sum lacked after the last step or solution. */
double convex_shortfall_mw(const Convex *convex, int row);

/* What all that the rows lack would cost at their prices. */
double convex_shortfall_worth(const Convex *convex);

/* The constant cost, and that of the first `column_count` columns where they stand. */
double convex_cost(const Convex *convex, int column_count);

/* The part of it that is in columns priced at `least_price` or more. */
double convex_cost_from_price(const Convex *convex, int column_count, double least_price);
int convex_column_count(const Convex *convex);

/* What one column could add to a row, and the row's price at which it would. */
typedef struct {
    int row;
    Range mw;
    double price;
    bool draws_on_day;
} Leeway;
typedef void LeewayListener(void *context, const Leeway *leeway);

/* Some columns that were added one after another. */
typedef struct {
    int first, end;
} ColumnRun;

/* Tells of those columns in these rows, and of the rows' own room, with all other prices as they
 * are. */
void convex_list_leeway(const Convex *convex, ColumnRun columns, int first_row, int row_count,
                        LeewayListener *listener, void *context);

#endif
