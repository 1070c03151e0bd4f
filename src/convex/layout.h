/* How a convex programme is stored. Everything here is in total MW, counts multiplied in.
 *
 * A large programme does not fit in any cache, so what every Newton iteration reads (Motion, Piece,
 * Curve) is kept apart from what only the building and a step's two ends do (Row, Column). */
#ifndef TGCD_CONVEX_LAYOUT_H
#define TGCD_CONVEX_LAYOUT_H

#include "convex/convex.h"
#include "elimination.h"

enum { NONE = -1 };

typedef struct {
    RowSpec spec;
    double constant_mw;
    double price;        /* as the step began */
    double shortfall_mw; /* what the sum of the columns' `mw` lacks */
    int joint_node;      /* its number among the rows that are lent or borrowed, or NONE */
    int slack;           /* during a step, the column that stands for the room between its limits */
} Row;

/* A row's price during a step. */
typedef struct {
    double moved;       /* since the step began; apart from the price, or rounding would swamp it */
    double gradient_mw; /* the part of the shortfall that the price does not yet reflect */
    double direction;
    double relief_mw; /* what a whole move takes off the gradient, if it meets no kink */
    double reach, softness;
} Motion;

typedef struct {
    int row;
    double factor;
} Entry;

typedef struct {
    int first, count;
} Slice;

typedef struct {
    double anchor_mw, mw, low_mw, give;
    double price; /* the rows', as this column felt them when the step began */
    double count, *each_mw;
    Slice steps, entries;
    int curve; /* its place among the curves, once it has been marginal */
} Column;

/* How far a column's price can have moved with no kink in its answer. */
typedef struct {
    double low, high;
    Slice entries;
} Piece;

/* A column is marginal inside one of its steps, where it answers to its price. */
typedef struct {
    double give; /* 0 while it is not */
    Slice entries;
    int column;
} Curve;

/* A column that meets a kink in a whole move, and the straight line that it then leaves. */
typedef struct {
    int column;
    double moved, direction;
    double mw, give;
} Bend;

/* A row that stands for one of another programme's. */
typedef struct {
    int row;
    RowPlace owner;
} Loan;

/* The dual's slope along the direction, and how fast that falls. */
typedef struct {
    double slope, fall;
} Incline;

struct Convex {
    Arena *arena;
    Row *rows;
    Column *columns; /* during a step, the rows' slacks follow */
    Entry *entries;
    CostStep *steps; /* cut to the column's limits: its last step ends at its upper limit */
    Loan *loans;
    int row_count, column_count, entry_count, step_count, loan_count;
    int row_room, column_room, entry_room, step_room, loan_room;
    double fixed_cost; /* of all columns at their lower limits */

    int *shared;     /* the rows that are lent or borrowed */
    Motion *motions; /* one for each row, like the aims */
    double *aims;    /* how far the price will have moved after a whole move */
    Piece *pieces;   /* one for each column */
    Curve *curves;
    Bend *bends;
    int curve_count, bend_count, slack_count, shared_count;
    int motion_room, aim_room, piece_room, curve_room, bend_room, shared_room;
    Incline even; /* as it would be with no kinks */
    ConvexOutcome outcome;
    Elimination *system;
    Elimination *joint_system; /* of the programmes that step with this one, if it is their first */
};

#endif
