/* How columns answer to their prices: flat between their steps, and straight inside each. */
#ifndef TGCD_CONVEX_ANSWERS_H
#define TGCD_CONVEX_ANSWERS_H

#include "layout.h"

typedef struct {
    double mw;
    double give; /* the slope there */
} Answer;

/* What the column would do once its price has `moved`. */
Answer column_answer(const Convex *convex, const Column *column, double moved);

/* Puts the column at that answer, with its rows' shortfalls, its piece and its curve. */
void column_place(Convex *convex, int index, double moved);

/* Places every column at its rows' first prices. */
void columns_begin(Convex *convex);

/* Places the marginal columns, whose `mw` falls behind while prices move. */
void columns_catch_up(Convex *convex);

/* Lists the bends on the way to the aims; a shorter move meets no others. */
void columns_find_bends(Convex *convex);

#endif
