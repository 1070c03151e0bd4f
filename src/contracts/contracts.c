#include "contracts/contracts.h"

#include <math.h>

#include "base/grid.h"
#include "base/numbers.h"
#include "decomposition.h"
#include "model/accounts.h"
#include "model/line_room.h"
#include "supply.h"

static const double NOTICEABLE_MWH = 0.05; /* more than rounding a profile can lose */
static const double PROGRESS_STEPS = 1e8;

/* Indexes of contracts. */
typedef struct {
    int count;
    int *items;
} ContractList;

static int line_of(const Market *market, int contract)
{
    return market->contracts[contract].line;
}

static int receiver_of(const Market *market, int contract)
{
    return market->lines[line_of(market, contract)].to;
}

static ContractList *group_by(Arena *arena, const Market *market, int group_count,
                              int (*group_of)(const Market *, int))
{
    ContractList *groups = ARENA_ARRAY(arena, ContractList, group_count);
    for (int c = 0; c < market->contract_count; c++)
        groups[group_of(market, c)].count++;
    for (int g = 0; g < group_count; g++)
        groups[g] = (ContractList){0, ARENA_ARRAY(arena, int, groups[g].count)};
    for (int c = 0; c < market->contract_count; c++) {
        ContractList *group = &groups[group_of(market, c)];
        if (market->contracts[c].energy_mwh > 0)
            group->items[group->count++] = c;
    }
    return groups;
}

static void decompose_for(Arena *arena, const Market *market, const Area *receiver,
                          ContractList list, Result *result)
{
    Allotment *allotments = ARENA_ARRAY(arena, Allotment, list.count);
    for (int i = 0; i < list.count; i++)
        allotments[i].contract = &market->contracts[list.items[i]];
    double spread = market->rules.progress_spread;
    Decomposition plan = decompose(allotments, list.count, receiver->today_share, spread);
    for (int i = 0; i < list.count; i++)
        result->contracts[list.items[i]].energy_mwh =
            on_grid(allotments[i].energy_mwh, STEPS_PER_MW);
    if (fabs(plan.planned_mwh - plan.wanted_mwh) > NOTICEABLE_MWH)
        result_warn(
            arena, result, "contract_plan_moved", receiver->id,
            "area %s: the contracts' daily limits move the day's plan from %.1f to %.1f MWh",
            receiver->id, plan.wanted_mwh, plan.planned_mwh);
    if (plan.least_spread > spread + 1e-9)
        result_warn(arena, result, "contract_spread_widened", receiver->id,
                    "area %s: the contracts' progress spread is widened from %.2f%% to %.2f%%, the "
                    "least that can be met",
                    receiver->id, 100 * spread, 100 * plan.least_spread);
}

/* A receiver with no load at all takes its contracts flat. */
static void follow_load(const Market *market, const Line *line, double energy_mwh, double *mw)
{
    const double *load_mw = market->areas[line->to].load_mw;
    double total_mw = sum_of(load_mw, market->period_count);
    for (int t = 0; t < market->period_count; t++) {
        double part = total_mw > 0 ? load_mw[t] / total_mw : 1.0 / market->period_count;
        mw[t] = energy_mwh * part / market->period_hours;
    }
}

/* Moves what exceeds the room to the other periods, in proportion to the room left in each. */
static void fit_into(int period_count, const double *room_mw, double *mw)
{
    double excess_mw = 0;
    double spare_mw = 0;
    for (int t = 0; t < period_count; t++) {
        excess_mw += larger(mw[t] - room_mw[t], 0);
        spare_mw += larger(room_mw[t] - mw[t], 0);
    }
    double filled = excess_mw < spare_mw ? excess_mw / spare_mw : 1;
    for (int t = 0; t < period_count; t++)
        mw[t] = smaller(mw[t] + filled * larger(room_mw[t] - mw[t], 0), room_mw[t]);
}

/* Gives each contract `mw_per_mwh` of its energy, rounded down if the nearest would not fit.
 * Returns their sum. */
static double share_period(ContractList list, int period, double mw_per_mwh, double room_mw,
                           Result *result)
{
    double total_mw = 0;
    for (int pass = 0; pass == 0 || (pass == 1 && total_mw > room_mw + 1e-9); pass++) {
        total_mw = 0;
        for (int i = 0; i < list.count; i++) {
            ContractResult *contract = &result->contracts[list.items[i]];
            double steps = contract->energy_mwh * mw_per_mwh * STEPS_PER_MW;
            contract->mw[period] = (pass == 0 ? rint(steps) : floor(steps)) / STEPS_PER_MW;
            total_mw += contract->mw[period];
        }
    }
    return on_grid(total_mw, STEPS_PER_MW);
}

static double energy_of(ContractList list, const Result *result)
{
    double energy_mwh = 0;
    for (int i = 0; i < list.count; i++)
        energy_mwh += result->contracts[list.items[i]].energy_mwh;
    return energy_mwh;
}

/* Leaves everything as it was if the line has no schedule at all. */
static void shape_line(const Market *market, const Line *line, ContractList list, double *total_mw,
                       Result *result)
{
    double energy_mwh = energy_of(list, result);
    if (energy_mwh <= 0)
        return;
    double mw[PERIODS_MAX];
    double room_mw[PERIODS_MAX];
    follow_load(market, line, energy_mwh, mw);
    if (!line_widest_schedule(market, line, mw, room_mw) &&
        !line_widest_schedule(market, line, NULL, room_mw))
        return;
    fit_into(market->period_count, room_mw, mw);
    for (int t = 0; t < market->period_count; t++)
        total_mw[t] = share_period(list, t, mw[t] / energy_mwh, room_mw[t], result);
}

/* A sender that cannot back its contracts shares what it has among its lines, by their energy. */
static void keep_within_supply(const Market *market, int a, const AreaAccount *account,
                               const ContractList *by_line, Result *result)
{
    double promised_mw[PERIODS_MAX] = {0};
    double supply_mw[PERIODS_MAX];
    double energy_mwh = 0;
    for (int i = 0; i < account->outbound_count; i++) {
        energy_mwh += energy_of(by_line[account->outbound[i]], result);
        for (int t = 0; t < market->period_count; t++)
            promised_mw[t] += result->lines[account->outbound[i]].contract_mw[t];
    }
    if (energy_mwh <= 0 ||
        supply_covers(market, &market->areas[a], account, promised_mw, supply_mw))
        return;
    for (int i = 0; i < account->outbound_count; i++) {
        int l = account->outbound[i];
        Line narrowed = market->lines[l];
        double max_mw[PERIODS_MAX];
        double part = energy_of(by_line[l], result) / energy_mwh;
        for (int t = 0; t < market->period_count; t++)
            max_mw[t] = clamp(part * supply_mw[t], narrowed.min_mw[t], narrowed.max_mw[t]);
        narrowed.max_mw = max_mw;
        shape_line(market, &narrowed, by_line[l], result->lines[l].contract_mw, result);
    }
}

static void book_outcome(Arena *arena, const Market *market, int c, Result *result)
{
    const Contract *contract = &market->contracts[c];
    const Line *line = &market->lines[contract->line];
    ContractResult *day = &result->contracts[c];
    double scheduled_mwh = sum_of(day->mw, market->period_count) * market->period_hours;
    double short_mwh = day->energy_mwh - scheduled_mwh;
    double progress = contract->energy_mwh > 0
                          ? (contract->delivered_mwh + scheduled_mwh) / contract->energy_mwh
                          : 1;
    day->progress = on_grid(progress, PROGRESS_STEPS);
    if (short_mwh <= market->rules.contract_tolerance * day->energy_mwh + NOTICEABLE_MWH)
        return;
    day->cut_mwh = on_grid(short_mwh, STEPS_PER_MW);
    result_warn(arena, result, "contract_cut", market->areas[line->to].id,
                "contract %s: %.1f of the day's %.1f MWh cannot be sent over line %s, and stay on "
                "the contract",
                contract->id, day->cut_mwh, day->energy_mwh, line->id);
}

void contracts_schedule(Arena *arena, const Market *market, Result *result)
{
    const ContractList *by_receiver = group_by(arena, market, market->area_count, receiver_of);
    for (int a = 0; a < market->area_count; a++) {
        if (by_receiver[a].count > 0)
            decompose_for(arena, market, &market->areas[a], by_receiver[a], result);
    }
    const ContractList *by_line = group_by(arena, market, market->line_count, line_of);
    for (int l = 0; l < market->line_count; l++)
        shape_line(market, &market->lines[l], by_line[l], result->lines[l].contract_mw, result);
    const AreaAccount *accounts = area_accounts(arena, market, result);
    for (int a = 0; a < market->area_count; a++)
        keep_within_supply(market, a, &accounts[a], by_line, result);
    for (int c = 0; c < market->contract_count; c++)
        book_outcome(arena, market, c, result);
}
