/* An asset is what follows a plan through the day: some alike units, whose plan says when they are
 * on, or a line with a hold, whose plan says when its flow may change. In mixed plans an
 * asset is spread over several groups, each with one plan.
 *
 * Every `double *` is a series. Costs are rates an hour, summed over the periods. */
#ifndef TGCD_GAME_ASSET_H
#define TGCD_GAME_ASSET_H

#include "base/numbers.h"
#include "commitment/line_response.h"
#include "commitment/unit_response.h"
#include "game/good.h"

/* MW and costs are for each of its `count` members. */
typedef struct Group {
    struct Group *next;
    double count; /* whole, once plans are chosen */
    bool *plan;

    /* What the plan allows. */
    double *low_mw, *high_mw;
    double *reach_mw;      /* of output and reserve together */
    unsigned char *length; /* of the stretch of constant output that begins here, or 0 */
    bool *ramps;           /* whether the ramps limit the move into this period */
    double plan_cost;      /* of its starts and of being on */

    double *mw;
    double *ramp_price; /* of the move into the period */

    /* Only outputs near the margin are in play; the rest enter a programme as constants. */
    double *from_mw, *to_mw;
    bool *ramp_in_play;
    double *above_mw, gained_mw; /* in that programme: all members' MW above from_mw; its growth */
    double net_cost;             /* at the last quote that proposals were weighed at */
    int idle_steps;              /* for which it has had no members */
} Group;

/* What a MW of output earns, and a MW of reserve. */
typedef struct {
    double price[PERIODS_MAX], reserve_price[PERIODS_MAX];
} Quote;

typedef struct {
    bool plan[PERIODS_MAX];
    double mw[PERIODS_MAX], reserve_mw[PERIODS_MAX];
    double cost;
} Schedule;

typedef struct Asset Asset;

typedef struct {
    /* As asset_respond. */
    double (*respond)(const Asset *asset, const Quote *quote, const bool *plan, Schedule *schedule);
    /* Fills in what the group's plan allows. */
    void (*limit)(const Asset *asset, Group *group);
} AssetType;

struct Asset {
    const AssetType *type;
    Arena *arena; /* its area's */
    int period_count, count;
    double period_hours;
    bool has_choice;  /* of plans */
    bool decided;     /* its groups are whole, and mix no more */
    double size_mw;   /* of one member, no larger than its area */
    double stiffness; /* of a row over one member */
    const CostStep *steps;
    int step_count;
    double up_mw, *down_mw;
    const double *available_mw; /* NULL if it offers nothing of its own, as a line does not */
    int effect_count;
    Effect *effects;
    Good *reserve; /* NULL if none is held */
    Group *groups, *spare_groups;

    /* Of units. */
    const Unit *unit;
    const UnitModel *unit_model;
    int first_unit;
    signed char *forced; /* 1 where every plan must be on, 0 where off, else -1; may be NULL */

    /* Of a line. */
    const LineModel *line_model;
    const double *low_mw, *high_mw;
};

/* What it earns at the goods' own prices. */
void asset_quote(const Asset *asset, Quote *quote);

/* One member's exact best response, keeping `plan` unless that is NULL. Returns its cost less its
 * earnings, or INFINITY if the plan breaks a limit. */
double asset_respond(const Asset *asset, const Quote *quote, const bool *plan, Schedule *schedule);

/* The group with the schedule's plan; if there is none, a new one of no members that runs so. */
Group *asset_group(Asset *asset, const Schedule *schedule);

/* The group with this plan, or NULL; and the one with the most members. */
Group *asset_find_group(const Asset *asset, const bool *plan);
Group *asset_largest_group(const Asset *asset);

/* Drops groups that have had no members for this many steps. */
void asset_drop_idle(Asset *asset, int steps);

/* Moves one member of a group to the schedule's plan. A group that is left empty is dropped. */
void asset_move_member(Asset *asset, Group *from, const Schedule *to);

/* A group that belongs to no asset, with room for any plan. */
Group *group_new(Arena *arena, int period_count);

/* One member's cost at these outputs. */
double group_cost(const Asset *asset, const Group *group, const double *mw);

/* The reserve that it then holds in a period. */
static inline double group_reserve_mw(const Asset *asset, const Group *group, const double *mw,
                                      int period)
{
    double reach_mw = group->reach_mw[period];
    return (group->ramps[period] ? smaller(reach_mw, mw[period - 1] + asset->up_mw) : reach_mw) -
           mw[period];
}

/* One member's cost less its earnings, where it runs now. */
double group_net_cost(const Asset *asset, const Group *group, const Quote *quote);

/* A new group of no members that runs so, even if another has the same plan. */
Group *asset_add_group(Asset *asset, const Schedule *schedule);

/* Puts in play the outputs that would move if prices were off by `margin`, which may be infinite;
 * with `keep`, none goes out. Returns whether something that the last programme left out mattered.
 */
bool asset_screen(Asset *asset, const Quote *quote, double margin, bool keep);

/* Adds the asset to a programme, its groups' counts too if they may `mix`. */
void asset_add(Asset *asset, bool mix, Convex *convex);

/* Takes that programme's answer. */
void asset_read(Asset *asset, bool mix);

/* In a mix, a group with fewer members than this keeps its outputs: its ramps would be lost in the
 * rows' tolerance. A better schedule for it joins the mix as a group of its own. */
static const double FLEXIBLE_COUNT_MIN = 0.01;

#endif
