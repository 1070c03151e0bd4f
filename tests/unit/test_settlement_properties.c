/* What must hold of the settlement of any cleared market. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/numbers.h"
#include "clearing/clearing.h"
#include "format/case_json.h"
#include "generate/generate.h"
#include "settlement/settlement.h"

enum { MARKET_COUNT = 20 };

typedef struct {
    Market *market;
    Result *result;
    Settlement *settlement;
} Day;

typedef struct {
    Arena *arena;
    Day days[MARKET_COUNT];
} Sample;

static Day settled_day(Arena *arena, int seed)
{
    Problems problems = {.arena = arena};
    json_t *document = generate_case(&(Recipe){.seed = seed,
                                               .shape = seed % SHAPE_COUNT,
                                               .area_count = 3 + seed % 2,
                                               .unit_count = 6,
                                               .period_minutes = seed % 7 == 0 ? 30 : 60});
    Day day = {.market = case_read(arena, document, &problems)};
    json_decref(document);
    assert_non_null(day.market);
    day.result = clear_market(arena, day.market, &(ClearingOptions){.thread_count = 1}, &problems);
    assert_non_null(day.result);
    day.settlement = settle_day(arena, day.market, day.result, &problems);
    assert_non_null(day.settlement);
    return day;
}

static void assert_near(double actual, double expected, double tolerance)
{
    if (!(fabs(actual - expected) <= tolerance))
        fail_msg("%.4f is not within %g of %.4f", actual, tolerance, expected);
}

static void what_areas_lose_the_lines_and_the_authority_gain(void **state)
{
    const Sample *sample = *state;
    for (const Day *day = sample->days; day < sample->days + MARKET_COUNT; day++) {
        Fen balance_fen = 0;
        for (int a = 0; a < day->market->area_count; a++)
            balance_fen +=
                day->settlement->areas[a].net_fen + day->settlement->areas[a].quota.penalty_fen;
        for (int l = 0; l < day->market->line_count; l++)
            balance_fen += day->settlement->lines[l].tariff_fen;
        assert_int_equal(balance_fen, 0);
        assert_int_equal(day->settlement->payments_fen, day->settlement->receipts_fen);
    }
}

static void each_line_is_within_half_a_fen_of_volume_times_price(void **state)
{
    const Sample *sample = *state;
    int trading_lines = 0;
    for (const Day *day = sample->days; day < sample->days + MARKET_COUNT; day++) {
        for (int l = 0; l < day->market->line_count; l++) {
            const LineResult *flows = &day->result->lines[l];
            const AreaResult *seller = &day->result->areas[day->market->lines[l].from];
            double energy = 0, certificates = 0, fen_per_unit = 100 * day->market->period_hours;
            for (int t = 0; t < day->market->period_count; t++) {
                energy += (flows->green_mw[t] + flows->other_mw[t]) * seller->energy_price[t];
                certificates += flows->green_mw[t] * seller->certificate_price[t];
            }
            const Trade *trade = &day->settlement->lines[l];
            assert_near(trade->energy_fen, energy * fen_per_unit, 0.501);
            assert_near(trade->certificates_fen, certificates * fen_per_unit, 0.501);
            trading_lines += trade->certificates_fen != 0 ? 1 : 0;
        }
    }
    assert_true(trading_lines >= MARKET_COUNT / 2);
}

static double made_mwh(const Day *day, int area_index)
{
    const Area *area = &day->market->areas[area_index];
    const AreaResult *plan = &day->result->areas[area_index];
    double mw = sum_of(plan->renewable_mw, day->market->period_count);
    for (int s = 0; s < area->sell_count; s++)
        mw += area->sell[s].green ? sum_of(plan->sell_mw[s], day->market->period_count) : 0;
    return mw * day->market->period_hours;
}

static void certificates_made_are_held_or_lost_on_a_line(void **state)
{
    const Sample *sample = *state;
    for (const Day *day = sample->days; day < sample->days + MARKET_COUNT; day++) {
        const Market *market = day->market;
        double unaccounted_mwh = 0;
        for (int a = 0; a < market->area_count; a++)
            unaccounted_mwh += made_mwh(day, a) - day->settlement->areas[a].quota.held_mwh;
        for (int l = 0; l < market->line_count; l++)
            unaccounted_mwh -= market->lines[l].loss * day->settlement->lines[l].green_mwh;
        for (int c = 0; c < market->contract_count; c++)
            if (market->contracts[c].certificates)
                unaccounted_mwh -= market->lines[market->contracts[c].line].loss *
                                   day->settlement->contracts[c].energy_mwh;
        assert_near(unaccounted_mwh, 0, 0.5);
    }
}

static bool prices_are_unlimited(const Market *market, const AreaResult *plan)
{
    for (int t = 0; t < market->period_count; t++)
        if (fabs(plan->energy_price[t] - plan->shadow_energy_price[t]) > 0.01 ||
            fabs(plan->certificate_price[t] - plan->shadow_certificate_price[t]) > 0.01)
            return false;
    return true;
}

/* They have no fixed costs, so only a price limit or a security limit can force a loss on them. */
static void steps_and_renewables_lose_nothing_at_equilibrium_prices(void **state)
{
    const Sample *sample = *state;
    int free_areas = 0;
    for (const Day *day = sample->days; day < sample->days + MARKET_COUNT; day++) {
        for (int a = 0; a < day->market->area_count; a++) {
            const Area *area = &day->market->areas[a];
            const OutOfPocket *losses = &day->settlement->areas[a].out_of_pocket;
            if (area->security_count > 0 ||
                !prices_are_unlimited(day->market, &day->result->areas[a]))
                continue;
            free_areas++;
            assert_int_equal(losses->renewables_fen, 0);
            for (int s = 0; s < area->sell_count; s++)
                assert_int_equal(losses->sell_fen[s], 0);
            for (int b = 0; b < area->buy_count; b++)
                assert_int_equal(losses->buy_fen[b], 0);
        }
    }
    assert_true(free_areas >= MARKET_COUNT / 2);
}

static int clear_sample(void **state)
{
    Arena *arena = arena_new();
    Sample *sample = *state = ARENA_ARRAY(arena, Sample, 1);
    sample->arena = arena;
    for (int seed = 0; seed < MARKET_COUNT; seed++)
        sample->days[seed] = settled_day(arena, seed);
    return 0;
}

static int free_sample(void **state)
{
    arena_free(((Sample *)*state)->arena);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_areas_lose_the_lines_and_the_authority_gain),
        cmocka_unit_test(each_line_is_within_half_a_fen_of_volume_times_price),
        cmocka_unit_test(certificates_made_are_held_or_lost_on_a_line),
        cmocka_unit_test(steps_and_renewables_lose_nothing_at_equilibrium_prices),
    };
    return cmocka_run_group_tests_name("settlement properties", tests, clear_sample, free_sample);
}
