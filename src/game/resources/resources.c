#include <math.h>

#include "base/numbers.h"
#include "resource.h"

/* Goods are numbered in this order. Offers are curbed after the balance, which says where. */
static const Resource *const RESOURCES[] = {&ENERGY_BALANCE, &CERTIFICATES, &SECURITY_LIMITS,
                                            &RESERVE,        &OFFERS,       &STORAGE};

void resources_open(const Board *board, AreaState *state)
{
    state->goods = ARENA_ARRAY(state->arena, Good, TRADED_GOODS + state->area->security_count + 1);
    state->resources = ARENA_ARRAY(state->arena, void *, COUNT_OF(RESOURCES));
    for (int r = 0; r < COUNT_OF(RESOURCES); r++)
        state->resources[r] = RESOURCES[r]->open(board, state);
    units_open(board, state);
}

void resources_add(const AreaProgramme *programme)
{
    AreaState *state = programme->state;
    for (Good *good = state->goods; good < state->goods + state->good_count; good++)
        good_add_rows(good, programme->board->period_count, programme->posted, programme->convex);
    ceilings_add_rows(state->ceilings, FIRMNESS * state->base_stiffness, programme->convex);
    for (int r = 0; r < COUNT_OF(RESOURCES); r++)
        RESOURCES[r]->add(programme, state->resources[r]);
}

bool resources_curb(Board *board, AreaState *state)
{
    bool curbed = false;
    for (int r = 0; r < COUNT_OF(RESOURCES); r++)
        curbed |=
            RESOURCES[r]->curb != NULL && RESOURCES[r]->curb(board, state, state->resources[r]);
    return curbed;
}

double firm_stiffness(const AreaState *state, double size_mw)
{
    return FIRMNESS * state->base_stiffness * state->size_mw /
           larger(size_mw, 0.01 * state->size_mw);
}

Good *area_add_good(const Board *board, AreaState *state, double price)
{
    Good *good = &state->goods[state->good_count++];
    *good = good_new(state->arena, board->period_count, price, state->base_stiffness);
    return good;
}

void area_add_power(const AreaProgramme *programme, Role role, int period, const ColumnSpec *spec)
{
    const AreaState *state = programme->state;
    convex_add_column(programme->convex, spec);
    for (const Good *good = state->goods; good < state->goods + state->good_count; good++)
        if (good->role_factors[role] != 0)
            convex_add_entry(programme->convex, good->first_row + period, good->role_factors[role]);
    if (role == ROLE_LOST_LOAD)
        ceilings_enter_loss(state->ceilings, period, programme->convex);
}

void area_add_shortfalls(const AreaProgramme *programme, const Good *good, double *mw, double price)
{
    for (int t = 0; t < programme->board->period_count; t++) {
        convex_add_column(programme->convex,
                          &(ColumnSpec){&mw[t], 0, 0, INFINITY, price, RANK_SECOND,
                                        .offered_mw = programme->state->size_mw});
        convex_add_entry(programme->convex, good->first_row + t, 1);
    }
}

int area_add_row(const AreaProgramme *programme, double *price, Range limits, double size_mw)
{
    return convex_add_row(programme->convex,
                          &(RowSpec){.price = price,
                                     .low_mw = limits.low,
                                     .high_mw = limits.high,
                                     .posted_price = *price,
                                     .stiffness = firm_stiffness(programme->state, size_mw)});
}
