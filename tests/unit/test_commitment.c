/* The dynamic programmes for units and lines, against trying every plan on short days. */
#include <math.h>

#include "base/numbers.h"
#include "base/rng.h"
#include "commitment/line_plan.h"
#include "commitment/unit_plan.h"
#include "support/markets.h"

enum { PERIODS = 9, LINE_PERIODS = 6, LINE_LEVELS = 6 };

typedef struct {
    Market market;
    Unit unit;
    CostStep steps[2];
    double available_mw[PERIODS], price[PERIODS];
} ShortDay;

static void draw_day(Rng *rng, ShortDay *day)
{
    bool on = rng_below(rng, 2);
    day->market = (Market){.period_count = PERIODS, .period_hours = 1};
    day->steps[0] = (CostStep){70, 20};
    day->steps[1] = (CostStep){100, 35};
    day->unit = (Unit){.min_mw = 10 + 10 * rng_below(rng, 5),
                       .max_mw = 100,
                       .step_count = 2,
                       .steps = day->steps,
                       .no_load_cost = 100 * rng_below(rng, 4),
                       .start_cost = 300 * rng_below(rng, 3),
                       .ramp_up_mw_per_hour = rng_between(rng, 15, 110),
                       .ramp_down_mw_per_hour = rng_between(rng, 15, 110),
                       .min_up_hours = rng_below(rng, 5),
                       .min_down_hours = rng_below(rng, 5),
                       .available_mw = day->available_mw};
    if (rng_below(rng, 3) > 0)
        day->unit.initial =
            (UnitState){true, on, on ? rng_between(rng, 50, 100) : 0, rng_below(rng, 4)};
    for (int t = 0; t < PERIODS; t++) {
        day->available_mw[t] = rng_below(rng, 10) == 0 ? 0 : 100;
        day->price[t] = rng_between(rng, -20, 70);
    }
}

static double net_cost(const void *context, int period, double mw)
{
    const ShortDay *day = context;
    return unit_hourly_cost(&day->unit, mw) - day->price[period] * mw;
}

/* The rules for switching, worked out apart from the code under test. */
static bool is_allowed(const ShortDay *day, const bool *on)
{
    const Unit *unit = &day->unit;
    bool was_on = unit->initial.given ? unit->initial.on : on[0];
    double hours = unit->initial.given ? unit->initial.hours : INFINITY;
    double least_mw = unit->initial.mw;
    for (int t = 0; t < PERIODS; t++) {
        bool out = day->available_mw[t] == 0;
        bool too_soon = hours < (was_on ? unit->min_up_hours : unit->min_down_hours);
        bool too_high = least_mw > larger(unit->min_mw, unit->ramp_down_mw_per_hour);
        if (out ? on[t] : on[t] != was_on && (too_soon || too_high))
            return false;
        hours = on[t] == was_on ? hours + 1 : 1;
        least_mw = on[t] ? least_mw - unit->ramp_down_mw_per_hour : 0;
        was_on = on[t];
    }
    return true;
}

static double least_by_trying(const ShortDay *day, const UnitKind *kind, const Outlook *outlook)
{
    double least = INFINITY;
    for (unsigned bits = 0; bits < 1U << PERIODS; bits++) {
        bool on[PERIODS];
        for (int t = 0; t < PERIODS; t++)
            on[t] = bits >> t & 1U;
        if (is_allowed(day, on))
            least = smaller(least, unit_plan_cost(kind, outlook, on));
    }
    return least;
}

static void a_unit_finds_the_best_of_all_its_plans(void **state)
{
    Rng rng = {1};
    for (int trial = 0; trial < 600; trial++) {
        ShortDay day;
        draw_day(&rng, &day);
        int count = 0;
        const UnitKind *kind =
            unit_kinds(*state, &day.market, &(Area){.unit_count = 1, .units = &day.unit}, &count);
        Outlook outlook = {.cost = net_cost, .context = &day};
        for (int t = 0; t < PERIODS; t++) {
            double mw = day.price[t] > 35 ? 100 : 70 * (day.price[t] > 20);
            outlook.wanted_mw[t] = clamp(mw, day.unit.min_mw, day.available_mw[t]);
            outlook.start_extra[t] = rng_between(&rng, -50, 50);
            outlook.stop_extra[t] = rng_between(&rng, -50, 50);
        }
        bool on[PERIODS];
        double cost = unit_best_plan(kind, &outlook, on);
        assert_true(is_allowed(&day, on));
        ASSERT_NEAR(unit_plan_cost(kind, &outlook, on), cost, 1e-6);
        ASSERT_NEAR(cost, least_by_trying(&day, kind, &outlook), 1e-6);
    }
}

static double linear_cost(const void *prices, int period, double flow_mw)
{
    return ((const double *)prices)[period] * flow_mw;
}

/* The cost of a schedule, or INFINITY if it breaks a limit. */
static double schedule_cost(const LineOutlook *line, const double *mw)
{
    double cost = 0;
    int held = 0;
    for (int t = 0; t < LINE_PERIODS; t++) {
        double change_mw = t > 0 ? fabs(mw[t] - mw[t - 1]) : 0;
        if (mw[t] < line->low_mw[t] - 1e-5 || mw[t] > line->high_mw[t] + 1e-5 ||
            change_mw > line->limits.ramp_mw + 1e-5 ||
            (change_mw > 0 && held < line->limits.hold_periods))
            return INFINITY;
        held = change_mw > 0 ? 1 : held + 1;
        cost += line->cost(line->context, t, mw[t]);
    }
    return held < line->limits.hold_periods ? INFINITY : cost;
}

/* With whole limits and ramps, some best schedule is whole too. */
static double least_whole_schedule(const LineOutlook *line)
{
    double least = INFINITY;
    int count = (int)lround(pow(LINE_LEVELS, LINE_PERIODS));
    for (int code = 0; code < count; code++) {
        double mw[LINE_PERIODS];
        for (int t = 0, left = code; t < LINE_PERIODS; t++, left /= LINE_LEVELS)
            mw[t] = left % LINE_LEVELS;
        least = smaller(least, schedule_cost(line, mw));
    }
    return least;
}

static void a_line_finds_the_best_of_all_its_schedules(void **state)
{
    (void)state;
    Rng rng = {2};
    int possible = 0;
    for (int trial = 0; trial < 60; trial++) {
        double low_mw[LINE_PERIODS], high_mw[LINE_PERIODS], price[LINE_PERIODS], mw[LINE_PERIODS];
        for (int t = 0; t < LINE_PERIODS; t++) {
            low_mw[t] = rng_below(&rng, 3) == 0 ? rng_below(&rng, 4) : 0;
            high_mw[t] = larger(low_mw[t], LINE_LEVELS - 1 - rng_below(&rng, 4));
            price[t] = rng_between(&rng, -10, 10);
        }
        LineLimits limits = {rng_below(&rng, 4), 1 + rng_below(&rng, 3)};
        LineOutlook line = {LINE_PERIODS, limits, low_mw, high_mw, linear_cost, price};
        double least = least_whole_schedule(&line);
        if (isinf(least)) {
            assert_true(isinf(line_least_linear_cost(&line)));
            continue;
        }
        possible++;
        ASSERT_NEAR(line_least_linear_cost(&line), least, 1e-6);
        const double whole_mw[LINE_LEVELS] = {0, 1, 2, 3, 4, 5};
        ASSERT_NEAR(line_best_schedule(&line, whole_mw, LINE_LEVELS, mw), least, 1e-6);
        ASSERT_NEAR(schedule_cost(&line, mw), least, 1e-6);
    }
    assert_in_range(possible, 30, 59);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_unit_finds_the_best_of_all_its_plans),
        cmocka_unit_test(a_line_finds_the_best_of_all_its_schedules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
