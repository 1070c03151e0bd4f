/* An area's merit order in each period, which tells what it costs the rest of the area to make room
 * for a unit or a flow. Certificates and security limits count at the area's own prices. */
#ifndef TGCD_GAME_STACK_H
#define TGCD_GAME_STACK_H

#include "game/board.h"

typedef struct MeritOrder MeritOrder;

/* Stacks the area's offers and groups against its load and what its lines carry. Given
 * `headroom` for each area, it counts on lines that are about break-even to carry a little more or
 * less. */
MeritOrder *merit_new(Arena *arena, const Board *board, const AreaState *state,
                      double *const *headroom);

/* Adds `count` units, or takes them out if that is negative, that follow a group of kind `kind`.
 */
void merit_add_group(MeritOrder *merit, int alike, const UnitGroup *group, double count);

/* Adds to a period's demand. */
void merit_add_demand(MeritOrder *merit, int period, double mw);

/* The cost an hour of meeting a period's demand and `extra_mw` more, give or take a constant. */
double merit_cost(const MeritOrder *merit, int period, double extra_mw);

/* What one more unit of the kind would give, if it were on and had no limits but its steps. */
double merit_wanted_mw(const MeritOrder *merit, int alike, int period);

/* What security limits charge for each MW of the kind's output. */
double merit_charge(const MeritOrder *merit, int alike, int period);

#endif
