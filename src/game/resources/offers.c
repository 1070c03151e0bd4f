/* Renewables, and sell and buy steps; a sell step may have a limit on its day. */
#include <math.h>

#include "base/numbers.h"
#include "resource.h"

typedef struct {
    Role role;
    const double *offered_mw, *price;
    double *mw;
    double *cap_mw; /* what is offered, but less where the area spills */
    double day_mw;  /* the most that its periods add up to, or INFINITY */
    double day_price;
} Step;

typedef struct {
    int count;
    Step *steps;
} Offers;

static void *open_offers(const Board *board, AreaState *state)
{
    const Area *area = state->area;
    int periods = board->period_count;
    Offers *offers = ARENA_ARRAY(state->arena, Offers, 1);
    Step *step = offers->steps =
        ARENA_ARRAY(state->arena, Step, 1 + area->sell_count + area->buy_count);
    *step++ = (Step){ROLE_GREEN, area->renewables_mw,
                     arena_filled(state->arena, periods, area->renewable_price),
                     state->schedule->renewable_mw, .day_mw = INFINITY};
    for (int s = 0; s < area->sell_count; s++) {
        const Offer *sell = &area->sell[s];
        *step++ = (Step){sell->green ? ROLE_GREEN : ROLE_OTHER, sell->mw, sell->price,
                         state->schedule->sell_mw[s],
                         .day_mw = sell->has_max_mwh ? sell->max_mwh / board->market->period_hours
                                                     : INFINITY};
    }
    for (int b = 0; b < area->buy_count; b++)
        *step++ = (Step){ROLE_DEMAND, area->buy[b].mw, area->buy[b].price,
                         state->schedule->buy_mw[b], .day_mw = INFINITY};
    offers->count = (int)(step - offers->steps);
    for (step = offers->steps; step < offers->steps + offers->count; step++)
        step->cap_mw = arena_copy(state->arena, step->offered_mw, periods, sizeof(double));
    return offers;
}

static void add_step(const AreaProgramme *programme, Step *step)
{
    int periods = programme->board->period_count;
    bool limited = isfinite(step->day_mw) && step->day_mw < sum_of(step->cap_mw, periods);
    int day_row = limited
                      ? area_add_row(programme, &step->day_price, (Range){-INFINITY, step->day_mw},
                                     sum_of(step->cap_mw, periods))
                      : 0;
    for (int t = 0; t < periods; t++) {
        if (step->cap_mw[t] <= 0) {
            step->mw[t] = 0;
            continue;
        }
        area_add_power(
            programme, step->role, t,
            &(ColumnSpec){.mw = &step->mw[t],
                          .high_mw = step->cap_mw[t],
                          .price = step->role == ROLE_DEMAND ? -step->price[t] : step->price[t],
                          .rank = RANK_FIRST,
                          .offered_mw = step->offered_mw[t],
                          .draws_on_day = limited});
        convex_add_entry(programme->convex, day_row, limited);
    }
}

static void add_offers(const AreaProgramme *programme, void *own)
{
    Offers *offers = own;
    for (int s = 0; s < offers->count; s++)
        add_step(programme, &offers->steps[s]);
}

/* An area that spills keeps only the green output that its contracts reserve. It keeps room for all
 * of that, though certificates in transit may have stood in for some: their lines now close. */
static bool turn_down(Offers *offers, int t, double reserved_mw)
{
    double green_mw = 0, room_mw = 0, removed_mw = 0;
    Step *end = offers->steps + offers->count;
    for (const Step *step = offers->steps; step < end; step++) {
        green_mw += step->role == ROLE_GREEN ? step->mw[t] : 0;
        room_mw += step->role == ROLE_GREEN ? step->cap_mw[t] - step->mw[t] : 0;
    }
    double share = green_mw > reserved_mw ? reserved_mw / green_mw : 1;
    double room_share = room_mw > 0 ? clamp((reserved_mw - green_mw) / room_mw, 0, 1) : 0;
    for (Step *step = offers->steps; step < end; step++) {
        if (step->role == ROLE_DEMAND)
            continue;
        double kept_mw = share * step->mw[t] + room_share * (step->cap_mw[t] - step->mw[t]);
        double cap_mw = step->role == ROLE_GREEN ? kept_mw : 0;
        removed_mw += step->cap_mw[t] - cap_mw;
        step->cap_mw[t] = cap_mw;
    }
    return removed_mw > BREACH_MW;
}

static bool curb_offers(Board *board, AreaState *state, void *own)
{
    Offers *offers = own;
    bool curbed = false;
    for (int t = 0; t < board->period_count; t++) {
        curbed |= state->spills[t] && turn_down(offers, t, state->account->reserved_mw[t]);
        for (int s = 0; !state->spills[t] && s < offers->count; s++)
            offers->steps[s].cap_mw[t] = offers->steps[s].offered_mw[t];
    }
    return curbed;
}

const Resource OFFERS = {open_offers, add_offers, curb_offers};
