/* Settlements whose amounts are known by arithmetic. Schedules and prices are set by hand. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/numbers.h"
#include "format/case_json.h"
#include "format/json_text.h"
#include "format/settlement_json.h"
#include "settlement/settlement.h"

/* A seller S, a buyer B with a load of 100 MW, and a line L between them. */
typedef struct {
    Arena *arena;
    Market *market;
    Result *result;
    Area *seller, *buyer;
    AreaResult *seller_plan, *buyer_plan;
    Line *line;
    LineResult *flows;
} Day;

static const char CASE[] =
    "{'date': '2030-07-02', 'period_minutes': %d, 'areas': ["
    " {'id': 'S', 'forecast': {'load_mw': 0, 'renewables_mw': {'wind': 500}},"
    "  'bid': {'units': [{'id': 'coal', 'max_mw': 200, 'price': 300}],"
    "          'sell': [{'id': 'hydro', 'mw': 50, 'price': 400, 'green': true}]}},"
    " {'id': 'B', 'forecast': {'load_mw': 100},"
    "  'bid': {'buy': [{'id': 'pump', 'mw': 50, 'price': 100}],"
    "          'storage': [{'id': 'lake', 'charge_mw': 9, 'discharge_mw': 9, 'energy_mwh': 90,"
    "                       'price': 5}]}}],"
    " 'corridors': [{'id': 'east', 'lines': {'L': 0.5}, 'max_mw': 50}],"
    " 'lines': [{'id': 'L', 'from': 'S', 'to': 'B', 'max_mw': 500, 'loss': 0.05, 'tariff': 20}],"
    " 'contracts': [{'id': 'K', 'line': 'L', 'month': '2030-07', 'energy_mwh': 9000}]}";

static json_t *parse(Arena *arena, const char *single_quoted)
{
    char *text = arena_strdup(arena, single_quoted);
    for (char *quote = strchr(text, '\''); quote != NULL; quote = strchr(quote, '\''))
        *quote = '"';
    json_t *document = json_loads(text, 0, NULL);
    assert_non_null(document);
    return document;
}

static Day new_day(Arena *arena, int period_minutes)
{
    json_t *document = parse(arena, arena_printf(arena, CASE, period_minutes));
    Market *market = case_read(arena, document, &(Problems){.arena = arena});
    json_decref(document);
    assert_non_null(market);
    Result *result = result_new(arena, market);
    Line *line = &market->lines[0];
    result->areas[0].multipliers.given = result->areas[1].multipliers.given = true;
    return (Day){.arena = arena,
                 .market = market,
                 .result = result,
                 .seller = &market->areas[line->from],
                 .buyer = &market->areas[line->to],
                 .seller_plan = &result->areas[line->from],
                 .buyer_plan = &result->areas[line->to],
                 .line = line,
                 .flows = &result->lines[0]};
}

static void fill(const Day *day, double *series, double value)
{
    for (int t = 0; t < day->market->period_count; t++)
        series[t] = value;
}

static Day trading_day(Arena *arena, int period_minutes)
{
    Day day = new_day(arena, period_minutes);
    fill(&day, day.seller_plan->renewable_mw, 100);
    fill(&day, day.seller_plan->energy_price, 300);
    fill(&day, day.seller_plan->certificate_price, 50);
    fill(&day, day.buyer_plan->energy_price, 900);
    fill(&day, day.flows->green_mw, 60);
    fill(&day, day.flows->other_mw, 40);
    return day;
}

static Settlement *settle(const Day *day)
{
    Settlement *settlement =
        settle_day(day->arena, day->market, day->result, &(Problems){.arena = day->arena});
    assert_non_null(settlement);
    assert_int_equal(settlement->payments_fen, settlement->receipts_fen);
    return settlement;
}

static AreaSettlement of_seller(const Day *day)
{
    return settle(day)->areas[day->line->from];
}

static AreaSettlement of_buyer(const Day *day)
{
    return settle(day)->areas[day->line->to];
}

static void spot_trade_is_paid_at_the_sellers_prices_whatever_the_period(void **state)
{
    for (int minutes = 15; minutes <= 60; minutes *= 2) {
        Day day = trading_day(*state, minutes);
        Trade trade = settle(&day)->lines[0];
        assert_int_equal(trade.energy_fen, 72000000);
        assert_int_equal(trade.certificates_fen, 7200000);
        assert_int_equal(trade.tariff_fen, 4560000);
        assert_int_equal(of_seller(&day).net_fen, 79200000);
        assert_int_equal(of_buyer(&day).net_fen, -83760000);
    }
}

static void a_contract_pays_its_own_price_and_no_tariff(void **state)
{
    Day day = new_day(*state, 60);
    fill(&day, day.seller_plan->energy_price, 300);
    fill(&day, day.result->contracts[0].mw, 10);
    assert_int_equal(of_buyer(&day).paid_fen, 0);
    assert_float_equal(of_buyer(&day).purchases.contract_mwh, 240, 1e-9);

    day.market->contracts[0].has_price = true;
    day.market->contracts[0].price = 250.125;
    assert_int_equal(of_buyer(&day).paid_fen, 6003000);
    assert_int_equal(of_seller(&day).received_fen, 6003000);
}

/* In doubles 1.005 x 100 is below 100.5, and 24 roundings of 0.4 fen would lose them all. */
static void amounts_are_rounded_once_with_halves_away_from_zero(void **state)
{
    Day day = new_day(*state, 60);
    day.flows->other_mw[0] = 1.005;
    day.seller_plan->energy_price[0] = 1;
    assert_int_equal(of_seller(&day).received_fen, 101);
    day.seller_plan->energy_price[0] = -1;
    assert_int_equal(of_seller(&day).received_fen, -101);

    fill(&day, day.flows->other_mw, 0.004);
    fill(&day, day.seller_plan->energy_price, 1);
    assert_int_equal(of_seller(&day).received_fen, 10);
}

static void amounts_stay_exact_past_a_double_and_are_refused_past_64_bits(void **state)
{
    Day day = new_day(*state, 60);
    fill(&day, day.flows->other_mw, 99999999);
    day.flows->other_mw[0] = 99999998;
    fill(&day, day.seller_plan->energy_price, 999999.99);
    assert_int_equal(of_seller(&day).received_fen, INT64_C(2399999975) * 99999999);

    const double too_much_mw[] = {1e10, 1e15, 1e300};
    for (int i = 0; i < COUNT_OF(too_much_mw); i++) {
        Problems problems = {.arena = day.arena};
        fill(&day, day.flows->other_mw, too_much_mw[i]);
        assert_null(settle_day(day.arena, day.market, day.result, &problems));
        assert_non_null(strstr(problems.first->cause, "cannot be settled"));
    }
}

static void a_shortfall_is_fined_after_losses_and_contracts(void **state)
{
    Day day = trading_day(*state, 60);
    day.buyer->quota = (Quota){.share = 0.8, .penalty = 900};
    fill(&day, day.result->contracts[0].mw, 20);
    QuotaPosition quota = of_buyer(&day).quota;
    assert_float_equal(quota.owed_mwh, 1920, 1e-3);
    assert_float_equal(quota.held_mwh, 1824, 1e-3);
    assert_int_equal(quota.penalty_fen, 96 * 90000);
    assert_int_equal(of_buyer(&day).paid_fen, 83760000 + 96 * 90000);
    assert_float_equal(of_seller(&day).quota.spare_mwh, 480, 1e-3);

    day.market->contracts[0].certificates = false;
    assert_int_equal(of_buyer(&day).quota.penalty_fen, 552 * 90000);
}

static void matching_by_period_does_not_net_the_day(void **state)
{
    Day day = new_day(*state, 60);
    day.buyer->quota = (Quota){.share = 0.1, .penalty = 500};
    day.buyer_plan->renewable_mw[12] = 240;
    assert_int_equal(of_buyer(&day).quota.penalty_fen, 0);

    day.buyer->quota.by_period = true;
    assert_int_equal(of_buyer(&day).quota.penalty_fen, 230 * 50000);
    assert_float_equal(of_buyer(&day).quota.spare_mwh, 230, 1e-3);
}

static void nobody_is_fined_for_rounding_or_without_a_quota(void **state)
{
    Day day = new_day(*state, 60);
    day.buyer->quota = (Quota){.share = 0.1, .penalty = 500};
    fill(&day, day.flows->green_mw, 10.526); /* 10 / 0.95, rounded down */
    assert_int_equal(of_buyer(&day).quota.penalty_fen, 0);
    fill(&day, day.flows->green_mw, 10.52);
    assert_int_equal(of_buyer(&day).quota.penalty_fen, 7200);

    day.seller->certificate_floor = day.seller->quota.penalty = 30;
    assert_true(of_seller(&day).quota.shortfall_mwh > 250);
    assert_int_equal(of_seller(&day).quota.penalty_fen, 0);
}

static void a_unit_is_out_of_pocket_by_its_uncovered_fixed_costs(void **state)
{
    Day day = new_day(*state, 30);
    Unit *unit = &day.seller->units[0];
    unit->start_cost = 5000;
    unit->no_load_cost = 200;
    fill(&day, day.seller_plan->energy_price, 310);
    for (int t = 0; t < 4; t++) {
        day.seller_plan->units[0].on[t] = true;
        day.seller_plan->units[0].mw[t] = 100;
    }
    assert_int_equal(of_seller(&day).out_of_pocket.total_fen, 0); /* a free first period */

    unit->initial = (UnitState){.given = true, .on = false};
    assert_int_equal(of_seller(&day).out_of_pocket.units_fen[0], (5000 + 400 - 2000) * 100);
    assert_int_equal(of_seller(&day).net_fen, 0);
}

static void a_price_limit_leaves_steps_out_of_pocket_but_rounding_does_not(void **state)
{
    Day day = new_day(*state, 60);
    day.seller->renewable_price = 360;
    day.seller_plan->renewable_mw[0] = 100;
    day.seller_plan->sell_mw[0][0] = 50;
    day.seller_plan->energy_price[0] = 300;
    day.seller_plan->certificate_price[0] = 50;
    assert_int_equal(of_seller(&day).out_of_pocket.renewables_fen, 100 * 1000);
    assert_int_equal(of_seller(&day).out_of_pocket.sell_fen[0], 50 * 5000);
    assert_int_equal(of_seller(&day).out_of_pocket.total_fen, 350000);
    day.seller_plan->multipliers.quota_price[0] = 99.995;
    assert_int_equal(of_seller(&day).out_of_pocket.total_fen, 0);

    day.buyer_plan->buy_mw[0][0] = 10;
    day.buyer_plan->energy_price[0] = 130;
    assert_int_equal(of_buyer(&day).out_of_pocket.buy_fen[0], 10 * 3000);
}

static void a_buyer_at_the_same_capped_price_bears_the_loss_and_tariff(void **state)
{
    Day day = trading_day(*state, 60);
    assert_int_equal(of_buyer(&day).out_of_pocket.total_fen, 0);
    fill(&day, day.buyer_plan->energy_price, 300);
    fill(&day, day.buyer_plan->multipliers.delivered_certificate_price, 50);
    assert_int_equal(of_buyer(&day).out_of_pocket.lines_fen[0], 79200000 / 20 + 4560000);
    assert_int_equal(of_seller(&day).out_of_pocket.total_fen, 0);
}

static void the_buyer_keeps_the_rent_of_lines_and_corridors(void **state)
{
    Day day = trading_day(*state, 30);
    fill(&day, day.buyer_plan->multipliers.delivered_certificate_price, 100);
    fill(&day, day.result->corridors[0].shadow_price, 200);
    const Settlement *settlement = settle(&day);
    assert_int_equal(settlement->lines[0].worth_fen, 2280 * 90000 + 1368 * 10000);
    assert_int_equal(settlement->lines[0].congestion_rent_fen, 218880000 - 83760000);
    assert_int_equal(settlement->lines[0].corridor_rent_fen, 1200 * 20000);
    assert_int_equal(settlement->corridor_rents_fen[0], 1200 * 20000);
    assert_int_equal(of_buyer(&day).paid_fen, 83760000);
}

static void hull_pricing_settles_with_the_hull_multipliers_and_corridor_prices(void **state)
{
    Day day = trading_day(*state, 60);
    day.result->pricing = PRICING_CONVEX_HULL;
    day.buyer_plan->hull_multipliers.given = true;
    fill(&day, day.buyer_plan->multipliers.delivered_certificate_price, 999);
    fill(&day, day.result->corridors[0].shadow_price, 999);
    fill(&day, day.buyer_plan->hull_multipliers.delivered_certificate_price, 100);
    fill(&day, day.result->corridors[0].hull_price, 200);
    assert_int_equal(settle(&day)->lines[0].worth_fen, 218880000);
    assert_int_equal(settle(&day)->corridor_rents_fen[0], 1200 * 20000);
}

static void a_units_reserve_counts_against_its_cold_start(void **state)
{
    Day day = new_day(*state, 60);
    Unit *unit = &day.seller->units[0];
    unit->initial = (UnitState){.given = true, .hours = 7};
    unit->cold_start_count = 1;
    unit->cold_starts = &(ColdStart){8, 9000};
    day.seller_plan->units[0].on[1] = true;
    day.seller_plan->units[0].mw[1] = 150;
    day.seller_plan->energy_price[1] = 300;
    day.seller_plan->reserve_price[1] = 40;
    day.seller_plan->reserve_short_mw[1] = 10;
    day.seller->reserve_mw[1] = 60;
    assert_int_equal(of_seller(&day).out_of_pocket.units_fen[0], (9000 - 50 * 40) * 100);
    assert_int_equal(of_seller(&day).reserve.worth_fen, 50 * 40 * 100);
    assert_int_equal(of_seller(&day).net_fen, 0);
}

static void a_store_earns_the_spread_less_its_offer(void **state)
{
    Day day = new_day(*state, 60);
    day.buyer_plan->storage[0].charge_mw[2] = day.buyer_plan->storage[0].discharge_mw[9] = 8;
    day.buyer_plan->energy_price[2] = 100;
    day.buyer_plan->energy_price[9] = 102;
    assert_int_equal(of_buyer(&day).storage[0].earned_fen, 8 * 200);
    assert_int_equal(of_buyer(&day).out_of_pocket.storage_fen[0], 8 * 300);
}

/* The day's statement as it comes back from the store. */
static json_t *stored(const Day *day)
{
    json_t *statement = settlement_to_json(day->market, settle(day));
    json_t *read_back = json_loads(json_text_write(day->arena, statement, NULL), 0, NULL);
    json_decref(statement);
    return read_back;
}

static void assert_json(Arena *arena, const json_t *actual, const char *expected_text)
{
    json_t *expected = parse(arena, expected_text);
    assert_string_equal(json_text_write(arena, actual, NULL),
                        json_text_write(arena, expected, NULL));
    json_decref(expected);
}

static void an_area_reads_only_its_own_statement(void **state)
{
    Day day = trading_day(*state, 60);
    day.buyer->quota = (Quota){.share = 0.8, .penalty = 900};
    json_t *statement = stored(&day);
    json_t *view = settlement_area_view(statement, "S");
    assert_json(day.arena, view,
                "{'area': 'S', 'date': '2030-07-02',"
                " 'received_fen': 79200000, 'paid_fen': 0, 'net_fen': 79200000,"
                " 'sales': {'green_mwh': 1440.0, 'other_mwh': 960.0, 'contract_mwh': 0.0,"
                "  'energy_fen': 72000000, 'certificates_fen': 7200000, 'contracts_fen': 0,"
                "  'contracts': {'K': {'energy_mwh': 0.0}},"
                "  'lines': {'L': {'green_mwh': 1440.0, 'other_mwh': 960.0, 'contract_mwh': 0.0,"
                "   'energy_fen': 72000000, 'certificates_fen': 7200000, 'contracts_fen': 0}}},"
                " 'purchases': {'green_mwh': 0.0, 'other_mwh': 0.0, 'contract_mwh': 0.0,"
                "  'energy_fen': 0, 'certificates_fen': 0, 'contracts_fen': 0, 'tariff_fen': 0,"
                "  'worth_fen': 0, 'congestion_rent_fen': 0, 'corridor_rent_fen': 0,"
                "  'contracts': {}, 'lines': {}},"
                " 'reserve': {'required_mwh': 0, 'short_mwh': 0, 'worth_fen': 0}, 'storage': {},"
                " 'quota': {'owed_mwh': 0.0, 'held_mwh': 960.0, 'shortfall_mwh': 0.0,"
                "  'spare_mwh': 960.0, 'penalty_fen': 0},"
                " 'out_of_pocket': {'total_fen': 0, 'renewables_fen': 0,"
                "  'units': {}, 'sell': {}, 'buy': {}, 'storage': {}, 'lines': {}}}");
    assert_null(settlement_area_view(statement, "totals"));
    json_decref(view);
    json_decref(statement);
}

static void a_month_sums_its_days_as_areas_come_and_go(void **state)
{
    Day first = trading_day(*state, 60), second = trading_day(*state, 15);
    second.market->date.day = 3;
    second.buyer->id = "new_fen";
    second.flows->green_mw[0] = 60.004;
    json_t *days = json_pack("[oo]", stored(&first), stored(&second));
    json_object_del(json_array_get(days, 0), "corridors"); /* as release 1 stored it */
    json_t *month = settlement_sum(days, &(Problems){.arena = *state});
    assert_json(*state, json_object_get(month, "lines"),
                "{'L': {'green_mwh': 2880.001, 'other_mwh': 1920.0, 'contract_mwh': 0.0,"
                " 'energy_fen': 144000030, 'certificates_fen': 14400005, 'contracts_fen': 0,"
                " 'tariff_fen': 9120002, 'worth_fen': 410400086,"
                " 'congestion_rent_fen': 242880049, 'corridor_rent_fen': 0}}");
    assert_json(*state, json_object_get(month, "totals"),
                "{'payments_fen': 167520037, 'receipts_fen': 167520037, 'tariffs_fen': 9120002,"
                " 'penalties_fen': 0, 'energy_fen': 144000030, 'certificates_fen': 14400005,"
                " 'contracts_fen': 0, 'worth_fen': 410400086, 'congestion_rent_fen': 242880049,"
                " 'corridor_rent_fen': 0, 'out_of_pocket_fen': 0}");
    json_t *view = settlement_area_view(month, "new_fen");
    assert_json(*state, json_object_get(view, "days"), "['2030-07-02', '2030-07-03']");
    assert_int_equal(json_integer_value(json_object_get(view, "net_fen")), -83760037);
    json_decref(view);
    json_decref(month);
    json_decref(days);
}

static void a_sum_refuses_damaged_days_and_overflow(void **state)
{
    const char *const second_days[][2] = {
        {"{'x_fen': 1}", "beyond"},
        {"{'x_fen': 0.5}", "not a day's"},
        {"{'x_fen': {'y_fen': 1}}", "not a day's"},
        {"{'x_mwh': '1'}", "not a day's"},
        {"null", "not a day's"},
    };
    for (int i = 0; i < COUNT_OF(second_days); i++) {
        const char *head = "{'date': '2030-07-02', 'areas': {}, 'lines': {}, 'totals': ";
        json_t *days = parse(*state, arena_printf(*state, "[%s{'x_fen': %jd}}, %s%s}]", head,
                                                  (intmax_t)INT64_MAX, head, second_days[i][0]));
        Problems problems = {.arena = *state};
        assert_null(settlement_sum(days, &problems));
        assert_string_equal(problems.first->path, "/1");
        assert_non_null(strstr(problems.first->cause, second_days[i][1]));
        json_decref(days);
    }
}

static int open_arena(void **state)
{
    *state = arena_new();
    return 0;
}

static int close_arena(void **state)
{
    arena_free(*state);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spot_trade_is_paid_at_the_sellers_prices_whatever_the_period),
        cmocka_unit_test(a_contract_pays_its_own_price_and_no_tariff),
        cmocka_unit_test(amounts_are_rounded_once_with_halves_away_from_zero),
        cmocka_unit_test(amounts_stay_exact_past_a_double_and_are_refused_past_64_bits),
        cmocka_unit_test(a_shortfall_is_fined_after_losses_and_contracts),
        cmocka_unit_test(matching_by_period_does_not_net_the_day),
        cmocka_unit_test(nobody_is_fined_for_rounding_or_without_a_quota),
        cmocka_unit_test(a_unit_is_out_of_pocket_by_its_uncovered_fixed_costs),
        cmocka_unit_test(a_price_limit_leaves_steps_out_of_pocket_but_rounding_does_not),
        cmocka_unit_test(a_buyer_at_the_same_capped_price_bears_the_loss_and_tariff),
        cmocka_unit_test(the_buyer_keeps_the_rent_of_lines_and_corridors),
        cmocka_unit_test(hull_pricing_settles_with_the_hull_multipliers_and_corridor_prices),
        cmocka_unit_test(a_units_reserve_counts_against_its_cold_start),
        cmocka_unit_test(a_store_earns_the_spread_less_its_offer),
        cmocka_unit_test(an_area_reads_only_its_own_statement),
        cmocka_unit_test(a_month_sums_its_days_as_areas_come_and_go),
        cmocka_unit_test(a_sum_refuses_damaged_days_and_overflow),
    };
    return cmocka_run_group_tests_name("settlement", tests, open_arena, close_arena);
}
