/* An area's units, as crews that each follow one on/off plan. */
#ifndef TGCD_GAME_FLEET_H
#define TGCD_GAME_FLEET_H

#include "game/board.h"

/* A count this close to a whole number is taken to be it. */
static const double NEARLY_WHOLE = 0.01;

/* Sorts the area's units into fleets of alike ones, each on whenever it may be. */
void fleets_open(const Board *board, Player *player);

/* The fleet's crew with this plan; if there is none, a new one of no units. A new crew runs as the
 * largest does, and elsewhere near `wanted_mw` (NULL: at its minimum). */
Crew *fleet_crew(Player *player, Fleet *fleet, const bool *on, const double *wanted_mw);

/* The crew with the most units. */
Crew *fleet_largest_crew(const Fleet *fleet);

/* Drops crews of no units. */
void fleet_drop_empty(Player *player, Fleet *fleet);

/* What one MW of the fleet's output adds to a good. */
double fleet_factor(const Player *player, const Fleet *fleet, int good);

/* Fills `price` with what one MW of its output earns at the area's own prices. */
void fleet_prices(const Player *player, const Fleet *fleet, double *price);

/* The cost of one of the crew's units. */
double crew_cost(const UnitKind *kind, const Crew *crew);

#endif
