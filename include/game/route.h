/* A tie-line in the game: its stretches of constant flow, and what it carries. */
#ifndef TGCD_GAME_ROUTE_H
#define TGCD_GAME_ROUTE_H

#include "commitment/line_plan.h"
#include "game/board.h"

/* Shares stay this far from 0 and 1, so that a strategy which has died out can return. */
static const double SHARE_MIN = 1e-9;

/* A route whose hold is relaxed to what every held schedule obeys. */
Route route_new(const Board *board, const Line *line, const double *contract_mw);

/* Writes the schedule within the line's limits and hold that has the least `cost`, and returns
 * that. */
double route_best_schedule(const Board *board, const Route *route, FlowCost *cost,
                           const void *context, double *flow_mw);

/* Lets a held line change only where `flow_mw`, a schedule within its limits, does, and wherever
 * else its hold then allows. */
void route_hold_like(const Board *board, Route *route, const double *flow_mw);

/* Sets the route's flows from its shares. */
void route_follow_shares(Route *route);

/* Runs task(board, area) for every area, in parallel if one pass over the lines is worth that. */
void routes_each_area(Board *board, WorkerTask *task);

/* Brings every good's carried and excess MW up to date with the routes' flows. */
void routes_tally(Board *board);

/* The tariff for each MW of spot flow sent, and the fine for each that is not green. */
double route_tariff(const Route *route);
double route_fine(const Board *board, const Route *route);

/* What sending one more MW earns at the areas' own prices: for the energy, and besides that for
 * the better of sending it green or not, tariff paid. */
double route_energy_gain(const Board *board, const Route *route, int period);
double route_spot_gain(const Board *board, const Route *route, int period);

#endif
