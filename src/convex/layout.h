/* How a convex programme is stored. Everything here is in total MW, counts multiplied in. */
#ifndef TGCD_CONVEX_LAYOUT_H
#define TGCD_CONVEX_LAYOUT_H

#include "convex/convex.h"
#include "elimination.h"

typedef struct {
    RowSpec spec;
    double constant_mw;
    double price, moved; /* as the step began, and since; apart, or rounding would swamp the move */
    double anchor_mw;    /* where between its limits the sum stood before the step */
    double wanted_mw;    /* the sum that it asks for at its price */
    double shortfall_mw; /* that, less the columns' sum */
    double gradient_mw;  /* the part of the shortfall that the price does not yet reflect */
    double direction, reach;
    bool slack; /* strictly between its limits */
} Row;

typedef struct {
    double anchor_mw, mw, low_mw, give;
    double price, moved, direction; /* the rows', as this column feels them */
    int first_step, step_count, first_entry, entry_count;
    bool marginal; /* inside a step, so that it answers to its price */
    double count, *each_mw;
} Column;

typedef struct {
    int row;
    double factor;
} Entry;

struct Convex {
    Arena *arena;
    Row *rows;
    Column *columns;
    Entry *entries;
    CostStep *steps; /* cut to the column's limits: its last step ends at its upper limit */
    int *moving;     /* the columns that the step moves */
    int *bending;    /* those that meet a kink on the way, and as -1 - row, such rows */
    int bending_count, bending_room;
    int row_count, column_count, entry_count, step_count, moving_count;
    int row_room, column_room, entry_room, step_room, moving_room;
    double fixed_cost; /* of all columns at their lower limits */
    Elimination *system;
};

#endif
