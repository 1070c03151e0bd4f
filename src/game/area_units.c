/* An area's units in a programme. Most sit at the end of a step whose price is far from the area's,
 * and most ramps do not bind, so only the rest are put in play, and the answer is checked. */
#include <math.h>
#include <string.h>

#include "area_programme.h"
#include "base/numbers.h"
#include "game/fleet.h"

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

static int add_ramp_row(const AreaProgramme *programme, const UnitKind *kind, const Crew *crew,
                        int t)
{
    Range limits = ramp_limits(kind, t);
    double size_mw = crew->count * smaller(kind->unit->max_mw, programme->player->size_mw);
    const Player *player = programme->player;
    RowSpec spec = {
        .price = &crew->ramp_price[t],
        .posted_price = crew->ramp_price[t],
        .low_mw = crew->count * limits.low,
        .high_mw = crew->count * limits.high,
        .stiffness = programme->firmness * player->base_stiffness * player->size_mw /
                     clamp(size_mw, 0.01 * player->size_mw, player->size_mw),
        .give = 4 * size_mw / programme->price_width,
    };
    return convex_add_row(programme->convex, &spec);
}

static void add_output(const AreaProgramme *programme, const Fleet *fleet, const Crew *crew, int t)
{
    const Unit *unit = fleet->kind->unit;
    double give =
        smaller(unit->max_mw - unit->min_mw, programme->player->size_mw) / programme->price_width;
    convex_add_column(programme->convex,
                      &(ColumnSpec){&crew->mw[t], crew->count, crew->low_mw[t], crew->high_mw[t],
                                    unit->steps, unit->step_count, give});
    convex_add_entry(programme->convex, area_row(programme, GOOD_ENERGY, t), 1);
    for (int g = TRADED_GOODS; g < programme->player->good_count; g++)
        convex_add_entry(programme->convex, area_row(programme, g, t),
                         fleet_factor(programme->player, fleet, g));
}

static void enter_ramp(Convex *convex, const Crew *crew, int t, int row, double sign)
{
    if (row != NO_ROW && crew->in_play[t])
        convex_add_entry(convex, row, sign);
    else if (row != NO_ROW)
        convex_add_constant(convex, row, sign * crew->count * crew->mw[t]);
}

/* Adds the output that is not in play to `settled_mw`. */
static void add_crew(const AreaProgramme *programme, const Fleet *fleet, const Crew *crew,
                     double *settled_mw)
{
    int periods = fleet->kind->period_count;
    if (!crew->any_in_play) {
        for (int t = 0; t < periods; t++)
            settled_mw[t] += crew->count * crew->mw[t];
        return;
    }
    int row_in = NO_ROW;
    for (int t = 0; t < periods; t++) {
        int row_out = t + 1 < periods && crew->ramp_in_play[t + 1]
                          ? add_ramp_row(programme, fleet->kind, crew, t + 1)
                          : NO_ROW;
        if (crew->in_play[t])
            add_output(programme, fleet, crew, t);
        else
            settled_mw[t] += crew->count * crew->mw[t];
        enter_ramp(programme->convex, crew, t, row_in, 1);
        enter_ramp(programme->convex, crew, t, row_out, -1);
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
    const Player *player = programme->player;
    double all_settled_mw[PERIODS_MAX] = {0};
    for (const Fleet *fleet = player->fleets; fleet < player->fleets + player->fleet_count;
         fleet++) {
        double settled_mw[PERIODS_MAX] = {0};
        for (const Crew *crew = fleet->crews; crew != NULL; crew = crew->next)
            add_crew(programme, fleet, crew, settled_mw);
        for (int t = 0; t < programme->board->period_count; t++)
            all_settled_mw[t] += settled_mw[t];
        for (int g = TRADED_GOODS; g < player->good_count; g++)
            add_settled(programme, g, fleet_factor(player, fleet, g), settled_mw);
    }
    add_settled(programme, GOOD_ENERGY, 1, all_settled_mw);
}

/* How far the price would have to move before the output does; below 0 if it should have moved. */
static double price_room(const Unit *unit, const Crew *crew, int t, double price)
{
    double mw = crew->mw[t];
    const CostStep *step = unit->steps, *last = &unit->steps[unit->step_count - 1];
    while (step < last && step->to_mw < mw - EDGE_MW)
        step++;
    double room = mw > crew->low_mw[t] + EDGE_MW ? price - step->price : INFINITY;
    while (step < last && step->to_mw <= mw + EDGE_MW)
        step++;
    return mw < crew->high_mw[t] - EDGE_MW ? smaller(room, step->price - price) : room;
}

typedef struct {
    double price[PERIODS_MAX], margin[PERIODS_MAX];
    double farthest_move, room_to_skip;
    bool keep, missed;
} Screen;

static void screen_outputs(Screen *screen, const UnitKind *kind, Crew *crew)
{
    for (int t = 0; t < kind->period_count; t++) {
        if (crew->high_mw[t] <= crew->low_mw[t])
            continue;
        double price = screen->price[t] + crew->ramp_price[t] -
                       (t + 1 < kind->period_count ? crew->ramp_price[t + 1] : 0);
        double room = price_room(kind->unit, crew, t, price);
        crew->price_room = smaller(crew->price_room, room);
        screen->missed |= room < -PRICE_SLACK && !crew->in_play[t];
        crew->in_play[t] = room < screen->margin[t] || (screen->keep && crew->in_play[t]);
    }
}

static void screen_ramps(Screen *screen, const UnitKind *kind, Crew *crew)
{
    double calm_mw = NEAR_RAMP * smaller(kind->limits.up_mw, kind->limits.down_mw);
    for (int t = 1; t < kind->period_count; t++) {
        double rise_mw = crew->mw[t] - crew->mw[t - 1];
        if ((fabs(rise_mw) < calm_mw && !crew->ramp_in_play[t]) || !crew->on[t] || !crew->on[t - 1])
            continue;
        Range limits = ramp_limits(kind, t);
        bool broken = rise_mw > limits.high + RAMP_SLACK_MW || rise_mw < limits.low - RAMP_SLACK_MW;
        bool near = rise_mw >= NEAR_RAMP * limits.high || rise_mw <= NEAR_RAMP * limits.low;
        screen->missed |= broken && !crew->ramp_in_play[t];
        crew->ramp_in_play[t] = broken || crew->ramp_price[t] != 0 ||
                                (screen->keep && crew->ramp_in_play[t]) ||
                                (near && (crew->in_play[t] || crew->in_play[t - 1]));
        if (broken || crew->ramp_price[t] != 0) {
            crew->in_play[t] = crew->high_mw[t] > crew->low_mw[t];
            crew->in_play[t - 1] = crew->high_mw[t - 1] > crew->low_mw[t - 1];
        }
    }
}

static void screen_crew(Screen *screen, const UnitKind *kind, Crew *crew)
{
    crew->price_room -= screen->farthest_move;
    if (!crew->any_in_play && crew->price_room > screen->room_to_skip)
        return;
    crew->price_room = INFINITY;
    screen_outputs(screen, kind, crew);
    screen_ramps(screen, kind, crew);
    crew->any_in_play = memchr(crew->in_play, true, kind->period_count) != NULL ||
                        memchr(crew->ramp_in_play, true, kind->period_count) != NULL;
}

bool area_screen_units(Player *player, double margin, bool keep)
{
    if (player->fleet_count == 0)
        return false;
    Screen screen = {.keep = keep};
    /* A price that has just moved far may do so again. */
    for (int t = 0; t < player->fleets->kind->period_count; t++) {
        double price = player->goods[GOOD_ENERGY].own_price[t];
        double move = fabs(price - player->screened_price[t]);
        screen.margin[t] = margin + MOVE_AGAIN * move;
        screen.farthest_move = larger(screen.farthest_move, move);
        player->screened_price[t] = price;
    }
    screen.room_to_skip =
        player->good_count > TRADED_GOODS ? INFINITY : margin; /* security prices move too */
    for (Fleet *fleet = player->fleets; fleet < player->fleets + player->fleet_count; fleet++) {
        fleet_prices(player, fleet, screen.price);
        for (Crew *crew = fleet->crews; crew != NULL; crew = crew->next)
            screen_crew(&screen, fleet->kind, crew);
    }
    return screen.missed;
}
