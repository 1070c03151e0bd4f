/* A programme of convex step costs and linear rows, solved by proximal steps from a warm start.
 *
 * One step minimises  cost(x) + (x - x_now)^2 / (2 give)  with each row priced at
 * posted_price + stiffness x (its shortfall). With soft rows that is an area's damped best
 * response; repeated with ever more give and stiffness, it ends at an exact optimum close to where
 * it began. Parties that are alike stay alike, as no step depends on their order. */
#ifndef TGCD_CONVEX_CONVEX_H
#define TGCD_CONVEX_CONVEX_H

#include <stdbool.h>

#include "base/arena.h"
#include "base/workers.h"
#include "model/market.h"

typedef struct Convex Convex;

/* low_mw <= sum of factor x column <= high_mw. Its price is what one more MW of that sum earns. */
typedef struct {
    double *price; /* read as the first guess, written by each step */
    double posted_price;
    double low_mw, high_mw;
    double stiffness; /* price per MW of shortfall */
    double give;      /* of the sum between its limits, where those differ */
} RowSpec;

/* `count` alike parties that each run at *mw. */
typedef struct {
    double *mw; /* read as the starting point, written by each step */
    double count;
    double low_mw, high_mw;
    const CostStep *steps; /* rising prices; the first and the last step have no outer end */
    int step_count;
    double give; /* MW that each moves per unit of price */
} ColumnSpec;

typedef struct {
    Convex *convex;
    int row;
} RowPlace;

typedef struct {
    double tolerance_mw; /* to which the step is solved */
    double price_reach;  /* how far prices are expected to move */
    int iterations_max;
} StepSpec;

typedef struct {
    bool solved;         /* false if the iterations ran out first */
    double shortfall_mw; /* the largest by which a row is missed */
    double price_error;  /* the largest by which a column's price misses its cost */
} ConvexOutcome;

/* An empty programme, whose memory comes from `arena` and is reused after convex_clear. */
Convex *convex_new(Arena *arena);
void convex_clear(Convex *convex);

/* Adds a row and returns its number; rows are numbered from 0 in the order added. */
int convex_add_row(Convex *convex, const RowSpec *spec);
int convex_row_count(const Convex *convex);

/* Adds a row that stands for the `owner`, which another programme has added with this `price`. The
 * two programmes must then step jointly. */
int convex_borrow_row(Convex *convex, RowPlace owner, double *price);

/* Adds a constant to a row's sum. */
void convex_add_constant(Convex *convex, int row, double mw);

/* Adds a column; convex_add_entry then puts the newest column into rows. */
void convex_add_column(Convex *convex, const ColumnSpec *spec);
void convex_add_entry(Convex *convex, int row, double factor);

/* Takes one proximal step. A programme is built anew for each. */
ConvexOutcome convex_step(Convex *convex, StepSpec spec);

/* Takes the step of the one programme that `parts` make up. They work side by side, each in its own
 * memory, and the answer does not depend on the threads. */
ConvexOutcome convex_step_jointly(Convex *const *parts, int part_count, Workers *workers,
                                  StepSpec spec);

/* What the row's sum lacked after the last step. */
double convex_shortfall_mw(const Convex *convex, int row);

/* The columns' cost an hour where they stand, counted from 0 MW. */
double convex_cost(const Convex *convex);

/* The Lagrangian at the rows' prices: a lower bound on the cost, whatever those are. */
double convex_bound(const Convex *convex);

#endif
