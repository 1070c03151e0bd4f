#include "checks.h"
#include "model/corridors.h"

static const Rule FLOW = {"flow_mw", "the corridor's flow", TOLERANCE_MW};
static const Rule SHADOW_PRICE = {"shadow_price", "the corridor's shadow price", 1e-6};
static const Rule HULL_PRICE = {"hull_price", "the corridor's hull price", 1e-6};

void check_corridor(const Market *market, const Result *result, int corridor, bool with_flow,
                    Problems *problems)
{
    Place place = {.problems = problems, .list = "corridors", .id = market->corridors[corridor].id};
    const CorridorResult *stated = &result->corridors[corridor];
    Range prices = {0, market->rules.violation_price};
    double flow_mw[PERIODS_MAX];
    corridor_flow(market, result, &market->corridors[corridor], flow_mw);
    for (int t = 0; t < market->period_count; t++) {
        if (with_flow)
            expect_within(&place, FLOW, t, stated->flow_mw[t], exactly(flow_mw[t]));
        expect_within(&place, SHADOW_PRICE, t, stated->shadow_price[t], prices);
        expect_within(&place, HULL_PRICE, t, stated->hull_price[t], prices);
    }
}
