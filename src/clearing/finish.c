#include "clearing/finish.h"

#include <math.h>

#include "base/grid.h"
#include "base/numbers.h"
#include "finishing.h"
#include "verify/verify.h"

static const double SPLIT_STEPS = 1e6;

typedef struct {
    const Market *market;
    Result *result;
    const AreaAccount *accounts;
    Ledger *ledgers;
    AreaCost *costs;
} Finishing;

static Finishing start_finishing(Arena *scratch, const Market *market, Result *result)
{
    return (Finishing){market, result, area_accounts(scratch, market, result),
                       ARENA_ARRAY(scratch, Ledger, market->area_count),
                       ARENA_ARRAY(scratch, AreaCost, market->area_count)};
}

static double round_shadow_price(double *price)
{
    return *price = on_grid(*price, STEPS_PER_SHADOW_PRICE);
}

static double published(double shadow_price, Range limits)
{
    return on_grid(clamp(shadow_price, limits.low, limits.high), STEPS_PER_PRICE);
}

static void publish_prices(const Market *market, const Area *area, bool can_sell, AreaResult *plan)
{
    for (int t = 0; t < market->period_count; t++) {
        if (!can_sell)
            plan->shadow_certificate_price[t] = 0;
        plan->energy_price[t] = published(round_shadow_price(&plan->shadow_energy_price[t]),
                                          market->rules.energy_price_limits);
        plan->certificate_price[t] =
            published(round_shadow_price(&plan->shadow_certificate_price[t]),
                      market->rules.certificate_price_limits);
        round_shadow_price(&plan->multipliers.quota_price[t]);
        round_shadow_price(&plan->multipliers.delivered_certificate_price[t]);
        for (int s = 0; s < area->security_count; s++)
            round_shadow_price(&plan->multipliers.security_price[s][t]);
    }
}

static double spot_sum_mw(const Market *market, const LineResult *flows)
{
    return sum_of(flows->green_mw, market->period_count) +
           sum_of(flows->other_mw, market->period_count);
}

static void split_purchases(const Market *market, const AreaAccount *account, Result *result)
{
    double total_mw = 0;
    for (int i = 0; i < account->inbound_count; i++)
        total_mw += spot_sum_mw(market, &result->lines[account->inbound[i]]);
    for (int i = 0; i < account->inbound_count; i++) {
        LineResult *flows = &result->lines[account->inbound[i]];
        flows->buyer_split =
            total_mw > 0 ? on_grid(spot_sum_mw(market, flows) / total_mw, SPLIT_STEPS) : 0;
    }
}

static void reckon_area(void *context, int a)
{
    const Finishing *finishing = context;
    Ledger *ledger = &finishing->ledgers[a];
    ledger_open(ledger, finishing->market, finishing->result, finishing->accounts, a);
    finishing->costs[a] = ledger_cost(ledger);
    finishing->result->areas[a].profit =
        on_grid(ledger_profit(ledger, finishing->costs[a].total), STEPS_PER_PRICE);
}

static void finish_area(void *context, int a)
{
    const Finishing *finishing = context;
    round_area(finishing->market, finishing->accounts, a, finishing->result);
    reckon_area(context, a);
}

static void total_cost(const Finishing *finishing)
{
    double cost = 0;
    for (int a = 0; a < finishing->market->area_count; a++)
        cost += finishing->costs[a].total;
    finishing->result->cost = on_grid(cost, STEPS_PER_PRICE);
}

/* Rounding may bring the cost just below a tight bound, which then follows it. A bound that is
 * higher still is wrong, and stays for the verifier to find. */
static void fit_lower_bound(const Finishing *finishing)
{
    Result *result = finishing->result;
    double slack = verify_regret_limit(result->cost);
    for (int a = 0; a < finishing->market->area_count; a++)
        slack += finishing->costs[a].forgiven + ledger_rounding_allowance(&finishing->ledgers[a]);
    result->lower_bound = on_grid(result->lower_bound, STEPS_PER_PRICE);
    if (result->lower_bound <= result->cost + slack)
        result->lower_bound = smaller(result->lower_bound, result->cost);
}

void result_finish(Arena *arena, const Market *market, Workers *workers, Result *result)
{
    Arena *scratch = arena_new();
    Finishing finishing = start_finishing(scratch, market, result);
    round_lines(market, finishing.accounts, result);
    for (int a = 0; a < market->area_count; a++) {
        const AreaAccount *account = &finishing.accounts[a];
        publish_prices(market, &market->areas[a], account->outbound_count > 0, &result->areas[a]);
        split_purchases(market, account, result);
    }
    workers_run(workers, market->area_count, finish_area, &finishing);
    total_cost(&finishing);
    fit_lower_bound(&finishing);
    warn_of_last_resorts(arena, market, finishing.ledgers, result);
    arena_free(scratch);
}

void result_reckon(const Market *market, Result *result)
{
    Arena *scratch = arena_new();
    Finishing finishing = start_finishing(scratch, market, result);
    workers_run(NULL, market->area_count, reckon_area, &finishing);
    total_cost(&finishing);
    arena_free(scratch);
}
