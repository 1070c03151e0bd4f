/* Chooses among a linear programme's equally good solutions, by the ranks of its columns and rows.
 * Where the work would be too much, or time runs out, some ties are left as Clp broke them. */
#ifndef TGCD_CENTRAL_TIES_H
#define TGCD_CENTRAL_TIES_H

#include "programme.h"

/* The optimal values that are least by the columns' TieBreaks, and the optimal duals that are least
 * by the rows' price ranks. */
double *least_values(Arena *arena, const Programme *programme, const Solution *optimum,
                     double deadline_s);
double *least_duals(Arena *arena, const Programme *programme, const Solution *optimum,
                    double deadline_s);

#endif
