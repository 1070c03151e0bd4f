#include <math.h>

#include "base/grid.h"
#include "base/numbers.h"
#include "finishing.h"

static const double STEP_MW = 1.0 / STEPS_PER_MW;
static const double NOISE_MW = 1e-6;
static const double DRIFT_MAX_MW = 0.004; /* well inside the verifier's tolerance */

/* A flow that is steady but for a solver's noise must round to one value. */
static void round_line(int period_count, LineResult *flows)
{
    double steady_mw = flows->flow_mw[0];
    for (int t = 0; t < period_count; t++) {
        if (fabs(flows->flow_mw[t] - steady_mw) > STEP_MW / 10)
            steady_mw = flows->flow_mw[t];
        flows->flow_mw[t] = larger(on_grid(steady_mw, STEPS_PER_MW), flows->contract_mw[t]);
        double spot_mw = on_grid(flows->flow_mw[t] - flows->contract_mw[t], STEPS_PER_MW);
        bool all_green =
            flows->other_mw[t] < STEP_MW / 2 && flows->green_mw[t] > flows->other_mw[t];
        flows->green_mw[t] =
            all_green ? spot_mw : clamp(on_grid(flows->green_mw[t], STEPS_PER_MW), 0, spot_mw);
        flows->other_mw[t] = on_grid(spot_mw - flows->green_mw[t], STEPS_PER_MW);
    }
}

/* Many lines rounded the same way could together overstep a limit on certificates. */
static void limit_green_drift(const int *lines, int count, int t, double exact_mw, Result *result)
{
    double drift_mw = -exact_mw;
    for (int i = 0; i < count; i++)
        drift_mw += result->lines[lines[i]].green_mw[t];
    for (int i = 0; i < count && drift_mw > DRIFT_MAX_MW; i++) {
        LineResult *flows = &result->lines[lines[i]];
        double moved_mw = smaller(flows->green_mw[t], STEP_MW);
        flows->green_mw[t] = on_grid(flows->green_mw[t] - moved_mw, STEPS_PER_MW);
        flows->other_mw[t] = on_grid(flows->other_mw[t] + moved_mw, STEPS_PER_MW);
        drift_mw -= moved_mw;
    }
}

void round_lines(const Market *market, const AreaAccount *accounts, Result *result)
{
    Arena *scratch = arena_new();
    struct {
        double sent_mw[PERIODS_MAX], received_mw[PERIODS_MAX];
    } *exact = arena_alloc(scratch, market->area_count, sizeof *exact);
    for (int l = 0; l < market->line_count; l++) {
        for (int t = 0; t < market->period_count; t++) {
            exact[market->lines[l].from].sent_mw[t] += result->lines[l].green_mw[t];
            exact[market->lines[l].to].received_mw[t] += result->lines[l].green_mw[t];
        }
        round_line(market->period_count, &result->lines[l]);
    }
    for (int a = 0; a < market->area_count; a++) {
        const AreaAccount *account = &accounts[a];
        for (int t = 0; t < market->period_count; t++) {
            limit_green_drift(account->outbound, account->outbound_count, t, exact[a].sent_mw[t],
                              result);
            limit_green_drift(account->inbound, account->inbound_count, t, exact[a].received_mw[t],
                              result);
        }
    }
    arena_free(scratch);
}

typedef struct {
    int period_count;
    double surplus_mw[PERIODS_MAX]; /* supply less demand, as the rounding goes on */
} Balance;

/* One of an area's schedules: a supply if `sign` is 1, a demand if it is -1. */
typedef struct {
    double *mw;
    double sign;
    double low_mw;
    const double *high_mw;
} Schedule;

typedef void Adjustment(Balance *balance, Schedule schedule);

/* To the nearest step, or to the other neighbour once errors have added up to more than a step. */
static void round_schedule(Balance *balance, Schedule schedule)
{
    for (int t = 0; t < balance->period_count; t++) {
        double mw = larger(on_grid(schedule.mw[t], STEPS_PER_MW), 0);
        double error_mw = schedule.sign * (mw - schedule.mw[t]);
        double surplus_mw = balance->surplus_mw[t] + error_mw;
        if (fabs(error_mw) > NOISE_MW && error_mw * surplus_mw > 0 && fabs(surplus_mw) > STEP_MW)
            mw = larger(on_grid(mw - schedule.sign * copysign(STEP_MW, error_mw), STEPS_PER_MW), 0);
        balance->surplus_mw[t] += schedule.sign * (mw - schedule.mw[t]);
        schedule.mw[t] = mw;
    }
}

/* The rounding of many lines can leave more than the schedules' own rounding takes up. */
static void absorb_drift(Balance *balance, Schedule schedule)
{
    for (int t = 0; t < balance->period_count; t++) {
        if (fabs(balance->surplus_mw[t]) <= DRIFT_MAX_MW || schedule.mw[t] == 0)
            continue;
        double shift_mw = clamp(-balance->surplus_mw[t], -DRIFT_MAX_MW, DRIFT_MAX_MW);
        double mw = on_grid(schedule.mw[t] + schedule.sign * shift_mw, STEPS_PER_MW);
        if (mw < schedule.low_mw || (schedule.high_mw != NULL && mw > schedule.high_mw[t]))
            continue;
        balance->surplus_mw[t] += schedule.sign * (mw - schedule.mw[t]);
        schedule.mw[t] = mw;
    }
}

static void adjust_schedules(const Area *area, AreaResult *plan, Adjustment *adjust,
                             Balance *balance)
{
    adjust(balance, (Schedule){plan->spill_mw, -1, 0, NULL});
    adjust(balance, (Schedule){plan->lost_load_mw, 1, 0, area->load_mw});
    for (int u = 0; u < area->unit_count; u++)
        adjust(balance, (Schedule){plan->units[u].mw, 1, area->units[u].min_mw,
                                   area->units[u].available_mw});
    for (int b = 0; b < area->buy_count; b++)
        adjust(balance, (Schedule){plan->buy_mw[b], -1, 0, area->buy[b].mw});
    for (int s = 0; s < area->sell_count; s++)
        adjust(balance, (Schedule){plan->sell_mw[s], 1, 0, area->sell[s].mw});
    adjust(balance, (Schedule){plan->renewable_mw, 1, 0, area->renewables_mw});
}

/* What rounding alone has left over is spilt or lost. Anything more is the method's fault, and
 * stays for the verifier to find. */
static void book_remainder(const Ledger *ledger, const Balance *balance, AreaResult *plan)
{
    double most_mw = STEP_MW * (ledger->account->inbound_count + ledger->account->outbound_count);
    for (int t = 0; t < balance->period_count; t++) {
        double left_mw = fabs(balance->surplus_mw[t]) - DRIFT_MAX_MW;
        double *mw = balance->surplus_mw[t] > 0 ? &plan->spill_mw[t] : &plan->lost_load_mw[t];
        if (left_mw > DRIFT_MAX_MW && left_mw <= most_mw)
            *mw = on_grid(*mw + left_mw, STEPS_PER_MW);
    }
}

void round_area(const Market *market, const AreaAccount *accounts, int area, Result *result)
{
    Ledger ledger;
    ledger_open(&ledger, market, result, accounts, area);
    Balance balance = {.period_count = market->period_count};
    for (int t = 0; t < market->period_count; t++)
        balance.surplus_mw[t] = ledger_imbalance_mw(&ledger, t);
    adjust_schedules(ledger.area, &result->areas[area], round_schedule, &balance);
    adjust_schedules(ledger.area, &result->areas[area], absorb_drift, &balance);
    book_remainder(&ledger, &balance, &result->areas[area]);
}
