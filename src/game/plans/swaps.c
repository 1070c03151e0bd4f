/* Changes the plans of one or two units at a time, wherever no cut rules out a saving. The closing
 * that tries a change either keeps it, or adds a cut against it and its like. */
#include <math.h>

#include "cuts.h"

/* Against the gap: a smaller promise is not worth a closing. */
static const double PROMISE_MIN = 0.01;

/* One unit's change of plan; with no `kind`, none. */
typedef struct {
    Asset *kind;
    Option *from, *to;
    double added[CUTS_MAX]; /* at each cut */
} Swap;

struct Swaps {
    Cuts *cuts;
    double cost, bound; /* of the best plans, and of the mix */
    Swap *list;         /* all that the best plans allow, after one that changes nothing */
    int count, room;
    const Swap *pair[2]; /* as last chosen */
};

static void add_swap(Swaps *swaps, Asset *kind, Option *from, Option *to)
{
    ARENA_RESERVE(swaps->cuts->arena, swaps->list, swaps->room, swaps->count + 1);
    Swap *swap = &swaps->list[swaps->count++];
    *swap = (Swap){kind, from, to, {0}};
    for (int cut = 0; kind != NULL && cut < swaps->cuts->cut_count; cut++)
        swap->added[cut] = to->net_costs[cut] - from->net_costs[cut];
}

static void list_swaps(Swaps *swaps)
{
    const Cuts *cuts = swaps->cuts;
    swaps->count = 0;
    add_swap(swaps, NULL, NULL, NULL);
    for (const Menu *menu = cuts->menus; menu < cuts->menus + cuts->menu_count; menu++)
        for (Option *from = menu->options; from != NULL; from = from->next)
            for (Option *to = menu->options; from->count > 0 && to != NULL; to = to->next)
                if (to != from)
                    add_swap(swaps, menu->kind, from, to);
}

/* Finds the two swaps whose highest cut is least, if that is below `top`. */
static bool choose_pair(Swaps *swaps, double top)
{
    const Cuts *cuts = swaps->cuts;
    const Swap *end = swaps->list + swaps->count;
    const Swap **pair = swaps->pair;
    pair[0] = NULL;
    int refuter = HULL_CUT; /* the cut that ruled out the last pair will often rule out the next */
    for (const Swap *one = swaps->list; one < end; one++) {
        for (const Swap *other = one + 1; other < end; other++) {
            double highest = cuts->levels[refuter] + one->added[refuter] + other->added[refuter];
            if (highest >= top || (one->from == other->from && one->from->count < 2))
                continue;
            for (int cut = 0; cut < cuts->cut_count && highest < top; cut++) {
                highest = larger(highest, cuts->levels[cut] + one->added[cut] + other->added[cut]);
                refuter = cut;
            }
            if (highest < top) {
                top = highest;
                pair[0] = one;
                pair[1] = other;
            }
        }
    }
    return pair[0] != NULL;
}

static void make_swap(const Swap *swap)
{
    Quote quote;
    Schedule schedule;
    asset_quote(swap->kind, &quote);
    asset_respond(swap->kind, &quote, swap->to->plan, &schedule);
    asset_find_group(swap->kind, swap->from->plan)->count--;
    asset_group(swap->kind, &schedule)->count++;
    asset_drop_idle(swap->kind, 0);
}

static void keep_swap(Cuts *cuts, const Swap *swap)
{
    swap->from->count--;
    swap->to->count++;
    for (int cut = 0; cut < cuts->cut_count; cut++)
        cuts->levels[cut] += swap->to->net_costs[cut] - swap->from->net_costs[cut];
}

Swaps *swaps_new(Board *board, const Shortlists *shortlists, double cost, double bound)
{
    Arena *arena = arena_new();
    Swaps *swaps = ARENA_ARRAY(arena, Swaps, 1);
    *swaps = (Swaps){
        .cuts = cuts_new(arena, board, shortlists, cost, bound), .cost = cost, .bound = bound};
    cuts_list_neighbours(swaps->cuts, cost - bound);
    return swaps;
}

void swaps_free(Swaps *swaps)
{
    arena_free(swaps->cuts->arena);
}

bool swaps_choose(Swaps *swaps)
{
    if (swaps->cuts->cut_count == CUTS_MAX)
        return false;
    list_swaps(swaps);
    return choose_pair(swaps, swaps->cost - PROMISE_MIN * (swaps->cost - swaps->bound));
}

void swaps_make(const Swaps *swaps)
{
    for (int i = 0; i < COUNT_OF(swaps->pair); i++)
        if (swaps->pair[i]->kind != NULL)
            make_swap(swaps->pair[i]);
}

void swaps_learn(Swaps *swaps, double cost, bool kept)
{
    /* Plans that were cheaper, but shed load, must be ruled out too. */
    cuts_add(swaps->cuts, kept ? cost : larger(cost, swaps->cost));
    if (!kept)
        return;
    swaps->cost = cost;
    for (int i = 0; i < COUNT_OF(swaps->pair); i++)
        if (swaps->pair[i]->kind != NULL)
            keep_swap(swaps->cuts, swaps->pair[i]);
    cuts_list_neighbours(swaps->cuts, cost - swaps->bound);
}
