/* The point of a polyhedron that is least by its columns' TieBreaks. */
#ifndef TGCD_CENTRAL_LEAST_SQUARES_H
#define TGCD_CENTRAL_LEAST_SQUARES_H

#include "programme.h"

/* Moves `values` there, to within about 0.0001, and ignores the programme's costs. A limit that the
 * values break at the outset is broken no further. A ranked column of no size does not move. */
void move_to_least_squares(const Programme *programme, double deadline_s, double *values);

#endif
