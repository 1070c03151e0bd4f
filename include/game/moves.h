/* What any stage may do to the units and lines on the board. */
#ifndef TGCD_GAME_MOVES_H
#define TGCD_GAME_MOVES_H

#include "commitment/line_plan.h"
#include "commitment/unit_plan.h"
#include "game/board.h"

/* A count this close to a whole number is taken to be it. */
static const double NEARLY_WHOLE = 0.01;

/* Sorts the area's units into kinds of alike ones, each on whenever it may be. */
void kinds_open(const Board *board, AreaState *state);

/* The kind's group with this plan; if there is none, a new one of no units. A new group runs as the
 * largest does, and elsewhere near `wanted_mw` (NULL: at its minimum). */
UnitGroup *alike_group(AreaState *state, AlikeUnits *alike, const bool *on,
                       const double *wanted_mw);

/* The group with the most units. */
UnitGroup *alike_largest_group(const AlikeUnits *alike);

/* Drops groups of no units. */
void alike_drop_empty(AreaState *state, AlikeUnits *alike);

/* What one MW of the kind's output adds to a good. */
double alike_factor(const AreaState *state, const AlikeUnits *alike, int good);

/* Fills `price` with what one MW of its output earns at the area's own prices. */
void alike_prices(const AreaState *state, const AlikeUnits *alike, double *price);

/* The cost of one of the group's units. */
double group_cost(const UnitKind *kind, const UnitGroup *group);

/* Shares stay this far from 0 and 1, so that a strategy which has died out can return. */
static const double SHARE_MIN = 1e-9;

/* A line whose hold is relaxed to what every held schedule obeys. */
LineState line_state_new(const Board *board, const Line *line, const double *contract_mw);

/* Writes the schedule within the line's limits and hold that has the least `cost`, and returns
 * that. */
double line_state_best_schedule(const Board *board, const LineState *tie, FlowCost *cost,
                                const void *context, double *flow_mw);

/* Lets a held line change only where `flow_mw`, a schedule within its limits, does, and wherever
 * else its hold then allows. */
void line_state_hold_like(const Board *board, LineState *tie, const double *flow_mw);

/* Sets the line's flows from its shares. */
void line_state_follow_shares(LineState *tie);

/* Runs task(board, area) for every area, in parallel if one pass over the lines is worth that. */
void lines_each_area(Board *board, WorkerTask *task);

/* Brings every good's carried and excess MW up to date with the lines' flows. */
void lines_tally(Board *board);

/* The tariff for each MW of spot flow sent, and the fine for each that is not green. */
double line_state_tariff(const LineState *tie);
double line_state_fine(const Board *board, const LineState *tie);

/* What sending one more MW earns at the areas' own prices: for the energy, and besides that for
 * the better of sending it green or not, tariff paid. */
double line_state_energy_gain(const Board *board, const LineState *tie, int period);
double line_state_spot_gain(const Board *board, const LineState *tie, int period);

typedef enum {
    TRADE_POSTED,  /* against posted prices and what the lines carry: a response */
    TRADE_CLOSING, /* lines are columns of the same programme, or are priced apart */
} Trade;

typedef struct {
    const Board *board;
    AreaState *state;
    Convex *convex;
    Trade trade;
    double firmness;    /* the stiffness of rows that are not posted, against the area's base */
    double price_width; /* the price difference that moves a column over its whole range */
    int first_row;
} AreaProgramme;

typedef enum { ROLE_GREEN, ROLE_OTHER, ROLE_DEMAND, ROLE_LOST_LOAD, ROLE_SPILL } Role;

/* What one MW in this role adds to a good. */
double role_factor(const Area *area, Role role, int good);

/* Adds the area's rows, setting first_row, and all of its columns but the units. */
void area_add_market(AreaProgramme *programme);

/* Adds the units that are in play, and the others as constants. */
void area_add_units(const AreaProgramme *programme);

/* Chooses the outputs and ramps in play from the area's own prices; those within `margin` of
 * moving come in, and with `keep`, none goes out. Returns whether one that was left out mattered.
 */
bool area_screen_units(AreaState *state, double margin, bool keep);

static inline int area_row(const AreaProgramme *programme, int good, int period)
{
    return programme->first_row + good * programme->board->period_count + period;
}

typedef struct {
    const UnitKind *kind;
    double price[PERIODS_MAX];
    Outlook outlook;
} PriceTaker;

/* Fills in the outlook from the kind and the prices. */
void price_taker_look(PriceTaker *taker);

#endif
