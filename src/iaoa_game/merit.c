#include "merit.h"

#include <math.h>

#include "base/numbers.h"

typedef enum { LOADS_AS_GREEN, LOADS_AS_THERMAL, LOADS_AS_DEMAND, LOADS_NOTHING } Loading;

enum { LAST_RESORT_RUNGS = 3 };

static Merit merit_new(const AreaState *state, int rung_room)
{
    int limits = state->area->security_count;
    return (Merit){.limit_count = limits,
                   .sources = ARENA_ARRAY(state->arena, Source, rung_room),
                   .rungs = ARENA_ARRAY(state->arena, Rung, rung_room),
                   .least.loading_mw = ARENA_ARRAY(state->arena, double, limits)};
}

/* Whatever a source gives displaces as much import. */
static Source *add_source(Merit *merit, const AreaState *state, Loading kind, Range mw,
                          double *scheduled_mw)
{
    Source *source = &merit->sources[merit->source_count++];
    source->mw = mw;
    source->scheduled_mw = scheduled_mw;
    source->loading = ARENA_ARRAY(state->arena, double, merit->limit_count);
    for (int k = 0; k < merit->limit_count; k++) {
        const SecurityLimit *limit = &state->area->security[k];
        const double factors[] = {limit->renewable, limit->thermal, limit->load, 0};
        source->loading[k] = factors[kind] - limit->import;
    }
    return source;
}

static void add_rung(Merit *merit, Source *source, Range part, double price)
{
    merit->rungs[merit->rung_count++] = (Rung){.source = source, .part = part, .price = price};
}

static void add_flat(Merit *merit, Source *source, double price)
{
    add_rung(merit, source, source->mw, price);
}

static void add_sell_steps(Merit *merit, const AreaState *state, int t, Loading kind,
                           AreaResult *schedule)
{
    for (int s = 0; s < state->area->sell_count; s++) {
        const Offer *offer = &state->area->sell[s];
        Range mw = {0, offer->mw[t]};
        if (offer->green == (kind == LOADS_AS_GREEN))
            add_flat(merit, add_source(merit, state, kind, mw, &schedule->sell_mw[s][t]),
                     offer->price[t]);
    }
}

Merit merit_of_green(const AreaState *state, int period, AreaResult *schedule)
{
    const Area *area = state->area;
    Merit merit = merit_new(state, 1 + area->sell_count);
    Range mw = {0, area->renewables_mw[period]};
    add_flat(&merit, add_source(&merit, state, LOADS_AS_GREEN, mw, &schedule->renewable_mw[period]),
             area->renewable_price);
    add_sell_steps(&merit, state, period, LOADS_AS_GREEN, schedule);
    merit_measure(&merit);
    return merit;
}

static void add_unit(Merit *merit, const AreaState *state, int u, double *scheduled_mw)
{
    const Area *area = state->area;
    Source *source = add_source(merit, state, LOADS_AS_THERMAL, (Range){0, 0}, scheduled_mw);
    for (int k = 0; k < merit->limit_count; k++)
        source->loading[k] = area->security[k].unit_factors[u] - area->security[k].import;
    const CostStep *steps = area->units[u].steps;
    for (int s = 0; s < area->units[u].step_count; s++)
        add_rung(merit, source, (Range){s > 0 ? steps[s - 1].to_mw : 0, steps[s].to_mw},
                 steps[s].price);
}

/* More than all that the area could have to get rid of. */
static double handled_mw(const Board *board, const AreaState *state, int t)
{
    double mw = 1 + state->account->green_mw[t];
    for (int u = 0; u < state->area->unit_count; u++)
        mw += state->area->units[u].max_mw;
    for (int i = 0; i < state->account->inbound_count; i++)
        mw += board->lines[state->account->inbound[i]].high_mw[t];
    return mw;
}

/* Beyond the load itself, what is lost is an export that the area is obliged to but cannot raise.
 */
static void add_last_resorts(Merit *merit, const AreaState *state, const Board *board, int t,
                             AreaResult *schedule)
{
    const Rules *rules = &board->market->rules;
    double load_mw = state->area->load_mw[t];
    Range lost_mw = {0, load_mw + state->obliged_mw[t]};
    Source *lost = add_source(merit, state, LOADS_AS_DEMAND, lost_mw, &schedule->lost_load_mw[t]);
    add_rung(merit, lost, (Range){0, load_mw}, rules->lost_load_price);
    add_rung(merit, lost, (Range){load_mw, lost_mw.high},
             rules->lost_load_price + rules->violation_price);
    Range spilt_mw = {-handled_mw(board, state, t), 0};
    add_flat(merit, add_source(merit, state, LOADS_NOTHING, spilt_mw, &schedule->spill_mw[t]),
             -rules->spill_price);
}

Merit merit_of_others(const AreaState *state, const Board *board, int period, AreaResult *schedule)
{
    const Area *area = state->area;
    int rung_room = area->sell_count + area->buy_count + LAST_RESORT_RUNGS;
    for (int u = 0; u < area->unit_count; u++)
        rung_room += area->units[u].step_count;
    Merit merit = merit_new(state, rung_room);
    for (int u = 0; u < area->unit_count; u++)
        add_unit(&merit, state, u, &schedule->units[u].mw[period]);
    add_sell_steps(&merit, state, period, LOADS_AS_THERMAL, schedule);
    for (int b = 0; b < area->buy_count; b++) {
        Range mw = {-area->buy[b].mw[period], 0};
        add_flat(&merit,
                 add_source(&merit, state, LOADS_AS_DEMAND, mw, &schedule->buy_mw[b][period]),
                 area->buy[b].price[period]);
    }
    add_last_resorts(&merit, state, board, period, schedule);
    return merit;
}

/* The order seldom changes, and a source's own rungs must keep theirs: so, by insertion. */
void merit_rank(Merit *merit, const AreaState *state, int period)
{
    for (int i = 0; i < merit->rung_count; i++) {
        Rung rung = merit->rungs[i];
        rung.charged_price = rung.price;
        for (int k = 0; k < merit->limit_count; k++)
            rung.charged_price +=
                rung.source->loading[k] * state->goods[TRADED_GOODS + k].price[period];
        int place = i;
        for (; place > 0 && merit->rungs[place - 1].charged_price > rung.charged_price; place--)
            merit->rungs[place] = merit->rungs[place - 1];
        merit->rungs[place] = rung;
    }
}

static void add_output(const Merit *merit, const Rung *rung, double mw, Output *sum)
{
    sum->mw += mw;
    sum->cost += mw * rung->price;
    for (int k = 0; k < merit->limit_count; k++)
        sum->loading_mw[k] += mw * rung->source->loading[k];
}

void merit_measure(Merit *merit)
{
    merit->least.mw = merit->least.cost = merit->most_mw = 0;
    for (int k = 0; k < merit->limit_count; k++)
        merit->least.loading_mw[k] = 0;
    for (Rung *rung = merit->rungs; rung < merit->rungs + merit->rung_count; rung++) {
        Range part = rung->part;
        double least_mw = clamp(rung->source->mw.low, part.low, part.high);
        rung->free_mw = clamp(rung->source->mw.high, part.low, part.high) - least_mw;
        add_output(merit, rung, least_mw - clamp(0, part.low, part.high), &merit->least);
        merit->most_mw += rung->free_mw;
    }
    merit->most_mw += merit->least.mw;
}

void merit_add(const Merit *merit, double mw, Output *sum)
{
    sum->mw += merit->least.mw;
    sum->cost += merit->least.cost;
    for (int k = 0; k < merit->limit_count; k++)
        sum->loading_mw[k] += merit->least.loading_mw[k];
    double left_mw = mw - merit->least.mw;
    for (int i = 0; i < merit->rung_count && left_mw > 0; i++) {
        add_output(merit, &merit->rungs[i], smaller(left_mw, merit->rungs[i].free_mw), sum);
        left_mw -= merit->rungs[i].free_mw;
    }
}

void merit_schedule(const Merit *merit, double mw)
{
    for (int s = 0; s < merit->source_count; s++)
        *merit->sources[s].scheduled_mw = merit->sources[s].mw.low;
    double left_mw = mw - merit->least.mw;
    for (int i = 0; i < merit->rung_count && left_mw > 0; i++) {
        *merit->rungs[i].source->scheduled_mw += smaller(left_mw, merit->rungs[i].free_mw);
        left_mw -= merit->rungs[i].free_mw;
    }
    for (int s = 0; s < merit->source_count; s++)
        *merit->sources[s].scheduled_mw = fabs(*merit->sources[s].scheduled_mw);
}

double merit_mw_at(const Merit *merit, double price, double slope)
{
    double mw = merit->least.mw;
    for (const Rung *rung = merit->rungs; rung < merit->rungs + merit->rung_count; rung++) {
        if (rung->charged_price + slope * (mw + rung->free_mw) > price)
            return larger(mw, (price - rung->charged_price) / slope);
        mw += rung->free_mw;
    }
    return mw;
}
