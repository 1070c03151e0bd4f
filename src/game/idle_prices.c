#include "idle_prices.h"

#include <math.h>

#include "area_programme.h"
#include "base/numbers.h"
#include "game/route.h"

static const double IDLE_MW = 1e-4;

/* A buyer that takes none would take the first at what it is worth to its quota and its minimum. */
static void lower_delivered_price(const Board *board, Player *player, int t)
{
    double fine =
        player->area->certificate_min_mw[t] > 0 ? board->market->rules.violation_price : 0;
    double *price = &player->goods[GOOD_CERTIFICATES_IN].own_price[t];
    if (player->bought_mw[t] < IDLE_MW)
        *price = smaller(*price, player_quota_price(player, t) + fine);
}

/* The most that a line's spot trade may gain in the period without its buyer wanting more. */
static double tolerable_gain(const Board *board, const Route *route, int t)
{
    bool stands_alone = route->limits.hold_periods == 1;
    for (const Link *link = route->links; link < route->links + route->link_count; link++)
        stands_alone &= link->closing_price == 0 || (link->before != t && link->after != t);
    if (!stands_alone || route->other_mw[t] > IDLE_MW)
        return route->split_price[t];
    return larger(route->split_price[t], -route_energy_gain(board, route, t));
}

/* The least certificate price at which no buyer on the area's lines asks for one. */
static double highest_bid(const Board *board, const Player *player, int t)
{
    double bid = -INFINITY;
    for (int i = 0; i < player->account->outbound_count; i++) {
        const Route *route = &board->routes[player->account->outbound[i]];
        const Good *delivered = &board->players[route->line->to].goods[GOOD_CERTIFICATES_IN];
        if (route->high_mw[t] > route->contract_mw[t])
            bid = larger(bid, (1 - route->line->loss) * delivered->own_price[t] -
                                  route_tariff(route) - tolerable_gain(board, route, t));
    }
    return bid;
}

/* The least certificate price at which the green output that runs still pays. */
static double dearest_running(const Player *player, int t)
{
    const Area *area = player->area;
    double cost = player->renewable_mw[t] > IDLE_MW ? area->renewable_price : -INFINITY;
    for (int s = 0; s < area->sell_count; s++)
        if (area->sell[s].green && player->sell_mw[s][t] > IDLE_MW)
            cost = larger(cost, area->sell[s].price[t]);
    for (int g = 0; g < player->good_count; g++)
        if (g != GOOD_CERTIFICATES_OUT)
            cost -= role_factor(area, ROLE_GREEN, g) * player->goods[g].own_price[t];
    return cost;
}

static void lower_selling_price(const Board *board, Player *player, int t)
{
    for (int i = 0; i < player->account->outbound_count; i++)
        if (board->routes[player->account->outbound[i]].green_mw[t] > IDLE_MW)
            return;
    double least = larger(larger(player_quota_price(player, t), dearest_running(player, t)),
                          highest_bid(board, player, t));
    double *price = &player->goods[GOOD_CERTIFICATES_OUT].own_price[t];
    *price = smaller(*price, least);
}

void lower_idle_prices(Board *board)
{
    for (int t = 0; t < board->period_count; t++) {
        for (int a = 0; a < board->market->area_count; a++)
            lower_delivered_price(board, &board->players[a], t);
        for (int a = 0; a < board->market->area_count; a++)
            lower_selling_price(board, &board->players[a], t);
    }
}
