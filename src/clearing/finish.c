#include "clearing/finish.h"

#include <math.h>

#include "base/grid.h"
#include "base/numbers.h"
#include "finishing.h"
#include "model/corridors.h"
#include "verify/bound.h"
#include "verify/closures.h"
#include "verify/verify.h"

static const double SPLIT_STEPS = 1e6;

typedef struct {
    const Market *market;
    Result *result;
    const AreaAccount *accounts;
    Ledger *ledgers;
    AreaCost *costs;
    double *hull_floors; /* each area's least net cost at the hull prices */
} Finishing;

static Finishing start_finishing(Arena *scratch, const Market *market, Result *result)
{
    return (Finishing){market,
                       result,
                       area_accounts(scratch, market, result),
                       ARENA_ARRAY(scratch, Ledger, market->area_count),
                       ARENA_ARRAY(scratch, AreaCost, market->area_count),
                       ARENA_ARRAY(scratch, double, market->area_count)};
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
    AreaResult *plan = &finishing->result->areas[a];
    double cost = finishing->costs[a].total;
    plan->profit = on_grid(ledger_profit(ledger, cost), STEPS_PER_PRICE);
    for (int t = 0; t < finishing->market->period_count; t++)
        plan->reserve_short_mw[t] = on_grid(ledger->reserve_short_mw[t], STEPS_PER_MW);
    if (!finishing->result->has_hull_prices)
        return;
    finishing->hull_floors[a] = bound_net_cost(ledger, PRICING_CONVEX_HULL);
    double lost = ledger_net_cost(ledger, cost, PRICING_CONVEX_HULL) - finishing->hull_floors[a];
    plan->lost_opportunity = on_grid(larger(lost, 0), STEPS_PER_PRICE);
}

static void finish_area(void *context, int a)
{
    const Finishing *finishing = context;
    round_area(finishing->market, finishing->accounts, a, finishing->result);
    reckon_area(context, a);
}

static void reckon_market(const Finishing *finishing)
{
    const Market *market = finishing->market;
    Result *result = finishing->result;
    for (int c = 0; c < market->corridor_count; c++) {
        double *flow_mw = result->corridors[c].flow_mw;
        corridor_flow(market, result, &market->corridors[c], flow_mw);
        for (int t = 0; t < market->period_count; t++)
            flow_mw[t] = on_grid(flow_mw[t], STEPS_PER_MW);
    }
    double cost = ledger_corridors(market, result).fines;
    for (int a = 0; a < market->area_count; a++)
        cost += finishing->costs[a].total;
    result->cost = on_grid(cost, STEPS_PER_PRICE);
    if (!result->has_hull_prices)
        return;
    double floors = sum_of(finishing->hull_floors, market->area_count);
    result->hull_bound =
        on_grid(smaller(bound_market_cost(market, result, floors), cost), STEPS_PER_PRICE);
}

/* Rounding may bring the cost just below a tight bound, which then follows it. A bound that is
 * higher still is wrong, and stays for the verifier to find. */
static void fit_lower_bound(const Finishing *finishing)
{
    Result *result = finishing->result;
    CorridorCost corridors = ledger_corridors(finishing->market, result);
    double slack = verify_regret_limit(result->cost) + corridors.forgiven + corridors.allowance;
    for (int a = 0; a < finishing->market->area_count; a++)
        slack += finishing->costs[a].forgiven + ledger_rounding_allowance(&finishing->ledgers[a]);
    result->lower_bound = on_grid(result->lower_bound, STEPS_PER_PRICE);
    if (result->lower_bound <= result->cost + slack)
        result->lower_bound = smaller(result->lower_bound, result->cost);
    if (result->has_hull_prices)
        result->lower_bound = larger(result->lower_bound, result->hull_bound);
}

void result_finish(Arena *arena, const Market *market, Workers *workers, Result *result)
{
    Arena *scratch = arena_new();
    Finishing finishing = start_finishing(scratch, market, result);
    round_lines(market, finishing.accounts, result);
    publish_prices(market, finishing.accounts, result);
    for (int a = 0; a < market->area_count; a++)
        split_purchases(market, &finishing.accounts[a], result);
    workers_run(workers, market->area_count, finish_area, &finishing);
    for (int l = 0; l < market->line_count; l++)
        closures_with_cause(market, result, finishing.accounts, l, result->lines[l].closed);
    reckon_market(&finishing);
    fit_lower_bound(&finishing);
    warn_of_last_resorts(arena, market, finishing.ledgers, result);
    arena_free(scratch);
}

void result_reckon(const Market *market, Result *result)
{
    Arena *scratch = arena_new();
    Finishing finishing = start_finishing(scratch, market, result);
    workers_run(NULL, market->area_count, reckon_area, &finishing);
    reckon_market(&finishing);
    arena_free(scratch);
}
