#include <string.h>

#include "base/numbers.h"
#include "checks.h"
#include "model/series.h"
#include "verify/closures.h"

static const Rule SOLD = {"lost_load_mw", "the load shed while spot energy is sold", TOLERANCE_MW};
static const Rule SPILT = {"spill_mw", "the spill that could have been turned down", TOLERANCE_MW};
static const Rule LOOP = {"flow_mw", "the spot flow round a loop of lines", TOLERANCE_MW};
static const Rule CLOSED = {"closed", "the closure that no rule calls for", 0};

/* A line's own minimum, ramp or hold excuses its flow. */
static bool may_be_forced(const Market *market, const Line *line)
{
    return isfinite(line->ramp_mw_per_hour) || line->hold_hours > 0 ||
           sum_of(line->min_mw, market->period_count) > 0;
}

static void add_free_spot(const Market *market, const Result *result, int l, double *mw)
{
    if (may_be_forced(market, &market->lines[l]))
        return;
    for (int t = 0; t < market->period_count; t++)
        mw[t] += result->lines[l].green_mw[t] + result->lines[l].other_mw[t];
}

void check_own_last_resorts(const Ledger *ledger, Place *place)
{
    const AreaAccount *account = ledger->account;
    const AreaResult *plan = ledger->plan;
    double sold_mw[PERIODS_MAX] = {0};
    double bought_mw[PERIODS_MAX] = {0};
    for (int i = 0; i < account->outbound_count; i++)
        add_free_spot(ledger->market, ledger->result, account->outbound[i], sold_mw);
    for (int i = 0; i < account->inbound_count; i++)
        add_free_spot(ledger->market, ledger->result, account->inbound[i], bought_mw);
    for (int t = 0; t < ledger->market->period_count; t++) {
        double avoidable_mw = bought_mw[t] + plan->renewable_mw[t] - account->reserved_mw[t];
        for (int s = 0; s < ledger->area->sell_count; s++)
            avoidable_mw += plan->sell_mw[s][t];
        expect_within(place, SOLD, t, smaller(sold_mw[t], plan->lost_load_mw[t]), at_most(0));
        expect_within(place, SPILT, t, smaller(avoidable_mw, plan->spill_mw[t]), at_most(0));
    }
}

/* Strikes out the lines that nothing feeds or that feed nothing, until only loops are left. */
static void keep_loops(const Market *market, bool *used, bool *fed, bool *feeds)
{
    for (bool struck = true; struck;) {
        memset(fed, 0, market->area_count * sizeof *fed);
        memset(feeds, 0, market->area_count * sizeof *feeds);
        for (int l = 0; l < market->line_count; l++) {
            fed[market->lines[l].to] |= used[l];
            feeds[market->lines[l].from] |= used[l];
        }
        struck = false;
        for (int l = 0; l < market->line_count; l++) {
            bool is_end = !fed[market->lines[l].from] || !feeds[market->lines[l].to];
            struck |= used[l] && is_end;
            used[l] &= !is_end;
        }
    }
}

static void check_loops(const Market *market, const Result *result, Arena *scratch, Place *lines)
{
    double **spot_mw = new_series_list(scratch, market, market->line_count);
    bool *used = ARENA_ARRAY(scratch, bool, market->line_count);
    bool *fed = ARENA_ARRAY(scratch, bool, market->area_count);
    bool *feeds = ARENA_ARRAY(scratch, bool, market->area_count);
    for (int l = 0; l < market->line_count; l++)
        add_free_spot(market, result, l, spot_mw[l]);
    for (int t = 0; t < market->period_count; t++) {
        for (int l = 0; l < market->line_count; l++)
            used[l] = spot_mw[l][t] > TOLERANCE_MW;
        keep_loops(market, used, fed, feeds);
        for (int l = 0; l < market->line_count; l++)
            expect_within(&lines[l], LOOP, t, used[l] ? spot_mw[l][t] : 0, at_most(0));
    }
}

void check_network_last_resorts(const Market *market, const Result *result,
                                const AreaAccount *accounts, Problems *problems)
{
    Arena *scratch = arena_new();
    Place *lines = ARENA_ARRAY(scratch, Place, market->line_count);
    for (int l = 0; l < market->line_count; l++) {
        lines[l] = (Place){.problems = problems, .list = "lines", .id = market->lines[l].id};
        bool caused[PERIODS_MAX];
        closures_with_cause(market, result, accounts, l, caused);
        for (int t = 0; t < market->period_count; t++)
            expect_within(&lines[l], CLOSED, t, result->lines[l].closed[t], exactly(caused[t]));
    }
    check_loops(market, result, scratch, lines);
    arena_free(scratch);
}
