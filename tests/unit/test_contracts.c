#include <math.h>

#include "../../src/central/solver.h"
#include "../../src/contracts/decomposition.h"
#include "base/grid.h"
#include "base/numbers.h"
#include "base/rng.h"
#include "contracts/contracts.h"
#include "model/line_room.h"
#include "support/markets.h"

enum { GROUP_MAX = 7 };

typedef struct {
    int count;
    Contract contracts[GROUP_MAX];
    Allotment allotments[GROUP_MAX];
    double progress[GROUP_MAX], mean;
    Decomposition plan;
} Group;

static void solve_group(Group *group, double today_share, double spread)
{
    for (int i = 0; i < group->count; i++)
        group->allotments[i].contract = &group->contracts[i];
    group->plan = decompose(group->allotments, group->count, today_share, spread);
    for (int i = 0; i < group->count; i++)
        group->progress[i] = (group->contracts[i].delivered_mwh + group->allotments[i].energy_mwh) /
                             group->contracts[i].energy_mwh;
    group->mean = sum_of(group->progress, group->count) / group->count;
}

/* Tables 4 and 5 of doi:10.1038/s41598-024-81133-3 have the same daily limits. */
static double solve_table(Group *group, const double *energy_mwh, const double *delivered_mwh,
                          double plan_mwh)
{
    static const Range DAILY_MWH[GROUP_MAX] = {{100, 2400},  {800, 2400},  {400, 2400}, {600, 6000},
                                               {2000, 2400}, {2000, 2400}, {900, 4800}};
    group->count = GROUP_MAX;
    for (int i = 0; i < GROUP_MAX; i++)
        group->contracts[i] = (Contract){.energy_mwh = energy_mwh[i],
                                         .delivered_mwh = delivered_mwh[i],
                                         .daily_min_mwh = DAILY_MWH[i].low,
                                         .daily_max_mwh = DAILY_MWH[i].high};
    solve_group(group,
                plan_mwh / (sum_of(energy_mwh, GROUP_MAX) - sum_of(delivered_mwh, GROUP_MAX)),
                0.035);
    double variance = 0;
    for (int i = 0; i < GROUP_MAX; i++)
        variance += pow(100 * (group->progress[i] - group->mean), 2) / GROUP_MAX;
    return variance;
}

static void reaches_the_least_variance_on_the_papers_tables(void **state)
{
    (void)state;
    static const double ENERGY_C[] = {121600, 121600, 121600, 303990, 121600, 121600, 243190};
    static const double DELIVERED_C[] = {73100, 71560, 72480, 182090, 68690, 68690, 144660};
    static const double TODAY_C[] = {484, 2024, 1104, 3832.9, 2400, 2400, 3552};
    static const double ENERGY_D[] = {93180, 93180, 93180, 232940, 93180, 93180, 186350};
    static const double DELIVERED_D[] = {56010, 54840, 55540, 139530, 52630, 52630, 110850};
    Group group = {0};
    ASSERT_NEAR(solve_table(&group, ENERGY_C, DELIVERED_C, 15797), 1.102, 0.0005);
    for (int i = 0; i < GROUP_MAX; i++)
        ASSERT_NEAR(group.allotments[i].energy_mwh, TODAY_C[i], 0.2);
    ASSERT_NEAR(solve_table(&group, ENERGY_D, DELIVERED_D, 12104), 0.513, 0.0005);
}

static void draw_group(Rng *rng, Group *group)
{
    group->count = 1 + rng_below(rng, GROUP_MAX);
    double done = rng_between(rng, 0.1, 0.97);
    for (int i = 0; i < group->count; i++) {
        Contract *contract = &group->contracts[i];
        contract->energy_mwh = pow(10, rng_between(rng, 3, 6));
        contract->delivered_mwh = contract->energy_mwh * (done + rng_between(rng, -0.04, 0.04));
        contract->daily_min_mwh =
            rng_below(rng, 2) ? 0 : contract->energy_mwh * rng_between(rng, 0, 0.02);
        contract->daily_max_mwh =
            rng_below(rng, 2) ? INFINITY : contract->energy_mwh * rng_between(rng, 0.02, 0.08);
    }
}

/* The allowed progresses as a programme; its last column is the spread, and nothing has a cost. */
static Programme allowed_progress(Arena *arena, const Group *group)
{
    Programme programme = {.arena = arena};
    int spread = programme_add_columns(&programme, "", group->count + 1, 0, 2) + group->count;
    double total_mwh = group->plan.planned_mwh;
    for (int i = 0; i < group->count; i++) {
        const Contract *contract = &group->contracts[i];
        double high_mwh =
            clamp(contract->energy_mwh - contract->delivered_mwh, 0, contract->daily_max_mwh);
        programme.columns[i].high = (contract->delivered_mwh + high_mwh) / contract->energy_mwh;
        programme.columns[i].low =
            (contract->delivered_mwh + smaller(contract->daily_min_mwh, high_mwh)) /
            contract->energy_mwh;
        total_mwh += contract->delivered_mwh;
        for (int other = 1; other < group->count; other++) {
            programme_add_row(&programme, "", 0, -INFINITY, 0);
            programme_add_term(&programme, 1, i);
            programme_add_term(&programme, -1, (i + other) % group->count);
            programme_add_term(&programme, -1, spread);
        }
    }
    programme_add_row(&programme, "", 0, total_mwh / 1e5, total_mwh / 1e5);
    for (int i = 0; i < group->count; i++)
        programme_add_term(&programme, group->contracts[i].energy_mwh / 1e5, i);
    return programme;
}

static double minimum_of(const Programme *programme)
{
    Solution solution = {0};
    assert_true(solve_linear(programme, INFINITY, &solution));
    return solution.cost;
}

/* A convex function is least at an allowed point if no allowed point lies down its gradient. */
static void assert_optimal(Arena *arena, const Group *group, double spread)
{
    Programme programme = allowed_progress(arena, group);
    programme.columns[group->count].cost = 1;
    ASSERT_NEAR(group->plan.least_spread, minimum_of(&programme), 1e-6);
    programme.columns[group->count] =
        (Column){.high = larger(spread, group->plan.least_spread) + 1e-9};
    double along_gradient = 0;
    for (int i = 0; i < group->count; i++) {
        programme.columns[i].cost = 100 * (group->progress[i] - group->mean);
        along_gradient += programme.columns[i].cost * group->progress[i];
    }
    ASSERT_NEAR(along_gradient, minimum_of(&programme), 1e-5);
    for (int i = 0; i < group->count; i++)
        programme_fix(&programme, i, group->progress[i]);
    ASSERT_NEAR(along_gradient, minimum_of(&programme), 1e-5);
}

static void random_groups_are_split_optimally(void **state)
{
    Rng rng = {7};
    int widened_count = 0;
    for (int trial = 0; trial < 600; trial++) {
        Group group = {0};
        draw_group(&rng, &group);
        double spread = rng_between(&rng, 0, 0.06);
        double today_share = rng_between(&rng, 0, 0.15);
        solve_group(&group, today_share, spread);
        if (trial % 2 == 1) { /* just wide enough, where the limit changes the answer */
            spread = 1.02 * group.plan.least_spread;
            solve_group(&group, today_share, spread);
        }
        assert_optimal(*state, &group, spread);
        widened_count += group.plan.least_spread > spread;
    }
    assert_in_range(widened_count, 50, 550);
}

/* Ten days are left, so the contract's 24000 MWh to go make a plan of 2400. */
static Result *scheduled_with_bid(Arena *arena, const char *supply, const char *bid,
                                  const char *load, const char *line, const char *more)
{
    Market *market = market_with(arena,
                                 "'areas': [{'id': 'S', 'forecast': {'load_mw': 0, "
                                 "'renewables_mw': {'wind': %s}}, 'bid': {%s}},"
                                 "          {'id': 'B', 'forecast': {'load_mw': %s}, 'bid': {}}],"
                                 "'lines': [{'id': 'L', 'from': 'S', 'to': 'B', %s}],"
                                 "'contracts': [{'id': 'K', 'line': 'L', 'month': '2026-06', "
                                 "'energy_mwh': 72000, 'delivered_mwh': 48000 %s}]",
                                 supply, bid, load, line, more);
    Result *result = result_new(arena, market);
    contracts_schedule(arena, market, result);
    return result;
}

static Result *scheduled(Arena *arena, const char *supply, const char *load, const char *line,
                         const char *more)
{
    return scheduled_with_bid(arena, supply, "", load, line, more);
}

static const char LOW_THEN_HIGH[] = "[1,1,1,1,1,1,1,1,1,1,1,1,3,3,3,3,3,3,3,3,3,3,3,3]";

static void assert_halves(const Result *result, double morning_mw, double evening_mw,
                          double cut_mwh)
{
    for (int t = 0; t < 24; t++) {
        ASSERT_NEAR(result->contracts[0].mw[t], t < 12 ? morning_mw : evening_mw, 0);
        ASSERT_NEAR(result->lines[0].contract_mw[t], result->contracts[0].mw[t], 0);
    }
    ASSERT_NEAR(result->contracts[0].cut_mwh, cut_mwh, 0);
    ASSERT_NEAR(result->contracts[0].progress, (48000 + 12 * (morning_mw + evening_mw)) / 72000,
                1e-8);
}

static void profiles_follow_load_where_the_line_has_room(void **state)
{
    assert_halves(scheduled(*state, "900", LOW_THEN_HIGH, "'max_mw': 500", ""), 50, 150, 0);
    assert_halves(scheduled(*state, "900", LOW_THEN_HIGH, "'max_mw': 120", ""), 80, 120, 0);
    assert_halves(scheduled(*state, "900", "0", "'max_mw': 500", ""), 100, 100, 0);
}

static void a_shortfall_beyond_the_tolerance_is_cut(void **state)
{
    Result *result = scheduled(*state, "900", LOW_THEN_HIGH, "'max_mw': 99", "");
    assert_halves(result, 99, 99, 0);
    assert_null(result->warnings);
    result = scheduled(*state, "900", LOW_THEN_HIGH, "'max_mw': 60", "");
    assert_halves(result, 60, 60, 960);
    assert_mentions(warning_text(result, "contract_cut"),
                    "contract K: 960.0 of the day's 2400.0 MWh");
}

static void a_sender_promises_no_more_than_it_can_raise(void **state)
{
    assert_halves(scheduled(*state, "130", LOW_THEN_HIGH, "'max_mw': 500", ""), 70, 130, 0);
    assert_halves(scheduled(*state, "40", LOW_THEN_HIGH, "'max_mw': 500", ""), 40, 40, 1440);
}

/* The load's shape asks for 50 MW in the morning and 150 in the evening. */
static Result *backed_by(Arena *arena, const char *wind, const char *bid)
{
    return scheduled_with_bid(arena, wind, bid, LOW_THEN_HIGH, "'max_mw': 500", "");
}

static void a_reservoir_backs_no_more_than_its_energy(void **state)
{
#define RESERVOIR(mwh) "'sell': [{'id': 'R', 'mw': 200, 'price': 1, 'max_mwh': " #mwh "}]"
    assert_halves(backed_by(*state, "0", RESERVOIR(2400)), 50, 150, 0);
    assert_halves(backed_by(*state, "0", RESERVOIR(1200)), 25, 75, 1200);
    assert_halves(backed_by(*state, "100", RESERVOIR(600)), 50, 150, 0);
    assert_halves(backed_by(*state, "100", RESERVOIR(240)), 80, 120, 0);
}

static void a_store_counts_for_its_change_over_the_day(void **state)
{
#define STORE(initial, final)                                                                      \
    "'storage': [{'id': 'P', 'charge_mw': 200, 'discharge_mw': 200, 'energy_mwh': 5000, "          \
    "'efficiency': 0.5, 'initial_mwh': " #initial ", 'final_mwh': " #final "}]"
    assert_halves(backed_by(*state, "100", STORE(900, 900)), 100, 100, 0);
    assert_halves(backed_by(*state, "100", STORE(900, 300)), 50, 150, 0);
    assert_halves(backed_by(*state, "150", STORE(0, 600)), 50, 150, 0);
    assert_halves(backed_by(*state, "150", STORE(0, 1200)), 25, 75, 1200);
}

static void a_starting_unit_backs_contracts_from_its_start_mw(void **state)
{
    Result *result = backed_by(*state, "0",
                               "'units': [{'id': 'U', 'min_mw': 10, 'max_mw': 200, 'price': 1, "
                               "'start_mw': 20, 'initial': {'on': false}}]");
    ASSERT_NEAR(result->contracts[0].mw[0], 20, 0);
    assert_true(result->contracts[0].mw[1] > 50 && result->contracts[0].cut_mwh == 0);
}

static void limits_that_cannot_be_met_give_warnings(void **state)
{
    Result *result = scheduled(*state, "900", "1", "'max_mw': 500", ", 'daily_max_mwh': 1200");
    assert_halves(result, 50, 50, 0);
    assert_mentions(warning_text(result, "contract_plan_moved"), "from 2400.0 to 1200.0 MWh");
    result = scheduled(
        *state, "900", "1", "'max_mw': 500",
        "}, {'id': 'done', 'line': 'L', 'month': '2026-06', 'energy_mwh': 5, 'delivered_mwh': 5");
    assert_mentions(warning_text(result, "contract_spread_widened"), "from 3.50% to 30.00%");
}

/* Returns whether it was cut, which it may be only if it fills its line in some period. */
static bool assert_sound_profile(const Market *market, const Result *result, int c)
{
    const ContractResult *day = &result->contracts[c];
    const double *total_mw = result->lines[market->contracts[c].line].contract_mw;
    double flow_mw[PERIODS_MAX];
    assert_true(
        line_widest_schedule(market, &market->lines[market->contracts[c].line], total_mw, flow_mw));
    double least_room_mw = INFINITY;
    for (int t = 0; t < market->period_count; t++) {
        assert_true(day->mw[t] >= 0 && day->mw[t] == on_grid(day->mw[t], STEPS_PER_MW));
        least_room_mw = smaller(least_room_mw, flow_mw[t] - total_mw[t]);
    }
    ASSERT_NEAR(sum_of(day->mw, market->period_count) * market->period_hours + day->cut_mwh,
                day->energy_mwh, market->rules.contract_tolerance * day->energy_mwh + 0.1);
    assert_true(day->cut_mwh == 0 || least_room_mw < 0.01);
    return day->cut_mwh > 0;
}

static void rounded_profiles_always_leave_a_schedule(void **state)
{
    int cut_count = 0;
    for (int seed = 0; seed < 60; seed++) {
        Recipe recipe = {seed, SHAPE_CONGESTION, 6, 6, seed % 2 ? 15 : 60};
        Market *market = market_of(*state, generate_case(&recipe));
        Result *result = result_new(*state, market);
        contracts_schedule(*state, market, result);
        for (int c = 0; c < market->contract_count; c++)
            cut_count += assert_sound_profile(market, result, c);
    }
    assert_true(cut_count > 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reaches_the_least_variance_on_the_papers_tables),
        ARENA_TEST(random_groups_are_split_optimally),
        ARENA_TEST(profiles_follow_load_where_the_line_has_room),
        ARENA_TEST(a_shortfall_beyond_the_tolerance_is_cut),
        ARENA_TEST(a_sender_promises_no_more_than_it_can_raise),
        ARENA_TEST(a_reservoir_backs_no_more_than_its_energy),
        ARENA_TEST(a_store_counts_for_its_change_over_the_day),
        ARENA_TEST(a_starting_unit_backs_contracts_from_its_start_mw),
        ARENA_TEST(limits_that_cannot_be_met_give_warnings),
        ARENA_TEST(rounded_profiles_always_leave_a_schedule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
