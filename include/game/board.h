/* The state of the game: areas (areas), their units (groups) and tie-lines (lines).
 *
 * Every `double *` is a series unless it says otherwise. Costs are rates, an hour, summed over the
 * periods; times period_hours they are money. docs/game.md explains the scheme. */
#ifndef TGCD_GAME_BOARD_H
#define TGCD_GAME_BOARD_H

#include <stdbool.h>

#include "commitment/unit_kind.h"
#include "convex/convex.h"
#include "model/accounts.h"
#include "model/result.h"
#include "model/solving.h"

/* An area's goods: the three that lines carry, then the room under each security limit. */
enum { GOOD_ENERGY, GOOD_CERTIFICATES_OUT, GOOD_CERTIFICATES_IN, TRADED_GOODS };

typedef struct {
    double *price;      /* as posted */
    double *stiffness;  /* how far the price moves for each MW of excess demand */
    double *own_price;  /* its worth to the area at its last response, or the closing price */
    double *carried_mw; /* what the lines take out of the area, net */
    double *excess_mw;  /* that, less what the area offers */
    /* Since the stiffness last adapted: the excess summed, and how far volumes have moved. */
    double *excess_sum_mw, *moved_mw;
} Good;

/* Units of one kind that follow one on/off plan. The count is fractional until plans are chosen. */
typedef struct UnitGroup {
    struct UnitGroup *next;
    double count;
    bool *on;
    double *low_mw, *high_mw, *mw; /* for each unit */
    double *ramp_price;            /* of the ramp into the period */
    bool *in_play, *ramp_in_play;  /* near enough to the margin to be in the next programme */
    bool any_in_play;
    double price_room; /* with none in play: how far prices may yet move before one is */
} UnitGroup;

typedef struct {
    const UnitKind *kind;
    UnitGroup *groups;
    bool decided; /* its groups are whole, and mix no more */
} AlikeUnits;

typedef struct {
    const Area *area;
    const AreaAccount *account;
    Arena *arena; /* its own, as areas work in parallel */
    double size_mw, base_stiffness;
    double *inbound_mw; /* its inbound lines' capacity */
    double *obliged_mw; /* its outbound lines' capacity, if any of them must carry something */
    double *handled_mw; /* more than all its supply, demand and trade together */
    double **most_loading_mw; /* more than it can be from each security limit, either way */
    int good_count, alike_count;
    Good *goods;
    AlikeUnits *kinds;
    int *largest_first; /* the kinds, by the size of their units */
    UnitGroup *spare_groups;
    double *renewable_mw, *lost_load_mw, *spill_mw, **sell_mw, **buy_mw;
    double **violation_mw;            /* for each security limit */
    double *kept_mw, *bought_mw;      /* certificates */
    double *surplus_mw, *quota_price; /* one for each period, or one for the day */
    double *screened_price;           /* the energy price when the groups were last screened */
    double plan_regret;               /* what its units would gain by other on/off plans */
} AreaState;

/* Periods over which a line's flow is constant. */
typedef struct {
    int first, length;
    double low_mw, high_mw;
    double share; /* of the room between them that the buyer takes */
    double mw;
} Stretch;

/* Two stretches whose flows lie within one ramp. */
typedef struct {
    int before, after;
    double multiplier;    /* in the game: the charge for each MW of rise */
    double closing_price; /* in closing: the reward for it */
} Link;

typedef struct {
    const Line *line;
    const double *contract_mw;
    LineLimits limits;
    double *low_mw, *high_mw; /* contracts and last night's flow counted */
    int stretch_count, link_count;
    Stretch *stretches;
    Link *links;
    double *green_part; /* the share of the spot purchase that is green */
    double *flow_mw, *green_mw, *other_mw;
    double *split_price; /* in closing: what one more MW of flow is worth as green or other */
} LineState;

/* Groups of neighbouring areas. */
typedef struct {
    int count;
    int *areas; /* zone by zone */
    int *first; /* where each zone begins among those, and at [count], where the last ends */
} Zones;

typedef struct {
    Arena *arena;
    Convex *convex;
} Workspace;

typedef struct {
    Arena *arena;
    const Market *market;
    const Solving *solving;
    int period_count;
    double size_mw;       /* about the most power that could change hands */
    double typical_price; /* of the offers: the flat starting price, and the scale of tolerances */
    double turnover;      /* the market's size at that price: the scale of costs */
    AreaState *areas;
    LineState *lines;
    Zones zones;
    Workspace *workspaces; /* one for each thread, so that it stays in that core's cache */
    int round;
    int stage_began;   /* the round after which the plans last changed */
    double pressure;   /* the least stiffness against each area's base, where a caller sets one */
    GameReport report; /* its trace lives in this arena */
    int trace_stride;
} Board;

/* The opening position: flat prices, even shares, every unit on, and holds relaxed. `contracts` is
 * a result that has the contracts' flows; it must outlive the board. */
Board *board_new(const Market *market, const Solving *solving, const Result *contracts);
void board_free(Board *board);

/* What a certificate held in this period is worth to the area. */
static inline double area_quota_price(const AreaState *state, int period)
{
    return state->quota_price[state->area->quota.by_period ? period : 0];
}

/* The calling thread's programme, to build an area in. */
Convex *board_workspace(const Board *board);

/* Runs task(board, area) for every area, in parallel. */
void board_each_area(Board *board, WorkerTask *task);

#endif
