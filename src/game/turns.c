#include "turns.h"

#include <math.h>

/* Turns grow with the square of the gap above a usual one, as both the chance of a saving and its
 * size do. They also grow with the root of the unit count, as the gap of a few large units is
 * mostly not the plans' fault. */
static const double USUAL_GAP = 1.8e-4, TURNS_A_GAP = 0.02;
/* Swaps with holds relaxed end near the least cost, and holds seldom add this share to it. Where
 * they add more, other plans may fit them better, so one turn is earned at any gap. */
static const double DEAR_HOLDS = 3.2e-4;
/* Against the gap: a saving that is worth more tries, and costs so near that plans are the same. */
static const double FRUITFUL = 0.03, SAME_COST = 1e-3;
enum { FRUITLESS_MAX = 15, REPEATS_MAX = 6 };
/* A few seconds' worth. A second try at any size would make the time outgrow the market. */
static const double LONE_TRY_WORK_MAX = 3e7;

/* It stands in for the turns that a large market has no work left for. With no outcome at all, it
 * is worth it whatever it costs. */
bool earns_lone_try(const Standing *standing, const Lane *lane, double work)
{
    return isinf(standing->best.cost) ||
           (lane->board->work >= lane->work_max && work <= LONE_TRY_WORK_MAX &&
            standing_gap(standing, standing->best) > larger(USUAL_GAP, standing->goal));
}

void turns_count(Turns *turns, const Standing *standing, double before, double one, double other)
{
    double gap = before - standing->bound, near = SAME_COST * fabs(gap);
    bool helped = standing->best.cost < before - FRUITFUL * gap;
    int repeated = (fabs(one - before) < near) + (fabs(other - before) < near);
    turns->count++;
    turns->fruitless = helped ? 0 : turns->fruitless + 1;
    turns->repeats = helped ? 0 : turns->repeats + repeated;
}

bool turns_are_spent(const Turns *turns)
{
    return turns->fruitless >= FRUITLESS_MAX || turns->repeats >= REPEATS_MAX;
}

/* By the gap to the mix: the proof's bound says only how far that was asked to go. Swaps with holds
 * relaxed count as a turn, as they too lead to other plans than the first. */
bool turns_earn_another(const Turns *turns, const Standing *standing, int unit_count,
                        double relaxed_cost)
{
    double cost = standing->best.cost;
    double gaps_left = larger(gap_above(cost, standing->bound) / USUAL_GAP - 1, 0);
    int taken = turns->count + (isfinite(relaxed_cost) ? 1 : 0);
    return taken + 1 < TURNS_A_GAP * gaps_left * gaps_left * sqrt(unit_count) ||
           (turns->count == 0 && gap_above(cost, relaxed_cost) > DEAR_HOLDS);
}
