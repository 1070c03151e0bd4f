#include "books.h"

#include <math.h>

/* Schedules are published to this, so each term of a position may be off by as much. */
static const double SCHEDULE_STEP_MW = 0.001;

/* Certificates held beyond the quota in one period; negative if short. */
static double surplus_mw(const Books *books, int area_index, int period)
{
    const Area *area = &books->market->areas[area_index];
    const AreaResult *plan = &books->result->areas[area_index];
    const AreaAccount *account = &books->accounts[area_index];
    double mw = account->certificates_mw[period] + plan->renewable_mw[period];
    for (int s = 0; s < area->sell_count; s++)
        mw += area->sell[s].green ? plan->sell_mw[s][period] : 0;
    for (int i = 0; i < account->inbound_count; i++) {
        int l = account->inbound[i];
        mw += (1 - books->market->lines[l].loss) * books->result->lines[l].green_mw[period];
    }
    for (int i = 0; i < account->outbound_count; i++)
        mw -= books->result->lines[account->outbound[i]].green_mw[period];
    return mw;
}

/* The most by which rounded schedules can move a period's surplus. */
static double rounding_mw(const Books *books, int area_index)
{
    const Market *market = books->market;
    const Area *area = &market->areas[area_index];
    const AreaAccount *account = &books->accounts[area_index];
    int terms = 1 + account->inbound_count + account->outbound_count;
    for (int s = 0; s < area->sell_count; s++)
        terms += area->sell[s].green ? 1 : 0;
    for (int c = 0; c < market->contract_count; c++) {
        const Line *line = &market->lines[market->contracts[c].line];
        if (market->contracts[c].certificates &&
            (line->from == area_index || line->to == area_index))
            terms++;
    }
    return terms * SCHEDULE_STEP_MW;
}

/* Without a quota the "penalty" is the area's own floor: a valuation, which nobody collects. */
static bool is_fined(const Area *area)
{
    return area->quota.share > 0 || area->quota.penalty != area->certificate_floor;
}

QuotaPosition quota_position(const Books *books, int area_index)
{
    const Market *market = books->market;
    const Area *area = &market->areas[area_index];
    int span = area->quota.by_period ? 1 : market->period_count;
    double rounding_mwh = rounding_mw(books, area_index) * span * market->period_hours;
    QuotaPosition position = {0};
    for (int first = 0; first < market->period_count; first += span) {
        double surplus_mwh = 0;
        for (int t = first; t < first + span; t++) {
            surplus_mwh += surplus_mw(books, area_index, t) * market->period_hours;
            position.owed_mwh += area->quota.share * area->load_mw[t] * market->period_hours;
        }
        if (fabs(surplus_mwh) > rounding_mwh)
            *(surplus_mwh > 0 ? &position.spare_mwh : &position.shortfall_mwh) += fabs(surplus_mwh);
    }
    position.held_mwh = position.owed_mwh + position.spare_mwh - position.shortfall_mwh;

    Bill penalty = {0};
    if (is_fined(area))
        bill_add(books->till, &penalty, position.shortfall_mwh, 60, area->quota.penalty);
    position.penalty_fen = bill_total(books->till, penalty);
    return position;
}
