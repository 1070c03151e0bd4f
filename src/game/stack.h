/* An area's merit order in each period, which tells what it costs the rest of the area to make room
 * for a unit or a flow. Certificates and security limits count at the area's own prices. */
#ifndef TGCD_GAME_STACK_H
#define TGCD_GAME_STACK_H

#include "game/board.h"

typedef struct Stack Stack;

/* Stacks the area's offers and crews against its load and what its lines carry. Given
 * `headroom` for each area, it counts on lines that are about break-even to carry a little more or
 * less. */
Stack *stack_new(Arena *arena, const Board *board, const Player *player, double *const *headroom);

/* Adds `count` units, or takes them out if that is negative, that follow a crew of fleet `fleet`.
 */
void stack_add_crew(Stack *stack, int fleet, const Crew *crew, double count);

/* Adds to a period's demand. */
void stack_add_demand(Stack *stack, int period, double mw);

/* The cost an hour of meeting a period's demand and `extra_mw` more, give or take a constant. */
double stack_cost(const Stack *stack, int period, double extra_mw);

/* What one more unit of the fleet would give, if it were on and had no limits but its steps. */
double stack_wanted_mw(const Stack *stack, int fleet, int period);

/* What security limits charge for each MW of the fleet's output. */
double stack_charge(const Stack *stack, int fleet, int period);

#endif
