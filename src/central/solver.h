/* The only module that talks to Clp and Cbc. Neither is safe on two threads, so calls take turns.
 * A solution lives in its programme's arena. */
#ifndef TGCD_CENTRAL_SOLVER_H
#define TGCD_CENTRAL_SOLVER_H

#include <stdbool.h>

#include "programme.h"

typedef struct {
    double gap;      /* stop once the cost is proven within this fraction */
    double gap_cost; /* or within this sum */
    int node_count;  /* or after this much branching, which unlike time is repeatable */
    double deadline_s;
    bool has_rival; /* a good solution is known: look only for one that costs less than it */
    double rival_cost;
} SearchLimits;

/* What has changed since a solution was found, which decides how to go on from it. */
typedef enum { CHANGED_COSTS_OR_COLUMNS, CHANGED_LIMITS_OR_ROWS } Change;

/* Solves the programme with no column held to whole numbers; false unless it finds the optimum. */
bool solve_linear(const Programme *programme, double deadline_s, Solution *solution);

/* The same, going on from `solution` if that has a basis. Columns and rows may have been added. */
bool solve_linear_again(const Programme *programme, Change change, double deadline_s,
                        Solution *solution);

/* Searches with whole numbers, and may raise `lower_bound`; false if it finds no solution. It gives
 * no duals. */
bool solve_mixed(const Programme *programme, SearchLimits limits, Solution *solution,
                 double *lower_bound);

#endif
