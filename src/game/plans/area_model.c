#include "area_model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/vectors.h"
#include "game/closing.h"
#include "model/unit_room.h"

/* Each sweep gains less than the one before, and annealing follows. */
enum { SWEEPS_MAX = 6, LANES = 8 };

static void quote_centre(const AreaModel *model, Kind *kind)
{
    const Asset *asset = kind->asset;
    asset_quote(asset, &kind->quote);
    for (int t = 0; t < model->period_count; t++) {
        const Trials *trials = &model->outlook->periods[t];
        kind->quote.price[t] +=
            trials->energy_price - model->state->goods[GOOD_ENERGY].own_price[t];
        for (int g = 0; g < model->outlook->limit_count; g++) {
            const Good *limit = model->outlook->limits[g];
            if (limit == asset->reserve)
                kind->quote.reserve_price[t] = trials->limit_prices[g];
            for (const Effect *e = asset->effects; e < asset->effects + asset->effect_count; e++)
                kind->quote.price[t] +=
                    e->good == limit ? e->factor * (trials->limit_prices[g] - limit->own_price[t])
                                     : 0;
        }
    }
}

/* What the units gave to a good in the last closing. */
static double given_mw(const AreaState *state, const Good *good, int t)
{
    double mw = 0;
    for (const Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++) {
        for (const Group *group = kind->groups; group != NULL; group = group->next) {
            mw += good == kind->reserve ? group->count * group_reserve_mw(kind, group, group->mw, t)
                                        : 0;
            for (const Effect *e = kind->effects; e < kind->effects + kind->effect_count; e++)
                mw += e->good == good ? group->count * e->factor * group->mw[t] : 0;
        }
    }
    return mw;
}

/* Whatever the units gave then is the demand on them, less what others would make up. */
static void find_base(AreaModel *model, const Outlook *outlooks)
{
    add_others_gains(model, outlooks, model->base);
    for (int t = 0; t < model->period_count; t++) {
        const Trials *trials = &model->outlook->periods[t];
        double *base = &model->base[t * model->trial_count];
        double energy_mw = given_mw(model->state, &model->state->goods[GOOD_ENERGY], t);
        for (int k = 0; k < model->trial_count; k++)
            base[k] = trials->energy_shift[k] * energy_mw - base[k];
        for (int g = 0, k = ENERGY_TRIALS; g < model->outlook->limit_count; g++) {
            double limit_mw = given_mw(model->state, model->outlook->limits[g], t);
            for (int end = k + LIMIT_TRIALS; k < end; k++)
                base[k] += trials->limit_shift[k] * limit_mw;
        }
    }
}

/* Each unit in turn goes to the plan that is furthest short of its share. */
static void round_counts(AreaModel *model, Kind *kind)
{
    for (int u = 0; u < kind->asset->count; u++) {
        Candidate *neediest = NULL;
        double most = -INFINITY;
        for (const Group *group = kind->asset->groups; group != NULL; group = group->next) {
            Candidate *candidate =
                group->count > 0 ? model_candidate(model, kind, group->plan) : NULL;
            if (candidate != NULL && group->count - candidate->count > most) {
                most = group->count - candidate->count;
                neediest = candidate;
            }
        }
        (neediest != NULL ? neediest : kind->always_on)->count++;
    }
}

AreaModel *model_new(Arena *arena, const Board *board, int area, const Outlook *outlooks,
                     Hopes hopes)
{
    const AreaState *state = &board->areas[area];
    size_t size = (size_t)board->period_count * outlooks[area].trial_count;
    AreaModel *model = ARENA_ARRAY(arena, AreaModel, 1);
    *model = (AreaModel){arena,
                         board,
                         state,
                         &outlooks[area],
                         board->period_count,
                         outlooks[area].trial_count,
                         ARENA_ARRAY(arena, Kind, state->kind_count),
                         group_new(arena, board->period_count),
                         hopes,
                         .base = ARENA_ARRAY(arena, double, size),
                         .bounds = ARENA_ARRAY(arena, float, size)};
    find_base(model, outlooks);
    for (int k = 0; k < state->kind_count; k++) {
        Kind *kind = &model->kinds[k];
        bool on[PERIODS_MAX];
        kind->asset = &state->assets[k];
        quote_centre(model, kind);
        unit_always_on(board->market, kind->asset->unit, on);
        kind->always_on = model_candidate(model, kind, on);
        round_counts(model, kind);
        Schedule best;
        kind->least_net_cost = asset_respond(kind->asset, &kind->quote, NULL, &best);
    }
    return model;
}

/* The highest of bounds + back - away + more_back - more_away. */
static inline float highest(int count, const float *bounds, const float *back, const float *away,
                            const float *more_back, const float *more_away)
{
    float lanes[LANES];
    for (int i = 0; i < LANES; i++)
        lanes[i] = -INFINITY;
    for (int k = 0; k < count; k += LANES) {
        for (int i = 0; i < LANES; i++) {
            float bound = bounds[k + i] +
                          ((back[k + i] - away[k + i]) + (more_back[k + i] - more_away[k + i]));
            lanes[i] = bound > lanes[i] ? bound : lanes[i];
        }
    }
    for (int half = LANES / 2; half > 0; half /= 2)
        for (int i = 0; i < half; i++)
            lanes[i] = lanes[i + half] > lanes[i] ? lanes[i + half] : lanes[i];
    return lanes[0];
}

static const float NO_GAINS[TRIALS_MAX];

static float highest_after(int count, const float *bounds, const float *back, const float *away)
{
    return highest(count, bounds, back, away, NO_GAINS, NO_GAINS);
}

WIDEST_VECTORS double model_refresh(AreaModel *model)
{
    double cost = 0;
    for (int t = 0; t < model->period_count; t++) {
        int first = t * model->trial_count;
        double bounds[TRIALS_MAX];
        memcpy(bounds, &model->base[first], model->trial_count * sizeof *bounds);
        for (const Kind *kind = model->kinds; kind < model->kinds + model->state->kind_count;
             kind++) {
            for (const Candidate *c = kind->candidates; c != NULL; c = c->next) {
                cost += t == 0 ? c->count * c->net_cost : 0;
                for (int k = 0; c->count > 0 && c->plan[t] && k < model->trial_count; k += LANES)
                    for (int i = k; i < k + LANES; i++)
                        bounds[i] -= c->count * (double)c->gains[first + i];
            }
        }
        for (int k = 0; k < model->trial_count; k++)
            model->bounds[first + k] = (float)bounds[k];
        cost += model->period_costs[t] =
            highest_after(model->trial_count, &model->bounds[first], NO_GAINS, NO_GAINS);
    }
    return cost;
}

double model_gap(AreaModel *model)
{
    double gap = model_refresh(model);
    for (const Kind *kind = model->kinds; kind < model->kinds + model->state->kind_count; kind++)
        gap -= kind->asset->count * kind->least_net_cost;
    return larger(gap, 0);
}

WIDEST_VECTORS double model_try(const AreaModel *model, Move one, Move other)
{
    double added =
        (one.to->net_cost - one.from->net_cost) + (other.to->net_cost - other.from->net_cost);
    for (int t = 0, first = 0; t < model->period_count; t++, first += model->trial_count)
        if (one.from->marks[t] != one.to->marks[t] || other.from->marks[t] != other.to->marks[t])
            added +=
                highest(model->trial_count, &model->bounds[first], &one.from->gains[first],
                        &one.to->gains[first], &other.from->gains[first], &other.to->gains[first]) -
                model->period_costs[t];
    return added;
}

WIDEST_VECTORS void model_make(AreaModel *model, Move move)
{
    move.from->count--;
    move.to->count++;
    for (int t = 0, first = 0; t < model->period_count; t++, first += model->trial_count) {
        if (move.from->marks[t] == move.to->marks[t])
            continue;
        for (int k = first; k < first + model->trial_count; k++)
            model->bounds[k] += move.from->gains[k] - move.to->gains[k];
        model->period_costs[t] =
            highest_after(model->trial_count, &model->bounds[first], NO_GAINS, NO_GAINS);
    }
}

/* What being on in each period would add to the model's cost goes to the unit's exact best
 * response. Its output is priced as the area would then value it, so that it ramps to where it is
 * needed. */
WIDEST_VECTORS static bool best_plan(const AreaModel *model, const Kind *kind, const Candidate *now,
                                     bool *plan)
{
    const Asset *asset = kind->asset;
    double prices[PERIODS_MAX], on_costs[PERIODS_MAX];
    for (int t = 0, first = 0; t < model->period_count; t++, first += model->trial_count) {
        const float *bounds = &model->bounds[first], *own = &now->gains[first],
                    *full = &kind->always_on->gains[first];
        const float *felt = now->plan[t] ? own : full;
        int at = 0;
        for (int k = 1; k < ENERGY_TRIALS; k++)
            at = bounds[k] + (own[k] - felt[k]) > bounds[at] + (own[at] - felt[at]) ? k : at;
        prices[t] = kind->quote.price[t] + model->outlook->periods[t].energy_shift[at];
        on_costs[t] = asset->period_hours *
                      ((double)highest_after(model->trial_count, bounds, own, full) -
                       highest_after(model->trial_count, bounds, own, NO_GAINS) + full[at]);
    }
    UnitSchedule best;
    UnitOffered offered = {prices, asset->reserve != NULL ? kind->quote.reserve_price : NULL,
                           on_costs, asset->forced};
    if (isinf(unit_best_response(asset->unit_model, &offered, &best)))
        return false;
    memcpy(plan, best.on, model->period_count);
    return true;
}

/* A unit's best change of plan. */
typedef struct {
    Kind *kind;
    Move move;
    double dearness; /* what it loses at the central prices, against what it gains in all */
    int number;      /* in the order found */
} Wish;

static bool find_wish(AreaModel *model, Kind *kind, Candidate *now, Wish *wish)
{
    bool plan[PERIODS_MAX];
    if (now->count == 0 || !best_plan(model, kind, now, plan))
        return false;
    Move move = {now, model_candidate(model, kind, plan)};
    if (move.to == NULL || move.to == now)
        return false;
    double gain = -model_try(model, move, (Move){now, now});
    *wish = (Wish){kind, move, (move.to->net_cost - now->net_cost) / gain, 0};
    return gain >= 100 * asset_negligible_gain(model->board, kind->asset);
}

static int cheapest_first(const void *left, const void *right)
{
    const Wish *a = left, *b = right;
    return a->dearness != b->dearness ? (a->dearness > b->dearness) - (a->dearness < b->dearness)
                                      : a->number - b->number;
}

/* Where the area is short, nearly any unit gains by starting. So those that give most for their
 * cost go first. Returns whether any unit wished to change. */
static bool sweep(AreaModel *model)
{
    Wish *wishes = NULL, wish;
    int count = 0, room = 0;
    for (Kind *kind = model->kinds; kind < model->kinds + model->state->kind_count; kind++) {
        for (Candidate *now = kind->candidates; now != NULL; now = now->next) {
            if (!kind->asset->has_choice || !find_wish(model, kind, now, &wish))
                continue;
            ARENA_RESERVE(model->arena, wishes, room, count + 1);
            wish.number = count;
            wishes[count++] = wish;
        }
    }
    if (wishes == NULL)
        return false;
    qsort(wishes, count, sizeof *wishes, cheapest_first);
    for (int i = 0; i < count; i++)
        while (find_wish(model, wishes[i].kind, wishes[i].move.from, &wish))
            model_make(model, wish.move);
    return true;
}

void model_descend(AreaModel *model)
{
    for (int done = 0; done < SWEEPS_MAX && sweep(model); done++)
        continue;
}
