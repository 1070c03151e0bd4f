#include "game/bound.h"

#include <math.h>

#include "area_programme.h"
#include "base/numbers.h"
#include "commitment/line_plan.h"
#include "game/fleet.h"
#include "game/route.h"
#include "price_taker.h"

typedef double PlayerTerm(const Board *board, Player *player);
typedef double RouteTerm(const Board *board, const Route *route);

/* One term for each area and then each line, added up in a fixed order whatever the threads do. */
typedef struct {
    Board *board;
    PlayerTerm *player_term;
    RouteTerm *route_term;
    double *terms;
} Sum;

static void term_task(void *context, int index)
{
    Sum *sum = context;
    Board *board = sum->board;
    int line = index - board->market->area_count;
    sum->terms[index] = line < 0 ? sum->player_term(board, &board->players[index])
                                 : sum->route_term(board, &board->routes[line]);
}

static double add_up(Board *board, PlayerTerm *player_term, RouteTerm *route_term)
{
    Arena *arena = arena_new();
    int count = board->market->area_count + board->market->line_count;
    Sum sum = {board, player_term, route_term, ARENA_ARRAY(arena, double, count)};
    workers_run(board->solving->workers, count, term_task, &sum);
    double total = sum_of(sum.terms, count) * board->market->period_hours;
    arena_free(arena);
    return total;
}

/* The area without its units, as `measure` values it. The programme counts from buying no
 * certificates at all, so the fine for that is added. */
static double value_market(const Board *board, Player *player, double (*measure)(const Convex *))
{
    AreaProgramme programme = {board, player, board_workspace(board), TRADE_CLOSING, 1, 1, 0};
    convex_clear(programme.convex);
    area_add_market(&programme);
    return measure(programme.convex) +
           board->market->rules.violation_price *
               sum_of(player->area->certificate_min_mw, board->period_count);
}

static double player_cost(const Board *board, Player *player)
{
    double cost = value_market(board, player, convex_cost);
    for (const Fleet *fleet = player->fleets; fleet < player->fleets + player->fleet_count; fleet++)
        for (const Crew *crew = fleet->crews; crew != NULL; crew = crew->next)
            cost += crew->count * crew_cost(fleet->kind, crew);
    return cost;
}

static double route_cost(const Board *board, const Route *route)
{
    double green_mw = sum_of(route->green_mw, board->period_count);
    double other_mw = sum_of(route->other_mw, board->period_count);
    return route_tariff(route) * (green_mw + other_mw) + route_fine(board, route) * other_mw;
}

double board_cost(Board *board)
{
    return add_up(board, player_cost, route_cost);
}

/* A price taker that is also charged for ramps, at a crew's prices for them. Every real schedule
 * keeps both of these, so the charges never add to its cost:
 *    rise <= up x on + (start_mw - up) x start - min_mw x stop
 *   -rise <= down x on + stop_mw x stop - (down + min_mw) x start */
typedef struct {
    PriceTaker taker;
    double on_credit[PERIODS_MAX];
} RampTaker;

static double ramp_taker_cost(const void *context, int period, double mw)
{
    const RampTaker *ramps = context;
    return unit_hourly_cost(ramps->taker.kind->unit, mw) - ramps->taker.price[period] * mw -
           ramps->on_credit[period];
}

static void charge_ramps(RampTaker *ramps, const double *ramp_price)
{
    PriceTaker *taker = &ramps->taker;
    const UnitKind *kind = taker->kind;
    const UnitLimits *limits = &kind->limits;
    double up[PERIODS_MAX] = {0}, down[PERIODS_MAX] = {0};
    for (int t = 1; t < kind->period_count; t++) {
        up[t] = larger(-ramp_price[t], 0);
        down[t] = unit_availability_falls(kind->unit, t) ? 0 : larger(ramp_price[t], 0);
        taker->price[t] += down[t] - up[t];
        taker->price[t - 1] -= down[t] - up[t];
    }
    price_taker_look(taker);
    taker->outlook.cost = ramp_taker_cost;
    taker->outlook.context = ramps;
    for (int t = 0; t < kind->period_count; t++) {
        ramps->on_credit[t] = up[t] * limits->up_mw + down[t] * limits->down_mw;
        taker->outlook.start_extra[t] = down[t] * (limits->down_mw + kind->unit->min_mw) -
                                        up[t] * (limits->start_mw - limits->up_mw);
        taker->outlook.stop_extra[t] = up[t] * kind->unit->min_mw - down[t] * limits->stop_mw;
    }
}

static double least_net_cost(const Fleet *fleet, const Outlook *outlook)
{
    bool on[PERIODS_MAX];
    return fleet->kind->has_choice ? unit_best_plan(fleet->kind, outlook, on)
                                   : unit_plan_cost(fleet->kind, outlook, fleet->crews->on);
}

static bool any_ramp_binds(const UnitKind *kind, const Crew *crew)
{
    for (int t = 0; t < kind->period_count; t++)
        if (crew->ramp_price[t] != 0)
            return true;
    return false;
}

static double fleet_bound(const Player *player, const Fleet *fleet)
{
    RampTaker ramps;
    ramps.taker.kind = fleet->kind;
    fleet_prices(player, fleet, ramps.taker.price);
    price_taker_look(&ramps.taker);
    double bound = least_net_cost(fleet, &ramps.taker.outlook);
    for (const Crew *crew = fleet->crews; crew != NULL; crew = crew->next) {
        if (!any_ramp_binds(fleet->kind, crew))
            continue;
        fleet_prices(player, fleet, ramps.taker.price);
        charge_ramps(&ramps, crew->ramp_price);
        bound = larger(bound, least_net_cost(fleet, &ramps.taker.outlook));
    }
    return fleet->kind->count * bound;
}

static double player_bound(const Board *board, Player *player)
{
    double bound = value_market(board, player, convex_bound);
    for (int f = 0; f < player->fleet_count; f++)
        bound += fleet_bound(player, &player->fleets[f]);
    return bound;
}

static double flow_cost(const void *gain, int period, double flow_mw)
{
    return -((const double *)gain)[period] * flow_mw;
}

static double route_bound(const Board *board, const Route *route)
{
    double gain[PERIODS_MAX], contracts = 0;
    for (int t = 0; t < board->period_count; t++) {
        double spot_gain = route_spot_gain(board, route, t);
        gain[t] = route_energy_gain(board, route, t) + spot_gain;
        contracts += spot_gain * route->contract_mw[t];
    }
    LineOutlook outlook = {board->period_count, route->limits, route->low_mw,
                           route->high_mw,      flow_cost,     gain};
    return contracts + line_least_linear_cost(&outlook);
}

double board_lower_bound(Board *board)
{
    return add_up(board, player_bound, route_bound);
}
