#include "base/grid.h"
#include "checks.h"
#include "model/limits.h"

static const Rule FLOW = {"flow_mw", "the flow", TOLERANCE_MW};
static const Rule GREEN = {"green_mw", "the green spot flow", TOLERANCE_MW / 10};
static const Rule OTHER = {"other_mw", "the other spot flow", TOLERANCE_MW / 10};
static const Rule PARTS = {"flow_mw", "the sum of the flow's parts", TOLERANCE_MW};
static const Rule CONTRACTS = {"contract_mw", "the contract flow", TOLERANCE_MW};
static const Rule RAMP = {"flow_mw", "the change in flow", TOLERANCE_MW};
static const Rule HOLD = {"flow_mw", "the length in periods of the steady stretch that ends", 0};

static void check_parts(const Market *market, const Result *result, int l, Place *place)
{
    const LineResult *flows = &result->lines[l];
    double contracted_mw[PERIODS_MAX] = {0};
    for (int c = 0; c < market->contract_count; c++) {
        for (int t = 0; market->contracts[c].line == l && t < market->period_count; t++)
            contracted_mw[t] += result->contracts[c].mw[t];
    }
    for (int t = 0; t < market->period_count; t++) {
        expect_within(place, GREEN, t, flows->green_mw[t], (Range){0, INFINITY});
        expect_within(place, OTHER, t, flows->other_mw[t], (Range){0, INFINITY});
        expect_within(place, CONTRACTS, t, flows->contract_mw[t], exactly(contracted_mw[t]));
        expect_within(place, PARTS, t,
                      flows->contract_mw[t] + flows->green_mw[t] + flows->other_mw[t],
                      exactly(flows->flow_mw[t]));
    }
}

static void check_limits(const Market *market, const Line *line, const double *flow_mw,
                         Place *place)
{
    LineLimits limits = line_limits(market, line);
    double was_mw = line->has_initial ? line->initial_mw : flow_mw[0];
    int steady_from = 0;
    for (int t = 0; t < market->period_count; t++) {
        expect_within(place, FLOW, t, flow_mw[t], (Range){line->min_mw[t], line->max_mw[t]});
        expect_within(place, RAMP, t, flow_mw[t] - was_mw,
                      (Range){-limits.ramp_mw, limits.ramp_mw});
        was_mw = flow_mw[t];
        if (t + 1 == market->period_count || flow_changes(flow_mw, t + 1)) {
            expect_within(place, HOLD, t, t + 1 - steady_from,
                          (Range){limits.hold_periods, INFINITY});
            steady_from = t + 1;
        }
    }
}

void check_line(const Market *market, const Result *result, int line, Problems *problems)
{
    Place place = {.problems = problems, .list = "lines", .id = market->lines[line].id};
    check_parts(market, result, line, &place);
    check_limits(market, &market->lines[line], result->lines[line].flow_mw, &place);
}
