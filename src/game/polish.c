#include "polish.h"

#include <math.h>

#include "contenders.h"
#include "retime.h"

enum { SWAPS_MIN = 20, CONTENDERS_MAX = 2 };
/* Against the gap: holds seldom add less. */
static const double HOLDS_COST_MIN = 0.25;

static bool can_afford(const Trial *trial, int closings)
{
    return trial->lane->work_max - trial->board->work >= closings * trial->closing_work;
}

bool can_afford_swaps(const Trial *trial)
{
    return can_afford(trial, SWAPS_MIN);
}

/* `base` is one of the trial's outcomes, and so follows the swaps that improve it. All plans that
 * are closed join the `contenders`, unless that is NULL. */
static void swap_plans(Trial *trial, const Outcome *base, Contenders *contenders)
{
    position_restore(trial->board, base->position);
    Swaps *swaps = swaps_new(trial->board, trial->lane->chooser.shortlists, base->cost,
                             trial->standing->bound);
    swaps_keep(swaps, base->cost);
    while (trial_goes_on(trial, trial->best) && swaps_choose(swaps)) {
        double before = base->cost;
        position_restore(trial->board, base->position);
        swaps_make(swaps);
        trial_settle_change(trial);
        if (isinf(trial->last.cost))
            break;
        if (contenders != NULL)
            contenders_add(contenders, trial->board, trial->last.cost);
        if (base->cost != before)
            swaps_keep(swaps, base->cost);
        else
            swaps_reject(swaps, trial->last.cost);
    }
    swaps_free(swaps);
}

/* Plans that are just enough with holds relaxed may be short once lines are held. Swaps then add
 * what is missing, and that frees the lines again. */
static void hold_contender(Trial *trial, const Position *position)
{
    Trial held = trial_begin(trial->lane, trial->standing);
    retime(&held, position);
    double retimed_cost = held.cheapest.cost;
    if (isfinite(retimed_cost) && trial_goes_on(&held, held.best))
        swap_plans(&held, &held.cheapest, NULL);
    if (held.cheapest.cost < retimed_cost)
        refit_holds(&held);
    trial_take_over(trial, &held);
}

static void hold_contenders(Trial *trial, Contenders *contenders, const Outcome *rival)
{
    double cost_max = rival->cost;
    for (int done = 0; done < CONTENDERS_MAX; done++) {
        const Position *next = contenders_next(contenders, trial->board, cost_max);
        if (next == NULL)
            return;
        hold_contender(trial, next);
        if (!trial_goes_on(trial, trial->best))
            return;
        cost_max = rival->cost - HOLDS_COST_MIN * (rival->cost - trial->standing->bound);
    }
}

/* Change periods are fitted to the units' plans, and would defeat a swap that needs other ones.
 * With none, swaps end in much the same plans from any start, so once in a search is enough. A
 * closing is then dearer, by about the square of the hold. */
static void swap_with_holds_relaxed(Trial *trial, const Outcome *base)
{
    int hold = longest_hold(trial->board);
    if (hold == 1 || !can_afford(trial, SWAPS_MIN * hold * hold))
        return;
    Trial relaxed = trial_begin(trial->lane, trial->standing);
    relax_holds(trial->board, base->position);
    if (trial_settle(&relaxed)) {
        Contenders *contenders = contenders_new();
        contenders_add(contenders, trial->board, relaxed.last.cost);
        swap_plans(&relaxed, &relaxed.cheapest, contenders);
        trial->lane->relaxed_cost = relaxed.cheapest.cost;
        hold_contenders(trial, contenders, base);
        contenders_free(contenders);
    }
    position_free(trial_end(&relaxed).position);
}

static bool polish(Trial *trial, const Outcome *base)
{
    Lane *lane = trial->lane;
    if (base->position == NULL || !trial_goes_on(trial, trial->best) || !can_afford_swaps(trial))
        return false;
    double first_cost = base->cost;
    if (!lane->has_swapped)
        swap_with_holds_relaxed(trial, base);
    lane->has_swapped = true;
    if (base->cost != first_cost)
        return true; /* a contender, which is polished already */
    swap_plans(trial, base, NULL);
    /* Even if the swaps have used up the work, as their plans may shed load until then. */
    if (longest_hold(trial->board) > 1 && lane_falls_short(lane, trial->standing, trial->best))
        retime(trial, base->position);
    return true;
}

bool polish_cheapest(Trial *trial)
{
    return polish(trial, &trial->cheapest);
}

void polish_best(Trial *trial)
{
    polish(trial, &trial->best);
}
