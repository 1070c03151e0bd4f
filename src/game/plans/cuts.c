#include "cuts.h"

#include <math.h>
#include <string.h>

typedef enum { TAKE_OPENING, TAKE_OWN, GIVE_OWN } Passing;

/* Copies between a cut's prices and the goods', and returns how many there are. */
static size_t pass_prices(const Board *board, double *prices, Passing passing)
{
    size_t count = 0, size = board->period_count * sizeof *prices;
    for (const AreaState *state = board->areas; state < board->areas + board->market->area_count;
         state++) {
        for (Good *good = state->goods; good < state->goods + state->good_count; good++) {
            if (prices != NULL && passing == GIVE_OWN)
                memcpy(good->own_price, &prices[count], size);
            else if (prices != NULL)
                memcpy(&prices[count], passing == TAKE_OWN ? good->own_price : good->opening_price,
                       size);
            count += board->period_count;
        }
    }
    return count;
}

static void take_prices(Cuts *cuts, int cut, Passing passing)
{
    if (cuts->prices[cut] == NULL)
        cuts->prices[cut] =
            ARENA_ARRAY(cuts->arena, double, pass_prices(cuts->board, NULL, passing));
    pass_prices(cuts->board, cuts->prices[cut], passing);
}

static double net_cost_of(const Asset *kind, const Quote *quote, const bool *plan)
{
    Schedule schedule;
    return asset_respond(kind, quote, plan, &schedule) * kind->period_hours;
}

/* Prices the options that lack this cut, which come first, at the goods' own prices. */
static void price_menu(Arena *arena, const Menu *menu, int cut)
{
    if (menu->options->priced_count != cut)
        return;
    Quote quote;
    asset_quote(menu->kind, &quote);
    const UnitCosting *costing =
        unit_costing_new(arena, menu->kind->unit_model,
                         &(UnitOffered){quote.price, .reserve_price = quote.reserve_price});
    for (Option *option = menu->options; option != NULL && option->priced_count == cut;
         option = option->next)
        option->net_costs[option->priced_count++] = unit_costing_net_cost(costing, option->plan);
}

static void price_options(Cuts *cuts, int cut)
{
    for (const Menu *menu = cuts->menus; menu < cuts->menus + cuts->menu_count; menu++) {
        price_menu(cuts->scratch, menu, cut);
        arena_clear(cuts->scratch);
    }
}

static Option *find_option(const Menu *menu, const bool *plan)
{
    Option *option = menu->options;
    while (option != NULL && memcmp(option->plan, plan, menu->kind->period_count) != 0)
        option = option->next;
    return option;
}

/* The goods must be at the mix's prices. */
static void offer(Cuts *cuts, Menu *menu, const bool *plan, double loss_max)
{
    if (find_option(menu, plan) != NULL)
        return;
    Quote quote;
    asset_quote(menu->kind, &quote);
    double net_cost = net_cost_of(menu->kind, &quote, plan);
    if (!(net_cost - menu->least_net_cost <= loss_max))
        return;
    Option *option = ARENA_ARRAY(cuts->arena, Option, 1);
    option->next = menu->options;
    option->plan = arena_copy(cuts->arena, plan, menu->kind->period_count, sizeof *plan);
    option->net_costs[option->priced_count++] = net_cost;
    menu->options = option;
}

/* Each spell on or off is left out, or begins or ends one period sooner or later. */
static void offer_neighbours(Cuts *cuts, Menu *menu, const bool *plan, double loss_max)
{
    int periods = menu->kind->period_count;
    for (int first = 0, end = 1; first < periods; first = end++) {
        while (end < periods && plan[end] == plan[first])
            end++;
        const int flips[][2] = {{first, end}, {first, first + 1}, {end - 1, end}};
        for (int f = 0; f < COUNT_OF(flips); f++) {
            bool other[PERIODS_MAX];
            for (int t = 0; t < periods; t++)
                other[t] = plan[t] != (t >= flips[f][0] && t < flips[f][1]);
            offer(cuts, menu, other, loss_max);
        }
    }
}

void cuts_list_neighbours(Cuts *cuts, double loss_max)
{
    pass_prices(cuts->board, cuts->prices[HULL_CUT], GIVE_OWN);
    for (Menu *menu = cuts->menus; menu < cuts->menus + cuts->menu_count; menu++)
        for (const Option *option = menu->options; option != NULL; option = option->next)
            if (option->count > 0)
                offer_neighbours(cuts, menu, option->plan, loss_max);
    for (int cut = HULL_CUT + 1; cut < cuts->cut_count; cut++) {
        pass_prices(cuts->board, cuts->prices[cut], GIVE_OWN);
        price_options(cuts, cut);
    }
}

static int count_on_board(const Menu *menu, const Option *option)
{
    const Group *group = asset_find_group(menu->kind, option->plan);
    return group != NULL ? (int)group->count : 0;
}

void cuts_add(Cuts *cuts, double cost)
{
    int cut = cuts->cut_count++;
    take_prices(cuts, cut, TAKE_OWN);
    price_options(cuts, cut);
    double rise = 0; /* from the best plans to the board's */
    for (const Menu *menu = cuts->menus; menu < cuts->menus + cuts->menu_count; menu++)
        for (const Option *option = menu->options; option != NULL; option = option->next)
            rise += (count_on_board(menu, option) - option->count) * option->net_costs[cut];
    cuts->levels[cut] = cost - rise;
}

void cuts_follow_board(Cuts *cuts)
{
    for (const Menu *menu = cuts->menus; menu < cuts->menus + cuts->menu_count; menu++) {
        for (Option *option = menu->options; option != NULL; option = option->next) {
            int more = count_on_board(menu, option) - option->count;
            for (int cut = 0; more != 0 && cut < cuts->cut_count; cut++)
                cuts->levels[cut] += more * option->net_costs[cut];
            option->count += more;
        }
    }
}

static void open_menu(Cuts *cuts, Asset *kind, const Shortlist *list, int number, double loss_max)
{
    Menu *menu = &cuts->menus[cuts->menu_count++];
    Quote quote;
    asset_quote(kind, &quote);
    *menu = (Menu){kind, net_cost_of(kind, &quote, NULL), NULL};
    for (const Group *group = kind->groups; group != NULL; group = group->next) {
        offer(cuts, menu, group->plan, INFINITY);
        Option *option = find_option(menu, group->plan);
        option->count = (int)group->count;
        cuts->levels[HULL_CUT] +=
            option->count * (option->net_costs[HULL_CUT] - menu->least_net_cost);
    }
    for (const Listed *listed = list->plans; listed < list->plans + list->long_count; listed++)
        if (listed->kind == number)
            offer(cuts, menu, listed->plan, loss_max);
}

Cuts *cuts_new(Arena *arena, Board *board, const Shortlists *shortlists, double cost, double bound)
{
    Cuts *cuts = ARENA_ARRAY(arena, Cuts, 1);
    int kind_count = 0;
    for (int a = 0; a < board->market->area_count; a++)
        kind_count += board->areas[a].kind_count;
    *cuts = (Cuts){arena,
                   arena_new_child(arena),
                   board,
                   .cut_count = 1,
                   .menus = ARENA_ARRAY(arena, Menu, kind_count),
                   .levels = {bound}};
    take_prices(cuts, HULL_CUT, TAKE_OPENING);
    take_prices(cuts, HULL_CUT + 1, TAKE_OWN); /* only to give them back */
    pass_prices(board, cuts->prices[HULL_CUT], GIVE_OWN);
    for (int a = 0; a < board->market->area_count; a++)
        for (int k = 0; k < board->areas[a].kind_count; k++)
            if (board->areas[a].assets[k].has_choice)
                open_menu(cuts, &board->areas[a].assets[k], &shortlists->areas[a], k, cost - bound);
    pass_prices(board, cuts->prices[HULL_CUT + 1], GIVE_OWN);
    return cuts;
}
