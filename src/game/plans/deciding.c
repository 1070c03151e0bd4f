#include "game/plans.h"

#include <math.h>

#include "base/numbers.h"
#include "game/moves.h"

static bool is_mixed(const AlikeUnits *alike)
{
    for (const UnitGroup *group = alike->groups; !alike->decided && group != NULL;
         group = group->next)
        if (fabs(group->count - round(group->count)) > NEARLY_WHOLE)
            return true;
    return false;
}

/* The group whose plan is nearest to the units that are still to be on in each period. */
static UnitGroup *nearest_group(const AlikeUnits *alike, const double *on, double on_above)
{
    UnitGroup *nearest = alike->groups;
    double least = INFINITY;
    for (UnitGroup *group = alike->groups; group != NULL; group = group->next) {
        double distance = 0;
        for (int t = 0; t < alike->kind->period_count; t++)
            distance += group->on[t] * (on_above - clamp(on[t], 0, 1));
        nearest = distance < least ? group : nearest;
        least = smaller(least, distance);
    }
    return nearest;
}

static void decide(AreaState *state, AlikeUnits *alike, double on_above)
{
    double on[PERIODS_MAX] = {0};
    int missing = alike->kind->count;
    for (UnitGroup *group = alike->groups; group != NULL; group = group->next) {
        double whole = floor(group->count + NEARLY_WHOLE);
        for (int t = 0; t < alike->kind->period_count; t++)
            on[t] += group->on[t] * (group->count - whole);
        group->count = whole;
        missing -= (int)whole;
    }
    for (; missing > 0; missing--) {
        UnitGroup *group = nearest_group(alike, on, on_above);
        group->count++;
        for (int t = 0; t < alike->kind->period_count; t++)
            on[t] -= group->on[t];
    }
    alike->decided = true;
    alike_drop_empty(state, alike);
}

static bool decide_some(AreaState *state, Deciding how)
{
    int mixed_count = 0;
    for (int f = 0; f < state->alike_count; f++)
        mixed_count += is_mixed(&state->kinds[f]);
    int left = (int)ceil(larger(how.share * mixed_count, 1));
    for (int i = 0; i < state->alike_count && left > 0; i++) {
        AlikeUnits *alike = &state->kinds[state->largest_first[i]];
        if (is_mixed(alike)) {
            decide(state, alike, how.on_above);
            left--;
        }
    }
    return mixed_count > 0;
}

bool board_decide_some(Board *board, Deciding how)
{
    bool any = false;
    for (int a = 0; a < board->market->area_count; a++)
        any |= decide_some(&board->areas[a], how);
    return any;
}

void board_undecide(Board *board)
{
    for (int a = 0; a < board->market->area_count; a++)
        for (int f = 0; f < board->areas[a].alike_count; f++)
            board->areas[a].kinds[f].decided = false;
}
