/* Most units sit at the end of a step whose price is far from the area's, and most ramps do not
 * bind. Only the rest are put in play, and each answer is checked. */
#include <math.h>

#include "game/asset.h"

/* Ramps used less than this are left out: fewer rows, but more answers that have to be repeated. */
static const double NEAR_RAMP = 0.9;
static const double RAMP_SLACK_MW = 1e-6, PRICE_SLACK = 1e-7;

typedef struct {
    double price;
    double fed_price, feeding_mw; /* up to there, output also adds to the next period's reserve */
    Range mw;
} Prospect;

static inline double steps_below(const Asset *asset, double price)
{
    double mw = 0;
    for (int s = 0; s < asset->step_count; s++)
        mw = asset->steps[s].price < price ? asset->steps[s].to_mw : mw;
    return mw;
}

static inline double wanted_mw(const Asset *asset, const Prospect *prospect, double shift)
{
    double mw = steps_below(asset, prospect->price + shift);
    if (prospect->fed_price > prospect->price)
        mw = larger(mw,
                    smaller(steps_below(asset, prospect->fed_price + shift), prospect->feeding_mw));
    return clamp(mw, prospect->mw.low, prospect->mw.high);
}

static inline Prospect prospect_of(const Asset *asset, const Group *group, const Quote *quote,
                                   int t)
{
    int next = t + group->length[t];
    bool leads = next < asset->period_count && group->ramps[next];
    double price = quote->price[t] - quote->reserve_price[t] + group->ramp_price[t] -
                   (leads ? group->ramp_price[next] : 0);
    for (int k = t + 1; k < next; k++)
        price += quote->price[k];
    return (Prospect){price,
                      price + (leads ? quote->reserve_price[next] : 0),
                      leads ? group->reach_mw[next] - asset->up_mw : 0,
                      {group->low_mw[t], group->high_mw[t]}};
}

static bool screen_outputs(const Asset *asset, Group *group, const Quote *quote, double margin,
                           bool keep)
{
    bool missed = false;
    for (int t = 0; t < asset->period_count; t++) {
        if (group->length[t] == 0) {
            group->from_mw[t] = group->from_mw[t - 1];
            group->to_mw[t] = group->to_mw[t - 1];
        } else if (isinf(margin)) {
            group->from_mw[t] = group->low_mw[t];
            group->to_mw[t] = group->high_mw[t];
        } else if (group->high_mw[t] > group->low_mw[t]) {
            Prospect prospect = prospect_of(asset, group, quote, t);
            double low_mw = wanted_mw(asset, &prospect, -margin * group->length[t]);
            double high_mw = wanted_mw(asset, &prospect, margin * group->length[t]);
            if (low_mw < group->from_mw[t] || high_mw > group->to_mw[t])
                missed |=
                    wanted_mw(asset, &prospect, PRICE_SLACK) < group->from_mw[t] - RAMP_SLACK_MW ||
                    wanted_mw(asset, &prospect, -PRICE_SLACK) > group->to_mw[t] + RAMP_SLACK_MW;
            group->from_mw[t] = smaller(low_mw, keep ? group->from_mw[t] : group->mw[t]);
            group->to_mw[t] = larger(high_mw, keep ? group->to_mw[t] : group->mw[t]);
        }
    }
    return missed;
}

static bool screen_ramps(const Asset *asset, Group *group, bool keep)
{
    bool missed = false;
    for (int t = 1; t < asset->period_count; t++) {
        double rise_mw = group->mw[t] - group->mw[t - 1];
        if (rise_mw == 0 && !group->ramp_in_play[t])
            continue;
        double limit_mw = rise_mw > 0 ? asset->up_mw : asset->down_mw[t];
        bool broken = group->ramps[t] && fabs(rise_mw) > limit_mw + RAMP_SLACK_MW;
        missed |= broken && !group->ramp_in_play[t];
        group->ramp_in_play[t] =
            group->ramps[t] && (fabs(rise_mw) > NEAR_RAMP * limit_mw || group->ramp_price[t] != 0 ||
                                (keep && group->ramp_in_play[t]));
    }
    return missed;
}

bool asset_screen(Asset *asset, const Quote *quote, double margin, bool keep)
{
    bool missed = false;
    for (Group *group = asset->groups; group != NULL; group = group->next) {
        bool wrong = screen_outputs(asset, group, quote, margin, keep);
        wrong |= screen_ramps(asset, group, keep);
        missed |= wrong && group->count >= FLEXIBLE_COUNT_MIN;
    }
    return missed;
}
