/* Changes the plans of a few units at a time, wherever no cut rules out a saving. The closing
 * that tries a change either keeps it, or adds a cut against it and its like. */
#include <math.h>
#include <stdlib.h>

#include "cuts.h"

/* A promise is worth a closing from this share of the gap, or of the cost. */
static const double GAP_SHARE_MIN = 0.01, COST_SHARE_MIN = 1e-5;
/* Units that change at once, and the sets of one size that are looked at for each closing. */
enum { PAIR = 2, SET_MAX = 6, VISITS_MAX = 100000 };

/* One unit's change of plan. */
typedef struct {
    Asset *kind;
    Option *from, *to;
    int number;             /* as listed, to break ties */
    double added[CUTS_MAX]; /* at each cut */
} Swap;

typedef struct {
    int size;
    const Swap *at[SET_MAX];
} SwapSet;

struct Swaps {
    Cuts *cuts;
    double cost, bound; /* of the best plans, and of the mix */
    Swap *list; /* all that the best plans allow, the least loss at the mix's prices first */
    int count, room;
    SwapSet chosen;
};

static void add_swap(Swaps *swaps, Asset *kind, Option *from, Option *to)
{
    ARENA_RESERVE(swaps->cuts->arena, swaps->list, swaps->room, swaps->count + 1);
    Swap *swap = &swaps->list[swaps->count++];
    *swap = (Swap){kind, from, to, swaps->count, {0}};
    for (int cut = 0; cut < swaps->cuts->cut_count; cut++)
        swap->added[cut] = to->net_costs[cut] - from->net_costs[cut];
}

static int least_loss_first(const void *left, const void *right)
{
    const Swap *a = left, *b = right;
    if (a->added[HULL_CUT] != b->added[HULL_CUT])
        return a->added[HULL_CUT] < b->added[HULL_CUT] ? -1 : 1;
    return a->number - b->number;
}

static void list_swaps(Swaps *swaps)
{
    const Cuts *cuts = swaps->cuts;
    swaps->count = 0;
    for (const Menu *menu = cuts->menus; menu < cuts->menus + cuts->menu_count; menu++)
        for (Option *from = menu->options; from != NULL; from = from->next)
            for (Option *to = menu->options; from->count > 0 && to != NULL; to = to->next)
                if (to != from)
                    add_swap(swaps, menu->kind, from, to);
    if (swaps->count > 0)
        qsort(swaps->list, swaps->count, sizeof *swaps->list, least_loss_first);
}

/* The search for the set of one size whose highest cut is least. */
typedef struct {
    const Swaps *swaps;
    SwapSet set;  /* as far as it is drawn */
    SwapSet best; /* so far; empty unless it is below the first `top` */
    double top;
    int refuter; /* the cut that ruled out the last set will often rule out the next */
    int visits_left;
} Choice;

/* Whether a unit that follows the swap's old plan is left. */
static bool can_join(const SwapSet *set, int drawn, const Swap *swap)
{
    int left = swap->from->count;
    for (int i = 0; i < drawn; i++)
        left -= set->at[i]->from == swap->from;
    return left > 0;
}

/* `levels` are the cuts' without the set's last swap. */
static void judge_set(Choice *choice, const double *levels)
{
    const double *added = choice->set.at[choice->set.size - 1]->added;
    double highest = levels[choice->refuter] + added[choice->refuter];
    for (int cut = 0; cut < choice->swaps->cuts->cut_count && highest < choice->top; cut++) {
        highest = larger(highest, levels[cut] + added[cut]);
        choice->refuter = cut;
    }
    if (highest < choice->top) {
        choice->top = highest;
        choice->best = choice->set;
    }
}

/* Draws the rest of the set from `swap` on; alike units may make the same swap. Each later one
 * loses at least as much at the mix's prices, so that cut soon ends the list. */
static void draw_set(Choice *choice, int drawn, const Swap *swap, const double *levels)
{
    const Swaps *swaps = choice->swaps;
    int missing = choice->set.size - drawn;
    for (; swap < swaps->list + swaps->count && choice->visits_left > 0 &&
           levels[HULL_CUT] + missing * swap->added[HULL_CUT] < choice->top;
         swap++) {
        choice->visits_left--;
        if (!can_join(&choice->set, drawn, swap))
            continue;
        choice->set.at[drawn] = swap;
        if (missing == 1) {
            judge_set(choice, levels);
            continue;
        }
        double next[CUTS_MAX];
        for (int cut = HULL_CUT; cut < swaps->cuts->cut_count; cut++)
            next[cut] = levels[cut] + swap->added[cut];
        draw_set(choice, drawn + 1, swap, next);
    }
}

/* The cuts know less of larger sets, so those wait until no smaller one is below `top`. */
static SwapSet choose_set(const Swaps *swaps, double top)
{
    Choice choice = {swaps, .top = top};
    for (int size = 1; size <= SET_MAX && (size <= PAIR || choice.best.size == 0); size++) {
        choice.set.size = size;
        choice.visits_left = VISITS_MAX;
        draw_set(&choice, 0, swaps->list, swaps->cuts->levels);
    }
    return choice.best;
}

static void make_swap(const Swap *swap)
{
    Quote quote;
    Schedule schedule;
    asset_quote(swap->kind, &quote);
    asset_respond(swap->kind, &quote, swap->to->plan, &schedule);
    asset_move_member(swap->kind, asset_find_group(swap->kind, swap->from->plan), &schedule);
}

Swaps *swaps_new(Board *board, const Shortlists *shortlists, double cost, double bound)
{
    Arena *arena = arena_new();
    Swaps *swaps = ARENA_ARRAY(arena, Swaps, 1);
    *swaps = (Swaps){
        .cuts = cuts_new(arena, board, shortlists, cost, bound), .cost = cost, .bound = bound};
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
    double promise_min =
        smaller(GAP_SHARE_MIN * (swaps->cost - swaps->bound), COST_SHARE_MIN * fabs(swaps->cost));
    swaps->chosen = choose_set(swaps, swaps->cost - promise_min);
    return swaps->chosen.size > 0;
}

void swaps_make(const Swaps *swaps)
{
    for (int i = 0; i < swaps->chosen.size; i++)
        make_swap(swaps->chosen.at[i]);
}

void swaps_keep(Swaps *swaps, double cost)
{
    if (swaps->cuts->cut_count == CUTS_MAX)
        return;
    swaps->cost = cost;
    cuts_add(swaps->cuts, cost);
    cuts_follow_board(swaps->cuts);
    cuts_list_neighbours(swaps->cuts, cost - swaps->bound);
}

/* Plans that were cheaper, but shed load, must be ruled out too. */
void swaps_reject(Swaps *swaps, double cost)
{
    cuts_add(swaps->cuts, larger(cost, swaps->cost));
}
