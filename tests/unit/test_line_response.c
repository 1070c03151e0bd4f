/* A line's schedules against a plain dynamic programme over whole steps of flow and the age of a
 * stretch. With limits in whole steps, a linear cost is least at whole steps. */
#include "support/markets.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "base/rng.h"
#include "commitment/line_response.h"
#include "model/limits.h"

enum { STEPS_MAX = 40, HOLD_MAX = 9 };

static const double SLACK_MW = 1e-6;

typedef struct {
    Market market;
    Line line;
    LineLimits limits;
    double step_mw;
    double min_mw[PERIODS_MAX], max_mw[PERIODS_MAX], floor_mw[PERIODS_MAX], cap_mw[PERIODS_MAX];
    double cost[PERIODS_MAX], weight[PERIODS_MAX], wanted_mw[PERIODS_MAX];
    signed char forced[PERIODS_MAX];
} Trial;

static void draw_limits(Rng *rng, Trial *trial)
{
    int top = 1 + rng_below(rng, STEPS_MAX);
    int floor_top = rng_below(rng, top / 2 + 1);
    int calm = 1 + rng_below(rng, 60);
    for (int t = 0; t < trial->market.period_count; t++) {
        int high = rng_below(rng, calm) == 0 ? top - rng_below(rng, top - floor_top + 1) : top;
        trial->max_mw[t] = high * trial->step_mw;
        trial->cap_mw[t] = (top - rng_below(rng, 2)) * trial->step_mw;
        trial->min_mw[t] =
            rng_below(rng, 2 * calm) == 0 ? rng_below(rng, high + 1) * trial->step_mw : 0;
        trial->floor_mw[t] = rng_below(rng, floor_top + 1) * trial->step_mw;
    }
    double hours = trial->market.period_hours;
    int ramp = rng_below(rng, 2) == 0 ? rng_below(rng, 4) : rng_below(rng, top + 2);
    trial->line = (Line){.min_mw = trial->min_mw,
                         .max_mw = trial->max_mw,
                         .ramp_mw_per_hour = ramp > top ? INFINITY : ramp * trial->step_mw / hours};
    trial->line.hold_hours = rng_below(rng, HOLD_MAX + 1) * hours;
    trial->line.has_initial = rng_below(rng, 2);
    trial->line.initial_mw =
        clamp(rng_below(rng, top + 1) * trial->step_mw, trial->min_mw[0], trial->max_mw[0]);
    trial->limits = line_limits(&trial->market, &trial->line);
}

static const LineModel *draw_trial(Arena *arena, uint64_t seed, Trial *trial)
{
    Rng rng = {seed};
    memset(trial, 0, sizeof *trial);
    trial->market.period_count = 24 << rng_below(&rng, 3);
    trial->market.period_hours = 24.0 / trial->market.period_count;
    trial->step_mw = seed % 2 == 0 ? 1 : 70.1; /* sums of the second are rounded */
    draw_limits(&rng, trial);
    int steadiness = 1 + rng_below(&rng, 10);
    int freedom = rng_below(&rng, 3) == 0 ? 2 + rng_below(&rng, 10) : 0;
    double noise = rng_below(&rng, 2);
    double level = 0;
    for (int t = 0; t < trial->market.period_count; t++) {
        level = rng_below(&rng, steadiness) == 0 ? rng_below(&rng, 9) - 4 : level;
        trial->cost[t] = level + noise * rng_between(&rng, -1, 1);
        trial->forced[t] = -1;
        if (freedom > 0 && rng_below(&rng, freedom) == 0)
            trial->forced[t] = (signed char)(rng_below(&rng, 8) == 0);
        trial->wanted_mw[t] = rng_between(&rng, 0, trial->max_mw[t]);
    }
    return line_model_new(arena, &trial->market, &trial->line, trial->floor_mw, trial->cap_mw);
}

static bool fits(const Trial *trial, int t, double mw)
{
    return mw >= larger(trial->min_mw[t], trial->floor_mw[t]) - SLACK_MW &&
           mw <= smaller(trial->max_mw[t], trial->cap_mw[t]) + SLACK_MW &&
           (t > 0 || !trial->line.has_initial ||
            fabs(mw - trial->line.initial_mw) <= trial->limits.ramp_mw + SLACK_MW);
}

static double cost_of(const Trial *trial, int t, double mw)
{
    return trial->cost[t] * mw + trial->weight[t] * pow(mw - trial->wanted_mw[t], 2);
}

/* The least cost so far, by level and by the stretch's age up to the hold. */
typedef struct {
    double cost[STEPS_MAX + 1][HOLD_MAX + 1];
} Row;

static double least_before(const Trial *trial, const Row *before, int t, int level, int age)
{
    int hold = trial->limits.hold_periods;
    if (t == 0)
        return age == 1 ? 0 : INFINITY;
    double least = INFINITY;
    if (trial->forced[t] != 1)
        least = smaller(age > 1 ? before->cost[level][age - 1] : INFINITY,
                        age == hold ? before->cost[level][age] : INFINITY);
    for (int from = 0; age == 1 && trial->forced[t] != 0 && from <= STEPS_MAX; from++) {
        if (fabs((from - level) * trial->step_mw) <= trial->limits.ramp_mw + SLACK_MW)
            least = smaller(least, before->cost[from][hold]);
    }
    return least;
}

static double least_by_table(const Trial *trial)
{
    Row row = {0};
    for (int t = 0; t < trial->market.period_count; t++) {
        Row before = row;
        for (int level = 0; level <= STEPS_MAX; level++) {
            double mw = level * trial->step_mw;
            double cost = fits(trial, t, mw) ? cost_of(trial, t, mw) : INFINITY;
            for (int age = 1; age <= trial->limits.hold_periods; age++)
                row.cost[level][age] =
                    cost < INFINITY ? cost + least_before(trial, &before, t, level, age) : cost;
        }
    }
    double least = INFINITY;
    for (int level = 0; level <= STEPS_MAX; level++)
        least = smaller(least, row.cost[level][trial->limits.hold_periods]);
    return least;
}

/* Checks every limit, and returns the cost. */
static double audit(const Trial *trial, const LineSchedule *schedule)
{
    double cost = 0;
    int start = 0;
    assert_false(schedule->changes[0]);
    for (int t = 0; t < trial->market.period_count; t++) {
        double mw = schedule->flow_mw[t];
        assert_true(fits(trial, t, mw));
        cost += cost_of(trial, t, mw);
        if (t == 0)
            continue;
        assert_true(trial->forced[t] != !schedule->changes[t]);
        assert_true(fabs(mw - schedule->flow_mw[t - 1]) <=
                    (schedule->changes[t] ? trial->limits.ramp_mw + SLACK_MW : 0));
        assert_true(!schedule->changes[t] || t - start >= trial->limits.hold_periods);
        start = schedule->changes[t] ? t : start;
    }
    assert_true(trial->market.period_count - start >= trial->limits.hold_periods);
    return cost;
}

static void the_response_is_the_best_schedule(void **state)
{
    int impossible = 0;
    for (int seed = 0; seed < 1500; seed++) {
        Trial trial;
        const LineModel *model = draw_trial(*state, seed, &trial);
        LineSchedule schedule;
        double found = line_best_response(model, trial.cost, trial.forced, &schedule);
        double least = least_by_table(&trial);
        if (found != least && !(fabs(found - least) < 1e-4))
            fail_msg("seed %d: %.9g, but the least is %.9g", seed, found, least);
        assert_true(line_best_response(model, trial.cost, trial.forced, NULL) == found);
        impossible += found == INFINITY;
        if (found < INFINITY)
            ASSERT_NEAR(audit(&trial, &schedule), found, 1e-6);
    }
    assert_in_range(impossible, 100, 750);
}

static double least_audited(Arena *arena, const Trial *trial)
{
    LineSchedule schedule;
    double least = line_best_response(
        line_model_new(arena, &trial->market, &trial->line, trial->floor_mw, NULL), trial->cost,
        NULL, &schedule);
    ASSERT_NEAR(audit(trial, &schedule), least, 1e-6);
    return least;
}

/* Slow ramps between ragged limits make the most pieces, too many levels for the table. */
static void a_day_costs_the_same_backwards(void **state)
{
    Rng rng = {5};
    for (int draw = 0; draw < 100; draw++) {
        Trial days[2] = {0};
        Line line = {.ramp_mw_per_hour = rng_between(&rng, 10, 400),
                     .hold_hours = (1 + draw % 4) / 4.0};
        for (int t = 0, back = PERIODS_MAX - 1; back >= 0; t++, back--) {
            days[0].cost[t] = days[1].cost[back] = rng_between(&rng, -1, 1);
            days[0].floor_mw[t] = days[1].floor_mw[back] = rng_between(&rng, 0, 300);
            days[0].max_mw[t] = days[1].max_mw[back] = rng_between(&rng, 2700, 3000);
            days[0].cap_mw[t] = days[1].cap_mw[back] = INFINITY;
            days[0].forced[t] = days[1].forced[back] = -1;
        }
        for (Trial *day = days; day < days + 2; day++) {
            day->market = (Market){.period_count = PERIODS_MAX, .period_hours = 0.25};
            day->line = line;
            day->line.min_mw = day->min_mw;
            day->line.max_mw = day->max_mw;
            day->limits = line_limits(&day->market, &day->line);
        }
        ASSERT_NEAR(least_audited(*state, &days[0]), least_audited(*state, &days[1]), 1e-4);
    }
}

static void level_costs(const void *trial, int t, const double *levels_mw, int count, double *costs)
{
    for (int i = 0; i < count; i++)
        costs[i] = cost_of(trial, t, levels_mw[i]);
}

static void the_nearest_schedule_is_about_as_near_as_any(void **state)
{
    for (int seed = 0; seed < 300; seed++) {
        Trial trial;
        const LineModel *model = draw_trial(*state, seed, &trial);
        for (int t = 0; t < trial.market.period_count; t++) {
            trial.weight[t] = 1 + t % 3;
            trial.cost[t] = fabs(trial.cost[t]);
        }
        LineWish wish = {trial.wanted_mw, trial.forced, .costs = level_costs, .context = &trial};
        LineSchedule schedule;
        double found = line_nearest_schedule(model, &wish, &schedule);
        double least = least_by_table(&trial);
        assert_true((found == INFINITY) == (least == INFINITY));
        if (found == INFINITY)
            continue;
        ASSERT_NEAR(audit(&trial, &schedule), found, 1e-9 * found);
        if (found > 1.01 * least)
            fail_msg("seed %d: %.9g, but whole steps give %.9g", seed, found, least);
    }
}

static void a_wish_that_keeps_the_limits_is_granted(void **state)
{
    for (int seed = 0; seed < 200; seed++) {
        Trial trial;
        const LineModel *model = draw_trial(*state, seed, &trial);
        LineSchedule wanted, found;
        if (line_best_response(model, trial.cost, NULL, &wanted) == INFINITY)
            continue;
        line_nearest_schedule(model, &(LineWish){.wanted_mw = wanted.flow_mw}, &found);
        for (int t = 0; t < trial.market.period_count; t++)
            ASSERT_NEAR(found.flow_mw[t], wanted.flow_mw[t], 1e-5);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(the_response_is_the_best_schedule),
        ARENA_TEST(a_day_costs_the_same_backwards),
        ARENA_TEST(the_nearest_schedule_is_about_as_near_as_any),
        ARENA_TEST(a_wish_that_keeps_the_limits_is_granted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
