#include <math.h>

#include "base/grid.h"
#include "base/numbers.h"
#include "finishing.h"
#include "model/corridors.h"
#include "model/series.h"

static const double STEP_MW = 1.0 / STEPS_PER_MW;
static const double NOISE_MW = 1e-6;
static const double DRIFT_MAX_MW = 0.004; /* well inside the verifier's tolerance */

/* What the rounding of lines has to keep track of for an area. */
typedef struct {
    double import_error_mw[PERIODS_MAX];
    double green_sent_mw[PERIODS_MAX], green_received_mw[PERIODS_MAX]; /* before rounding */
} Border;

/* A corridor that a line is in. */
typedef struct {
    double factor;
    double *excess_mw; /* what rounding has taken it past its limit; below zero where it has room */
} Passage;

/* Periods in which a line's flow is steady but for a solver's noise; they must round alike. */
typedef struct {
    Border *from, *to;
    int passage_count;
    Passage *passages;
    double kept;
    double mw;
    int first, end;
} Stretch;

static double worst_error_mw(const Stretch *stretch, double rounded_mw)
{
    double error_mw = rounded_mw - stretch->mw;
    double worst_mw = 0;
    for (int t = stretch->first; t < stretch->end; t++)
        worst_mw = larger(worst_mw,
                          larger(fabs(stretch->from->import_error_mw[t] - error_mw),
                                 fabs(stretch->to->import_error_mw[t] + stretch->kept * error_mw)));
    for (int i = 0; i < stretch->passage_count; i++) {
        const Passage *passage = &stretch->passages[i];
        for (int t = stretch->first; t < stretch->end; t++)
            worst_mw = larger(worst_mw, passage->excess_mw[t] + passage->factor * error_mw);
    }
    return worst_mw;
}

/* The nearest step, unless that lets the errors at either end, or in a corridor, add up. */
static double round_stretch(const Stretch *stretch)
{
    double mw = on_grid(stretch->mw, STEPS_PER_MW);
    double other_mw = on_grid(mw + copysign(STEP_MW, stretch->mw - mw), STEPS_PER_MW);
    if (fabs(stretch->mw - mw) > NOISE_MW &&
        worst_error_mw(stretch, mw) > larger(DRIFT_MAX_MW / 2, worst_error_mw(stretch, other_mw)))
        mw = other_mw;
    for (int t = stretch->first; t < stretch->end; t++) {
        stretch->from->import_error_mw[t] -= mw - stretch->mw;
        stretch->to->import_error_mw[t] += stretch->kept * (mw - stretch->mw);
        for (int i = 0; i < stretch->passage_count; i++)
            stretch->passages[i].excess_mw[t] += stretch->passages[i].factor * (mw - stretch->mw);
    }
    return mw;
}

/* A flow that was all green, or not green at all, stays so. */
static void set_flow(LineResult *flows, int t, double mw)
{
    flows->flow_mw[t] = larger(mw, flows->contract_mw[t]);
    double spot_mw = on_grid(flows->flow_mw[t] - flows->contract_mw[t], STEPS_PER_MW);
    bool all_green = flows->other_mw[t] < STEP_MW / 2 && flows->green_mw[t] > flows->other_mw[t];
    flows->green_mw[t] =
        all_green ? spot_mw : clamp(on_grid(flows->green_mw[t], STEPS_PER_MW), 0, spot_mw);
    flows->other_mw[t] = on_grid(spot_mw - flows->green_mw[t], STEPS_PER_MW);
}

static void round_line(int period_count, Stretch stretch, LineResult *flows)
{
    for (; stretch.first < period_count; stretch.first = stretch.end) {
        stretch.mw = flows->flow_mw[stretch.end++];
        while (stretch.end < period_count &&
               fabs(flows->flow_mw[stretch.end] - stretch.mw) <= STEP_MW / 10)
            stretch.end++;
        double mw = round_stretch(&stretch);
        for (int t = stretch.first; t < stretch.end; t++) {
            stretch.from->green_sent_mw[t] += flows->green_mw[t];
            stretch.to->green_received_mw[t] += flows->green_mw[t];
            set_flow(flows, t, mw);
        }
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

static double **corridor_rooms(Arena *arena, const Market *market, const Result *result)
{
    double **excess_mw = new_series_list(arena, market, market->corridor_count);
    for (int c = 0; c < market->corridor_count; c++) {
        corridor_flow(market, result, &market->corridors[c], excess_mw[c]);
        for (int t = 0; t < market->period_count; t++)
            excess_mw[c][t] = smaller(excess_mw[c][t] - market->corridors[c].max_mw[t], 0);
    }
    return excess_mw;
}

void round_lines(const Market *market, const AreaAccount *accounts, Result *result)
{
    Arena *scratch = arena_new();
    Border *borders = ARENA_ARRAY(scratch, Border, market->area_count);
    double **excess_mw = corridor_rooms(scratch, market, result);
    Passage *passages = ARENA_ARRAY(scratch, Passage, market->corridor_count);
    for (int l = 0; l < market->line_count; l++) {
        const Line *line = &market->lines[l];
        Stretch stretch = {.from = &borders[line->from],
                           .to = &borders[line->to],
                           .passages = passages,
                           .kept = 1 - line->loss};
        for (int c = 0; c < market->corridor_count; c++) {
            Passage passage = {corridor_factor(&market->corridors[c], l), excess_mw[c]};
            if (passage.factor != 0)
                passages[stretch.passage_count++] = passage;
        }
        round_line(market->period_count, stretch, &result->lines[l]);
    }
    for (int a = 0; a < market->area_count; a++) {
        const AreaAccount *account = &accounts[a];
        for (int t = 0; t < market->period_count; t++) {
            limit_green_drift(account->outbound, account->outbound_count, t,
                              borders[a].green_sent_mw[t], result);
            limit_green_drift(account->inbound, account->inbound_count, t,
                              borders[a].green_received_mw[t], result);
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
    bool has_day_limit; /* it moves by less than a step, which a day cannot add up to a fault */
} Schedule;

typedef void Adjustment(Balance *balance, Schedule schedule);

/* To the nearest step, or to the other neighbour once errors have added up: in the balance, or over
 * the day in a schedule whose sum matters. The balance then has the last word only when it must. */
static void round_schedule(Balance *balance, Schedule schedule)
{
    double carried_mw = 0;
    for (int t = 0; t < balance->period_count; t++) {
        double mw = larger(on_grid(schedule.mw[t], STEPS_PER_MW), 0);
        double error_mw = schedule.sign * (mw - schedule.mw[t]);
        double sum_mw = balance->surplus_mw[t] + error_mw;
        double most_mw = STEP_MW;
        if (schedule.has_day_limit && fabs(sum_mw) <= DRIFT_MAX_MW) {
            sum_mw = carried_mw + error_mw;
            most_mw = STEP_MW / 2;
        }
        if (fabs(error_mw) > NOISE_MW && error_mw * sum_mw > 0 && fabs(sum_mw) > most_mw)
            mw = larger(on_grid(mw - schedule.sign * copysign(STEP_MW, error_mw), STEPS_PER_MW), 0);
        balance->surplus_mw[t] += schedule.sign * (mw - schedule.mw[t]);
        carried_mw += schedule.sign * (mw - schedule.mw[t]);
        schedule.mw[t] = mw;
    }
}

/* The rounding of many lines can leave more than the schedules' own rounding takes up. */
static void absorb_drift(Balance *balance, Schedule schedule)
{
    for (int t = 0; t < balance->period_count; t++) {
        if (fabs(balance->surplus_mw[t]) <= DRIFT_MAX_MW || schedule.mw[t] == 0 ||
            schedule.has_day_limit)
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
    for (int s = 0; s < area->storage_count; s++) {
        adjust(balance, (Schedule){plan->storage[s].charge_mw, -1, 0, NULL, true});
        adjust(balance, (Schedule){plan->storage[s].discharge_mw, 1, 0, NULL, true});
    }
    adjust(balance, (Schedule){plan->spill_mw, -1, 0, NULL, false});
    adjust(balance, (Schedule){plan->lost_load_mw, 1, 0, area->load_mw, false});
    for (int u = 0; u < area->unit_count; u++)
        adjust(balance, (Schedule){plan->units[u].mw, 1, area->units[u].min_mw,
                                   area->units[u].available_mw, false});
    for (int b = 0; b < area->buy_count; b++)
        adjust(balance, (Schedule){plan->buy_mw[b], -1, 0, area->buy[b].mw, false});
    for (int s = 0; s < area->sell_count; s++)
        adjust(balance,
               (Schedule){plan->sell_mw[s], 1, 0, area->sell[s].mw, area->sell[s].has_max_mwh});
    adjust(balance, (Schedule){plan->renewable_mw, 1, 0, area->renewables_mw, false});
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
}
