/* The state of the game, which the rounds, the choice of plans, the closing and the pricing share.
 *
 * Every `double *` is a series unless it says otherwise. Costs are rates, an hour, summed over the
 * periods; times period_hours they are money. docs/game.md explains the scheme. */
#ifndef TGCD_GAME_BOARD_H
#define TGCD_GAME_BOARD_H

#include <stdbool.h>

#include "game/asset.h"
#include "game/ceiling.h"
#include "game/good.h"
#include "model/accounts.h"
#include "model/limits.h"
#include "model/result.h"
#include "model/solving.h"

/* An area's goods: the three that lines carry, the room under each security limit, and reserve. */
enum { GOOD_ENERGY, GOOD_CERTIFICATES_OUT, GOOD_CERTIFICATES_IN, TRADED_GOODS };

typedef struct {
    const Area *area;
    const AreaAccount *account;
    AreaResult *schedule; /* of all but its units */
    Arena *arena;         /* its own, as areas work in parallel */
    int place;            /* in a row of all areas, in which neighbours stand near each other */
    double size_mw, base_stiffness;
    double *obliged_mw; /* its outbound lines' capacity, if any of them must carry something */
    int good_count;
    Good *goods;
    Good *reserve; /* among them, or NULL */
    Good sales;    /* in the closing: the certificates that it sells, at its published price */
    double *quota_price, *quota_surplus_mw; /* one for each period, or one for the day */
    double *kept_certificates_mw;           /* of those that it could sell */
    bool *spills;                           /* where it must turn down all that it can */
    void **resources;                       /* what each kind keeps to itself */
    ColumnRun columns;                      /* theirs, in the closing */
    Ceiling *ceilings;                      /* only a proof adds any */
    int kind_count, asset_count;
    Asset *assets;      /* its kinds of unit, then its inbound lines that have a hold */
    double plan_regret; /* what its assets would gain by other plans */
} AreaState;

/* While a hold is relaxed: a row that keeps the flow within the limits of the periods nearby. */
typedef struct {
    bool in_play;
    double price;
} Edge;

enum { EDGE_COUNT = 4 };

/* Periods over which a line's flow is constant. */
typedef struct {
    int first, length;
    double low_mw, high_mw;
    double open_mw; /* high_mw, were it not closed by a last-resort rule */
    double share;   /* of the room between them that the buyer takes */
    double mw;

    /* In the closing, of the move into it: its two directions, its price, and that of the limit on
     * all moves in the hold that ends with it. */
    double rise_mw, fall_mw, move_price, hold_price;
    int move_columns[2]; /* those two directions', in the programme last built */
    Edge edges[EDGE_COUNT];
} Stretch;

/* Two stretches whose flows lie within one ramp. */
typedef struct {
    int before, after;
    double multiplier; /* the charge for each MW of rise */
} Link;

/* The last-resort rules that can close a line, as bits. */
typedef enum { CLOSED_BY_SENDER = 1, CLOSED_BY_RECEIVER = 2, CLOSED_BY_LOOP = 4 } Closer;

enum { LINE_ENDS = 2 };

typedef struct {
    const Line *line;
    const double *contract_mw;
    LineLimits limits;
    double *low_mw, *high_mw;              /* contracts and last night's flow counted */
    double *flow_mw, *green_mw, *other_mw; /* the result's own */
    int effect_count;
    Effect *effects; /* on the energy at its two ends, the sender's first, and then on corridors */

    /* In the rounds. */
    int stretch_count, link_count;
    Stretch *stretches;
    Link *links;
    double *green_part; /* the share of the spot purchase that is green */

    /* In the closing. */
    Asset *asset;   /* NULL with no hold */
    Good carriage;  /* the flow that the asset carries, which is what it earns on */
    double *cap_mw; /* where a last-resort rule closes the line; else INFINITY */
    unsigned *closers;
    double *spot_price; /* what one more MW of flow is worth as green or other */
} LineState;

typedef enum {
    CLOSE_MIXED,   /* units and held lines may mix any plans; the prices are then hull prices */
    CLOSE_RELAXED, /* units may mix, and lines keep to their stretches, which may relax a hold */
    CLOSE_BRIEFLY, /* the first steps of that, until the search for whole plans can begin */
    CLOSE_ROUGHLY, /* bars the loops that flow, then takes just enough steps to choose plans by */
    CLOSE_WHOLE,   /* every asset keeps its plans; the prices are then shadow prices */
} Closure;

typedef struct {
    Arena *arena;
    const Market *market;
    const Solving *solving;
    Result *result;        /* where the schedules are kept */
    const Result *kept_on; /* where a unit is on in this, all of its plans are; may be NULL */
    int period_count;
    double size_mw;       /* about the most power that could change hands */
    double typical_price; /* of the offers: the flat starting price, and the scale of tolerances */
    double turnover;      /* the market's size at that price: the scale of costs */
    AreaState *areas;
    LineState *lines;
    Good *corridors; /* the room in each */
    double **corridor_excess_mw;
    Convex **workspaces;   /* one for each thread, so that it stays in that core's cache */
    Convex *closing;       /* the whole market's programme, as last solved */
    StepSpec closing_step; /* how boldly */
    bool closed_exactly;
    Closure closure;       /* how */
    int cost_column_count; /* those of its columns that come before the assets' */
    double work;           /* of all closings so far, in passes over one column */
    int round;
    int stage_began;   /* the round after which the plans last changed */
    double pressure;   /* the least stiffness against each area's base, where a caller sets one */
    GameReport report; /* its trace lives in this arena */
    int trace_stride;
} Board;

/* The opening position: flat prices, even shares, every unit on, and holds relaxed. `result` has
 * the contracts' flows. It and `kept_on` must outlive the board. */
Board *board_new(const Market *market, const Solving *solving, Result *result,
                 const Result *kept_on);
void board_free(Board *board);

/* The calling thread's programme, to build an area in. */
Convex *board_workspace(const Board *board);

/* A mark for each area, all set. */
const bool *board_all_areas(Arena *arena, const Board *board);

/* Runs task(context, area) for every area, in parallel. */
void board_each_area(const Board *board, WorkerTask *task, void *context);

/* Writes the units' plans and outputs into a result. Groups must be whole. */
void board_write_units(const Board *board, Result *result);

/* After a closing: whether the area sheds load in this period, beyond the closing's own error. */
static inline bool area_sheds(const AreaState *state, int period)
{
    return state->schedule->lost_load_mw[period] > 1e-4;
}

/* What a certificate held in this period is worth to the area. */
static inline double area_quota_price(const AreaState *state, int period)
{
    return state->quota_price[state->area->quota.by_period ? period : 0];
}

/* Shares stay this far from 0 and 1, so that a strategy which has died out can return. */
static const double SHARE_MIN = 1e-9;

/* Lets a held line change only in these periods, a hold apart, and wherever else its hold then
 * allows. If its limits admit no such schedule, this returns false and changes nothing. */
bool line_change_in(const Board *board, LineState *tie, const bool *changes);

/* The same for the periods in which `flow_mw`, a schedule within its limits, changes. */
void line_hold_like(const Board *board, LineState *tie, const double *flow_mw);

/* Relaxes a line's hold to what every held schedule obeys, keeping its flow. */
void line_relax_hold(const Board *board, LineState *tie);

/* Whether it has no change periods yet, and only keeps to what every held schedule obeys. */
static inline bool line_hold_is_relaxed(const LineState *tie)
{
    return tie->stretch_count > 1 && tie->stretches[1].length < tie->limits.hold_periods;
}

/* While it is: the share of a change that each MW of a move counts as. */
static inline double line_change_share(const LineState *tie)
{
    return tie->limits.ramp_mw > 0 ? 1 / tie->limits.ramp_mw : 0;
}

/* Sets the line's shares so that it carries `flow_mw`, and its flows from its shares. */
void line_take_shares(const Board *board, LineState *tie, const double *flow_mw);
void line_follow_shares(LineState *tie);

/* The least that the line's own limits let it carry in a period, with the others as they are. */
double line_least_mw(const Board *board, const LineState *tie, int period);

/* Keeps the line to that, for a last-resort rule, and frees it again. */
void line_close(const Board *board, LineState *tie, int period, Closer closer);
void line_reopen(LineState *tie, int period, Closer closer);

/* Brings every good's carried and excess MW up to date with the lines' flows. */
void lines_tally(Board *board);

/* Runs task(board, area) for every area, in parallel if one pass over the lines is worth that. */
void lines_each_area(Board *board, WorkerTask *task);

/* The tariff for each MW of spot flow sent, and the fine for each that is not green. */
double line_tariff(const LineState *tie);
double line_fine(const Board *board, const LineState *tie);

/* What sending one more MW earns at the goods' own prices: for the energy, corridors paid, and
 * besides that for the better of sending it green or not, tariff paid. The last is what its
 * certificate alone earns. */
double line_energy_gain(const LineState *tie, int period);
double line_spot_gain(const Board *board, const LineState *tie, int period);
double line_green_gain(const Board *board, const LineState *tie, int period);

#endif
