/* What a plan would gain at each trial price. A period is taken by itself: the unit starts from its
 * best schedule at the central prices, and may leave it by an hour's ramp. */
#include <math.h>
#include <string.h>

#include "area_model.h"
#include "base/vectors.h"

/* What one MW of output, and of reserve, earns more at each trial. */
typedef struct {
    float output[TRIALS_MAX], reserve[TRIALS_MAX];
} Premiums;

/* A unit in one period. */
typedef struct {
    Range mw;
    double best_mw, reach_mw, ramp_reach_mw; /* of output and reserve together */
    double lasting;
    double price, reserve_price;
} Position;

static void find_premiums(const AreaModel *model, const Asset *asset, const Trials *trials,
                          Premiums *premiums)
{
    memcpy(premiums->output, trials->energy_shift, model->trial_count * sizeof(float));
    memset(premiums->reserve, 0, model->trial_count * sizeof(float));
    for (int g = 0, first = ENERGY_TRIALS; g < model->outlook->limit_count;
         g++, first += LIMIT_TRIALS) {
        const Good *limit = model->outlook->limits[g];
        if (limit == asset->reserve)
            memcpy(&premiums->reserve[first], &trials->limit_shift[first],
                   LIMIT_TRIALS * sizeof(float));
        for (const Effect *e = asset->effects; e < asset->effects + asset->effect_count; e++)
            for (int k = first; e->good == limit && k < first + LIMIT_TRIALS; k++)
                premiums->output[k] += (float)e->factor * trials->limit_shift[k];
    }
}

static inline double reserve_at(const Position *position, double mw)
{
    return larger(
        smaller(position->reach_mw, position->ramp_reach_mw + position->lasting * mw) - mw, 0);
}

static inline void offer_output(const Premiums *restrict premiums, int count, float mw,
                                float reserve_mw, float regret, float *restrict gains)
{
    for (int first = 0; first < count; first += 8) {
        for (int k = first; k < first + 8; k++) {
            float gain = premiums->output[k] * mw + premiums->reserve[k] * reserve_mw - regret;
            gains[k] = gain > gains[k] ? gain : gains[k];
        }
    }
}

/* The next output that way at which the cost or the reserve bends; `price` gets the step's. */
static inline double next_bend_mw(const Asset *asset, const Position *position, double mw, int way,
                                  double *price)
{
    const CostStep *step = asset->steps, *last = &asset->steps[asset->step_count - 1];
    while (step < last && step->to_mw < mw + way * 1e-6)
        step++;
    *price = step->price;
    double bend_mw = way > 0 ? smaller(step < last ? step->to_mw : INFINITY, position->mw.high)
                             : larger(step > asset->steps ? step[-1].to_mw : 0, position->mw.low);
    double kink_mw = position->lasting > 0
                         ? (position->reach_mw - position->ramp_reach_mw) / position->lasting
                         : mw;
    return way * (kink_mw - mw) > 1e-6 && way * (bend_mw - kink_mw) > 0 ? kink_mw : bend_mw;
}

/* Where ramps keep the unit from a better output, going there is taken to cost nothing. */
WIDEST_VECTORS static void find_gains(const Asset *asset, const Position *position,
                                      const Premiums *premiums, int count, float *gains)
{
    for (int k = 0; k < count; k++)
        gains[k] = -INFINITY;
    offer_output(premiums, count, (float)position->best_mw,
                 (float)reserve_at(position, position->best_mw), 0, gains);
    for (int way = -1; way <= 1; way += 2) {
        double mw = position->best_mw, regret = 0, price = 0;
        while (way * ((way > 0 ? position->mw.high : position->mw.low) - mw) > 1e-6) {
            double next_mw = next_bend_mw(asset, position, mw, way, &price);
            regret += larger(0, (price - position->price) * (next_mw - mw) -
                                    position->reserve_price *
                                        (reserve_at(position, next_mw) - reserve_at(position, mw)));
            mw = next_mw;
            offer_output(premiums, count, (float)mw, (float)reserve_at(position, mw), (float)regret,
                         gains);
        }
    }
}

/* Where the kind's units ran in the last closing, within this plan's limits; else at their best. */
static double expected_mw(const Asset *asset, const Group *limits, const Schedule *best, int t)
{
    double count = 0, mw = 0;
    for (const Group *ran = asset->groups; ran != NULL; ran = ran->next) {
        count += ran->plan[t] ? ran->count : 0;
        mw += ran->count * ran->mw[t];
    }
    return count > 0 ? clamp(mw / count, limits->low_mw[t], limits->high_mw[t]) : best->mw[t];
}

static Position position_at(const AreaModel *model, const Kind *kind, const Schedule *best, int t)
{
    const Asset *asset = kind->asset;
    const Group *limits = model->scratch;
    double hour = 1 / asset->period_hours, mw = best->mw[t],
           ran_mw = expected_mw(asset, limits, best, t);
    Position position = {
        .mw = {larger(limits->low_mw[t], smaller(mw, ran_mw - hour * asset->down_mw[t])),
               smaller(limits->high_mw[t], larger(mw, ran_mw + hour * asset->up_mw))},
        .best_mw = mw,
        .price = kind->quote.price[t],
        .reserve_price = kind->quote.reserve_price[t]};
    if (asset->reserve != NULL) {
        position.reach_mw = position.ramp_reach_mw = limits->reach_mw[t];
        position.lasting = model->hopes.lasting;
        if (limits->ramps[t])
            position.ramp_reach_mw =
                expected_mw(asset, limits, best, t - 1) + asset->up_mw - position.lasting * ran_mw;
    }
    return position;
}

Candidate *model_candidate(AreaModel *model, Kind *kind, const bool *plan)
{
    size_t periods = model->period_count;
    Candidate **end = &kind->candidates;
    for (; *end != NULL; end = &(*end)->next)
        if (memcmp((*end)->plan, plan, periods) == 0)
            return *end;
    Schedule best;
    double net_cost = asset_respond(kind->asset, &kind->quote, plan, &best);
    if (isinf(net_cost))
        return NULL;
    Candidate *candidate = *end = ARENA_ARRAY(model->arena, Candidate, 1);
    *candidate =
        (Candidate){.plan = arena_copy(model->arena, plan, periods, sizeof *plan),
                    .net_cost = net_cost,
                    .listed_loss = INFINITY,
                    .mw = arena_copy(model->arena, best.mw, periods, sizeof(double)),
                    .marks = ARENA_ARRAY(model->arena, float, periods),
                    .total_mw = sum_of(best.mw, model->period_count),
                    .gains = ARENA_ARRAY(model->arena, float, periods * model->trial_count)};
    memcpy(model->scratch->plan, plan, periods);
    kind->asset->type->limit(kind->asset, model->scratch);
    for (int t = 0; t < model->period_count; t++) {
        if (!plan[t])
            continue;
        Premiums premiums;
        Position position = position_at(model, kind, &best, t);
        candidate->marks[t] =
            (float)(1 + position.mw.low + M_SQRT2 * position.best_mw + M_E * position.mw.high +
                    M_PI * position.reach_mw + M_LN2 * position.ramp_reach_mw);
        find_premiums(model, kind->asset, &model->outlook->periods[t], &premiums);
        find_gains(kind->asset, &position, &premiums, model->trial_count,
                   &candidate->gains[t * model->trial_count]);
    }
    return candidate;
}
