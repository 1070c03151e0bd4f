/* At the optimum, progress = mean + tilt x weight, held inside each contract's own range and inside
 * a window as wide as the spread. The tilt that meets the plan, the mean, and the window's place
 * are each the root of a rising, piecewise linear function, and are found one inside the other. */
#include "decomposition.h"

#include <math.h>

#include "base/numbers.h"

static const double CLOSE_ENOUGH = 1e-14; /* in progress */
enum { ROOT_STEPS_MAX = 400 };

typedef struct {
    Allotment *allotments;
    int count;
    double target; /* the weighted mean of progress that the plan brings */
    double spread;
    Range window;
    double mean, tilt;
} Group;

typedef double Rising(Group *group, double x);

/* Secant steps, which land on the root once they reach its piece, with every third step a halving.
 * The last call of `rising` is at the value returned, so the group is left in that state. */
static double find_root(Rising *rising, Group *group, Range range)
{
    double last = range.low;
    double last_value = rising(group, last);
    if (last_value >= -CLOSE_ENOUGH)
        return last;
    double x = range.high;
    double value = rising(group, x);
    for (int step = 1; step < ROOT_STEPS_MAX && fabs(value) > CLOSE_ENOUGH; step++) {
        *(value < 0 ? &range.low : &range.high) = x;
        double next = value != last_value ? x - value * (x - last) / (value - last_value) : x;
        if (step % 3 == 0 || next <= range.low || next >= range.high)
            next = (range.low + range.high) / 2;
        if (next <= range.low || next >= range.high)
            break;
        last = x;
        last_value = value;
        x = next;
        value = rising(group, x);
    }
    return x;
}

static double free_progress(const Group *group, const Allotment *allotment)
{
    return group->mean + group->tilt * allotment->weight;
}

static double excess_at_tilt(Group *group, double tilt)
{
    group->tilt = tilt;
    double excess = -group->target;
    for (int i = 0; i < group->count; i++) {
        Allotment *each = &group->allotments[i];
        double inside = clamp(free_progress(group, each), group->window.low, group->window.high);
        each->progress = clamp(inside, each->low, each->high);
        excess += each->weight * each->progress;
    }
    return excess;
}

static double slope_at_mean(Group *group, double mean)
{
    group->mean = mean;
    Range tilts = {0, 0};
    for (int i = 0; i < group->count; i++) {
        const Allotment *each = &group->allotments[i];
        tilts.low = smaller(tilts.low, (each->low - mean) / each->weight);
        tilts.high = larger(tilts.high, (each->high - mean) / each->weight);
    }
    (void)find_root(excess_at_tilt, group, tilts);
    double sum = 0;
    for (int i = 0; i < group->count; i++)
        sum += group->allotments[i].progress;
    return mean - sum / group->count;
}

/* From the least of the contracts' lows to the greatest of their highs. */
static Range outer_range(const Group *group)
{
    Range range = {INFINITY, -INFINITY};
    for (int i = 0; i < group->count; i++) {
        range.low = smaller(range.low, group->allotments[i].low);
        range.high = larger(range.high, group->allotments[i].high);
    }
    return range;
}

/* How the variance changes as the window rises: its floor pushes some up, its top frees others. */
static double slope_at_window(Group *group, double bottom)
{
    group->window = (Range){bottom, bottom + group->spread};
    (void)find_root(slope_at_mean, group, outer_range(group));
    double slope = 0;
    for (int i = 0; i < group->count; i++) {
        const Allotment *each = &group->allotments[i];
        if (each->low < group->window.low)
            slope += larger(group->window.low - free_progress(group, each), 0);
        if (each->high > group->window.high)
            slope -= larger(free_progress(group, each) - group->window.high, 0);
    }
    return slope;
}

static double excess_at_bottom(Group *group, double bottom)
{
    double excess = -group->target;
    for (int i = 0; i < group->count; i++)
        excess += group->allotments[i].weight * larger(group->allotments[i].low, bottom);
    return excess;
}

static double excess_at_top(Group *group, double top)
{
    double excess = -group->target;
    for (int i = 0; i < group->count; i++)
        excess += group->allotments[i].weight * smaller(group->allotments[i].high, top);
    return excess;
}

/* The highest that the last contract can get, and the lowest that the first can be kept. */
static Range tightest_window(Group *group)
{
    Range bottoms = outer_range(group);
    Range tops = bottoms;
    for (int i = 0; i < group->count; i++) {
        bottoms.high = smaller(bottoms.high, group->allotments[i].high);
        tops.low = larger(tops.low, group->allotments[i].low);
    }
    return (Range){find_root(excess_at_bottom, group, bottoms),
                   find_root(excess_at_top, group, tops)};
}

static double spread_of_progress(const Group *group)
{
    Range range = {INFINITY, -INFINITY};
    for (int i = 0; i < group->count; i++) {
        range.low = smaller(range.low, group->allotments[i].progress);
        range.high = larger(range.high, group->allotments[i].progress);
    }
    return range.high - range.low;
}

static double remaining_mwh(const Contract *contract)
{
    return larger(contract->energy_mwh - contract->delivered_mwh, 0);
}

static Range daily_range_mwh(const Contract *contract)
{
    double high_mwh = smaller(contract->daily_max_mwh, remaining_mwh(contract));
    return (Range){smaller(contract->daily_min_mwh, high_mwh), high_mwh};
}

static Decomposition plan_day(Group *group, double today_share)
{
    double contracted_mwh = 0;
    double delivered_mwh = 0;
    double wanted_mwh = 0;
    Range allowed_mwh = {0, 0};
    for (int i = 0; i < group->count; i++)
        contracted_mwh += group->allotments[i].contract->energy_mwh;
    for (int i = 0; i < group->count; i++) {
        Allotment *each = &group->allotments[i];
        const Contract *contract = each->contract;
        Range daily_mwh = daily_range_mwh(contract);
        each->weight = contract->energy_mwh / contracted_mwh;
        each->low = (contract->delivered_mwh + daily_mwh.low) / contract->energy_mwh;
        each->high = (contract->delivered_mwh + daily_mwh.high) / contract->energy_mwh;
        delivered_mwh += contract->delivered_mwh;
        wanted_mwh += today_share * remaining_mwh(contract);
        allowed_mwh = (Range){allowed_mwh.low + daily_mwh.low, allowed_mwh.high + daily_mwh.high};
    }
    double planned_mwh = clamp(wanted_mwh, allowed_mwh.low, allowed_mwh.high);
    group->target = (delivered_mwh + planned_mwh) / contracted_mwh;
    return (Decomposition){.wanted_mwh = wanted_mwh, .planned_mwh = planned_mwh};
}

Decomposition decompose(Allotment *allotments, int count, double today_share, double spread)
{
    Group group = {.allotments = allotments, .count = count, .window = {-INFINITY, INFINITY}};
    Decomposition outcome = plan_day(&group, today_share);
    Range tightest = tightest_window(&group);
    outcome.least_spread = larger(tightest.high - tightest.low, 0);
    group.spread = larger(spread, outcome.least_spread);
    (void)find_root(slope_at_mean, &group, outer_range(&group));
    if (spread_of_progress(&group) > group.spread)
        (void)find_root(slope_at_window, &group,
                        (Range){tightest.high - group.spread, tightest.low});
    for (int i = 0; i < count; i++) {
        const Contract *contract = allotments[i].contract;
        Range daily_mwh = daily_range_mwh(contract);
        allotments[i].energy_mwh =
            clamp(allotments[i].progress * contract->energy_mwh - contract->delivered_mwh,
                  daily_mwh.low, daily_mwh.high);
    }
    return outcome;
}
