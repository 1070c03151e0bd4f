/* An area's units in a programme. Most sit at the end of a step whose price is far from the area's,
 * and most ramps do not bind, so only the rest are put in play, and the answer is checked. */
#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "game/moves.h"

enum { NO_ROW = -1 };
static const double EDGE_MW = 1e-9, RAMP_SLACK_MW = 1e-6, PRICE_SLACK = 1e-7;
static const double NEAR_RAMP = 0.9;
static const double MOVE_AGAIN = 1.5;

static Range ramp_limits(const UnitKind *kind, int t)
{
    double down_mw =
        unit_availability_falls(kind->unit, t) ? kind->unit->max_mw + 1 : kind->limits.down_mw;
    return (Range){-down_mw, kind->limits.up_mw};
}

static int add_ramp_row(const AreaProgramme *programme, const UnitKind *kind,
                        const UnitGroup *group, int t)
{
    Range limits = ramp_limits(kind, t);
    double size_mw = group->count * smaller(kind->unit->max_mw, programme->state->size_mw);
    const AreaState *state = programme->state;
    RowSpec spec = {
        .price = &group->ramp_price[t],
        .posted_price = group->ramp_price[t],
        .low_mw = group->count * limits.low,
        .high_mw = group->count * limits.high,
        .stiffness = programme->firmness * state->base_stiffness * state->size_mw /
                     clamp(size_mw, 0.01 * state->size_mw, state->size_mw),
        .give = 4 * size_mw / programme->price_width,
    };
    return convex_add_row(programme->convex, &spec);
}

static void add_output(const AreaProgramme *programme, const AlikeUnits *alike,
                       const UnitGroup *group, int t)
{
    const Unit *unit = alike->kind->unit;
    double give =
        smaller(unit->max_mw - unit->min_mw, programme->state->size_mw) / programme->price_width;
    convex_add_column(programme->convex,
                      &(ColumnSpec){&group->mw[t], group->count, group->low_mw[t],
                                    group->high_mw[t], unit->steps, unit->step_count, give});
    convex_add_entry(programme->convex, area_row(programme, GOOD_ENERGY, t), 1);
    for (int g = TRADED_GOODS; g < programme->state->good_count; g++)
        convex_add_entry(programme->convex, area_row(programme, g, t),
                         alike_factor(programme->state, alike, g));
}

static void enter_ramp(Convex *convex, const UnitGroup *group, int t, int row, double sign)
{
    if (row != NO_ROW && group->in_play[t])
        convex_add_entry(convex, row, sign);
    else if (row != NO_ROW)
        convex_add_constant(convex, row, sign * group->count * group->mw[t]);
}

/* Adds the output that is not in play to `settled_mw`. */
static void add_group(const AreaProgramme *programme, const AlikeUnits *alike,
                      const UnitGroup *group, double *settled_mw)
{
    int periods = alike->kind->period_count;
    if (!group->any_in_play) {
        for (int t = 0; t < periods; t++)
            settled_mw[t] += group->count * group->mw[t];
        return;
    }
    int row_in = NO_ROW;
    for (int t = 0; t < periods; t++) {
        int row_out = t + 1 < periods && group->ramp_in_play[t + 1]
                          ? add_ramp_row(programme, alike->kind, group, t + 1)
                          : NO_ROW;
        if (group->in_play[t])
            add_output(programme, alike, group, t);
        else
            settled_mw[t] += group->count * group->mw[t];
        enter_ramp(programme->convex, group, t, row_in, 1);
        enter_ramp(programme->convex, group, t, row_out, -1);
        row_in = row_out;
    }
}

static void add_settled(const AreaProgramme *programme, int good, double factor, const double *mw)
{
    for (int t = 0; t < programme->board->period_count; t++)
        convex_add_constant(programme->convex, area_row(programme, good, t), factor * mw[t]);
}

void area_add_units(const AreaProgramme *programme)
{
    const AreaState *state = programme->state;
    double all_settled_mw[PERIODS_MAX] = {0};
    for (const AlikeUnits *alike = state->kinds; alike < state->kinds + state->alike_count;
         alike++) {
        double settled_mw[PERIODS_MAX] = {0};
        for (const UnitGroup *group = alike->groups; group != NULL; group = group->next)
            add_group(programme, alike, group, settled_mw);
        for (int t = 0; t < programme->board->period_count; t++)
            all_settled_mw[t] += settled_mw[t];
        for (int g = TRADED_GOODS; g < state->good_count; g++)
            add_settled(programme, g, alike_factor(state, alike, g), settled_mw);
    }
    add_settled(programme, GOOD_ENERGY, 1, all_settled_mw);
}

/* How far the price would have to move before the output does; below 0 if it should have moved. */
static double price_room(const Unit *unit, const UnitGroup *group, int t, double price)
{
    double mw = group->mw[t];
    const CostStep *step = unit->steps, *last = &unit->steps[unit->step_count - 1];
    while (step < last && step->to_mw < mw - EDGE_MW)
        step++;
    double room = mw > group->low_mw[t] + EDGE_MW ? price - step->price : INFINITY;
    while (step < last && step->to_mw <= mw + EDGE_MW)
        step++;
    return mw < group->high_mw[t] - EDGE_MW ? smaller(room, step->price - price) : room;
}

typedef struct {
    double price[PERIODS_MAX], margin[PERIODS_MAX];
    double farthest_move, room_to_skip;
    bool keep, missed;
} Screen;

static void screen_outputs(Screen *screen, const UnitKind *kind, UnitGroup *group)
{
    for (int t = 0; t < kind->period_count; t++) {
        if (group->high_mw[t] <= group->low_mw[t])
            continue;
        double price = screen->price[t] + group->ramp_price[t] -
                       (t + 1 < kind->period_count ? group->ramp_price[t + 1] : 0);
        double room = price_room(kind->unit, group, t, price);
        group->price_room = smaller(group->price_room, room);
        screen->missed |= room < -PRICE_SLACK && !group->in_play[t];
        group->in_play[t] = room < screen->margin[t] || (screen->keep && group->in_play[t]);
    }
}

static void screen_ramps(Screen *screen, const UnitKind *kind, UnitGroup *group)
{
    double calm_mw = NEAR_RAMP * smaller(kind->limits.up_mw, kind->limits.down_mw);
    for (int t = 1; t < kind->period_count; t++) {
        double rise_mw = group->mw[t] - group->mw[t - 1];
        if ((fabs(rise_mw) < calm_mw && !group->ramp_in_play[t]) || !group->on[t] ||
            !group->on[t - 1])
            continue;
        Range limits = ramp_limits(kind, t);
        bool broken = rise_mw > limits.high + RAMP_SLACK_MW || rise_mw < limits.low - RAMP_SLACK_MW;
        bool near = rise_mw >= NEAR_RAMP * limits.high || rise_mw <= NEAR_RAMP * limits.low;
        screen->missed |= broken && !group->ramp_in_play[t];
        group->ramp_in_play[t] = broken || group->ramp_price[t] != 0 ||
                                 (screen->keep && group->ramp_in_play[t]) ||
                                 (near && (group->in_play[t] || group->in_play[t - 1]));
        if (broken || group->ramp_price[t] != 0) {
            group->in_play[t] = group->high_mw[t] > group->low_mw[t];
            group->in_play[t - 1] = group->high_mw[t - 1] > group->low_mw[t - 1];
        }
    }
}

static void screen_group(Screen *screen, const UnitKind *kind, UnitGroup *group)
{
    group->price_room -= screen->farthest_move;
    if (!group->any_in_play && group->price_room > screen->room_to_skip)
        return;
    group->price_room = INFINITY;
    screen_outputs(screen, kind, group);
    screen_ramps(screen, kind, group);
    group->any_in_play = memchr(group->in_play, true, kind->period_count) != NULL ||
                         memchr(group->ramp_in_play, true, kind->period_count) != NULL;
}

bool area_screen_units(AreaState *state, double margin, bool keep)
{
    if (state->alike_count == 0)
        return false;
    Screen screen = {.keep = keep};
    /* A price that has just moved far may do so again. */
    for (int t = 0; t < state->kinds->kind->period_count; t++) {
        double price = state->goods[GOOD_ENERGY].own_price[t];
        double move = fabs(price - state->screened_price[t]);
        screen.margin[t] = margin + MOVE_AGAIN * move;
        screen.farthest_move = larger(screen.farthest_move, move);
        state->screened_price[t] = price;
    }
    screen.room_to_skip =
        state->good_count > TRADED_GOODS ? INFINITY : margin; /* security prices move too */
    for (AlikeUnits *alike = state->kinds; alike < state->kinds + state->alike_count; alike++) {
        alike_prices(state, alike, screen.price);
        for (UnitGroup *group = alike->groups; group != NULL; group = group->next)
            screen_group(&screen, alike->kind, group);
    }
    return screen.missed;
}
