/* With whole-number limits the best schedule is whole too, so short days can be enumerated. */
#include <math.h>

#include "base/numbers.h"
#include "base/rng.h"
#include "model/line_room.h"
#include "support/markets.h"

enum { PERIODS = 6, LEVELS = 5 };

static bool is_allowed(const Line *line, const double *floor_mw, const double *mw)
{
    int steady = 0;
    for (int t = 0; t < PERIODS; t++) {
        double before = t > 0 ? mw[t - 1] : line->initial_mw;
        if (mw[t] < larger(line->min_mw[t], floor_mw[t]) || mw[t] > line->max_mw[t] ||
            ((t > 0 || line->has_initial) && fabs(mw[t] - before) > line->ramp_mw_per_hour))
            return false;
        if (t > 0 && mw[t] != before && steady < line->hold_hours)
            return false;
        steady = t > 0 && mw[t] == before ? steady + 1 : 1;
    }
    return steady >= line->hold_hours;
}

static double most_by_enumeration(const Line *line, const double *floor_mw)
{
    double most = -1;
    for (int code = 0; code < (int)pow(LEVELS, PERIODS); code++) {
        double mw[PERIODS];
        for (int t = 0, rest = code; t < PERIODS; t++, rest /= LEVELS)
            mw[t] = rest % LEVELS;
        if (is_allowed(line, floor_mw, mw))
            most = larger(most, sum_of(mw, PERIODS));
    }
    return most;
}

static void draw_limits(Rng *rng, Line *line, double *floor_mw)
{
    line->ramp_mw_per_hour = rng_below(rng, 4);
    line->hold_hours = 1 + rng_below(rng, 4);
    for (int t = 0; t < PERIODS; t++) {
        line->max_mw[t] = rng_below(rng, 2) ? LEVELS - 1 : rng_below(rng, LEVELS);
        line->min_mw[t] = rng_below(rng, 4) ? 0 : rng_below(rng, (int)line->max_mw[t] + 1);
        floor_mw[t] = rng_below(rng, 8) ? 0 : rng_below(rng, LEVELS);
    }
    line->has_initial = rng_below(rng, 2);
    line->initial_mw = clamp(rng_below(rng, LEVELS), line->min_mw[0], line->max_mw[0]);
}

static void agrees_with_enumeration(void **state)
{
    (void)state;
    Market market = {.period_count = PERIODS, .period_hours = 1};
    Rng rng = {1};
    int outcomes[2] = {0};
    for (int trial = 0; trial < 1000; trial++) {
        double min_mw[PERIODS], max_mw[PERIODS], floor_mw[PERIODS], flow_mw[PERIODS];
        Line line = {.min_mw = min_mw, .max_mw = max_mw};
        draw_limits(&rng, &line, floor_mw);
        double most = most_by_enumeration(&line, floor_mw);
        bool found = line_widest_schedule(&market, &line, floor_mw, flow_mw);
        assert_int_equal(found, most >= 0);
        assert_true(!found ||
                    (is_allowed(&line, floor_mw, flow_mw) && sum_of(flow_mw, PERIODS) == most));
        outcomes[found]++;
    }
    assert_true(outcomes[false] > 200 && outcomes[true] > 200);
}

static void climbs_one_ramp_for_each_hold(void **state)
{
    Market market = {.period_count = 96, .period_hours = 0.25};
    Line line = {.min_mw = arena_filled(*state, 96, 0),
                 .max_mw = arena_filled(*state, 96, 1000),
                 .ramp_mw_per_hour = 400,
                 .hold_hours = 2,
                 .has_initial = true,
                 .initial_mw = 50};
    double flow_mw[96];
    assert_true(line_widest_schedule(&market, &line, NULL, flow_mw));
    for (int t = 0; t < 96; t++) {
        int stretch = t / 8;
        ASSERT_NEAR(flow_mw[t], smaller(150 + 100 * stretch, 1000), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(agrees_with_enumeration),
                                       ARENA_TEST(climbs_one_ramp_for_each_hold)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
