/* Makes the largest mixed units whole a few at a time, so that the closing can have smaller ones
 * make up for them. It sees every ramp and line, which an area's model does not. */
#include <math.h>

#include "game/closing.h"
#include "game/plans.h"

/* Counts this near to whole numbers are left to the final rounding. */
static const double NEARLY_WHOLE = 0.02;
/* Of an area's mixed kinds: more takes fewer closings, and leaves the rest less to answer with. */
static const double DECIDED_SHARE = 0.15;

/* By then what still mixes is small, and rounding it costs less than more closings. */
enum { STEPS_MAX = 40 };

static bool is_mixed(const Asset *kind)
{
    for (const Group *group = kind->groups; !kind->decided && group != NULL; group = group->next)
        if (fabs(group->count - rint(group->count)) > NEARLY_WHOLE)
            return true;
    return false;
}

/* The units left over by whole counts go to the plan nearest to their mix, in which a period counts
 * as on if more than `on_above` of it is. */
static void decide(Asset *kind, double on_above)
{
    double shares[PERIODS_MAX] = {0};
    int left = kind->count;
    for (Group *group = kind->groups; group != NULL; group = group->next) {
        double whole = floor(group->count + NEARLY_WHOLE);
        for (int t = 0; t < kind->period_count; t++)
            shares[t] += group->plan[t] * (group->count - whole);
        group->count = whole;
        left -= (int)whole;
    }
    for (; left > 0; left--) {
        Group *nearest = asset_largest_group(kind);
        double best = -INFINITY;
        for (Group *group = kind->groups; group != NULL; group = group->next) {
            double fit = 0;
            for (int t = 0; t < kind->period_count; t++)
                fit += group->plan[t] * (clamp(shares[t], 0, 1) - on_above);
            nearest = fit > best ? group : nearest;
            best = larger(best, fit);
        }
        nearest->count++;
        for (int t = 0; t < kind->period_count; t++)
            shares[t] -= nearest->plan[t];
    }
    asset_drop_idle(kind, 0);
    kind->decided = true;
}

static bool decide_some(Board *board, double on_above)
{
    bool any = false;
    for (AreaState *state = board->areas; state < board->areas + board->market->area_count;
         state++) {
        Asset *end = state->assets + state->kind_count;
        int mixed_count = 0;
        for (const Asset *kind = state->assets; kind < end; kind++)
            mixed_count += is_mixed(kind);
        for (int left = (int)ceil(DECIDED_SHARE * mixed_count); left > 0; left--) {
            Asset *largest = NULL;
            for (Asset *kind = state->assets; kind < end; kind++)
                largest = is_mixed(kind) && (largest == NULL || kind->size_mw > largest->size_mw)
                              ? kind
                              : largest;
            if (largest != NULL)
                decide(largest, on_above);
            any = true;
        }
    }
    return any;
}

void board_decide_by_size(Board *board, double on_above)
{
    for (int step = 0; step < STEPS_MAX && decide_some(board, on_above); step++)
        if (isinf(board_close(board, CLOSE_ROUGHLY)))
            break;
    for (AreaState *state = board->areas; state < board->areas + board->market->area_count; state++)
        for (Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++)
            decide(kind, 0.5);
    board_choose_holds(board, NULL);
}
