/* supply + lost load - purchases - spill = load + carried, and the rules that keep lost load and
 * spill for last. */
#include <math.h>

#include "base/numbers.h"
#include "model/series.h"
#include "resource.h"

/* A last resort that only a trade calls for is made too dear for that. If the area needs it even
 * so, it keeps its price and the trade is closed. */
typedef enum { RESORT_FREE, RESORT_DEAR, RESORT_NEEDED } Resort;

typedef struct {
    Resort shedding[PERIODS_MAX], spilling[PERIODS_MAX];
    double lacking_mw[PERIODS_MAX]; /* before spot trade, where it sheds */
} Balance;

static void *open_balance(const Board *board, AreaState *state)
{
    Good *energy = area_add_good(board, state, board->typical_price);
    Balance *balance = ARENA_ARRAY(state->arena, Balance, 1);
    energy->rank = RANK_SECOND;
    for (Role role = 0; role < ROLE_COUNT; role++)
        energy->role_factors[role] =
            role == ROLE_CHARGE || role == ROLE_DEMAND || role == ROLE_SPILL ? -1 : 1;
    for (int t = 0; t < board->period_count; t++)
        energy->wanted_mw[t] = balance->lacking_mw[t] = state->area->load_mw[t];
    state->spills = ARENA_ARRAY(state->arena, bool, board->period_count);
    return balance;
}

static double surcharge(const Rules *rules, Resort resort)
{
    return resort == RESORT_DEAR
               ? rules->lost_load_price + rules->spill_price + rules->violation_price
               : 0;
}

static void add_balance(const AreaProgramme *programme, void *own)
{
    const Balance *balance = own;
    const AreaState *state = programme->state;
    const Rules *rules = &programme->board->market->rules;
    for (int t = 0; t < programme->board->period_count; t++) {
        ColumnSpec lost = {.mw = &state->schedule->lost_load_mw[t],
                           .high_mw = state->area->load_mw[t],
                           .price = rules->lost_load_price + surcharge(rules, balance->shedding[t]),
                           .rank = RANK_FIRST,
                           .offered_mw = balance->lacking_mw[t]};
        if (lost.high_mw > 0)
            area_add_power(programme, ROLE_LOST_LOAD, t, &lost);
        /* Beyond the load, what is lost is an export that it is obliged to but cannot raise. */
        if (state->obliged_mw[t] > 0)
            area_add_power(programme, ROLE_LOST_LOAD, t,
                           &(ColumnSpec){lost.mw, lost.high_mw, 0, 1.1 * state->obliged_mw[t],
                                         .price = lost.price + rules->violation_price});
        area_add_power(
            programme, ROLE_SPILL, t,
            &(ColumnSpec){.mw = &state->schedule->spill_mw[t],
                          .high_mw = INFINITY,
                          .price = rules->spill_price + surcharge(rules, balance->spilling[t]),
                          .rank = RANK_SECOND,
                          .offered_mw = state->size_mw});
    }
}

static double spot_mw(const Board *board, const int *lines, int count, int t, bool received)
{
    double mw = 0;
    for (int i = 0; i < count; i++) {
        const LineState *tie = &board->lines[lines[i]];
        mw += (tie->green_mw[t] + tie->other_mw[t]) * (received ? 1 - tie->line->loss : 1);
    }
    return mw;
}

/* The spot flow that these lines' own limits leave them free to give up. */
static double avoidable_mw(const Board *board, const int *lines, int count, int t)
{
    double mw = 0;
    for (int i = 0; i < count; i++)
        mw += board->lines[lines[i]].flow_mw[t] - line_least_mw(board, &board->lines[lines[i]], t);
    return mw;
}

/* Moves a last resort on by one stage if it is used while `avoidable` MW are traded, and back if it
 * turns out not to be needed. The lines are closed for as long as it is. */
static bool curb_resort(Board *board, Resort *resort, double used_mw, double avoidable_mw,
                        const int *lines, int count, int t, Closer closer)
{
    Resort before = *resort;
    if (used_mw <= BREACH_MW)
        *resort = before == RESORT_NEEDED ? RESORT_DEAR : before;
    else if (avoidable_mw > BREACH_MW || before == RESORT_DEAR)
        *resort = before == RESORT_FREE && avoidable_mw > used_mw ? RESORT_DEAR : RESORT_NEEDED;
    bool closes = *resort == RESORT_NEEDED && (before != RESORT_NEEDED || avoidable_mw > BREACH_MW);
    for (int i = 0; i < count; i++) {
        if (closes)
            line_close(board, &board->lines[lines[i]], t, closer);
        else if (before == RESORT_NEEDED && *resort == RESORT_DEAR)
            line_reopen(&board->lines[lines[i]], t, closer);
    }
    return closes || *resort != before;
}

static bool curb_shedding(Board *board, const AreaState *state, Balance *balance, int t)
{
    const AreaAccount *account = state->account;
    double lost_mw = state->schedule->lost_load_mw[t];
    bool curbed = curb_resort(board, &balance->shedding[t], lost_mw,
                              avoidable_mw(board, account->outbound, account->outbound_count, t),
                              account->outbound, account->outbound_count, t, CLOSED_BY_SENDER);
    double lacking_mw = lost_mw +
                        spot_mw(board, account->inbound, account->inbound_count, t, true) -
                        spot_mw(board, account->outbound, account->outbound_count, t, false);
    if (lost_mw <= BREACH_MW ||
        fabs(larger(lacking_mw, BREACH_MW) - balance->lacking_mw[t]) <= BREACH_MW)
        return curbed;
    balance->lacking_mw[t] = larger(lacking_mw, BREACH_MW);
    return curbed || account->inbound_count > 0;
}

static bool curb_spilling(Board *board, AreaState *state, Balance *balance, int t)
{
    const AreaAccount *account = state->account;
    double offered_mw = state->schedule->renewable_mw[t] - account->reserved_mw[t];
    for (int s = 0; s < state->area->sell_count; s++)
        offered_mw += state->schedule->sell_mw[s][t];
    bool curbed =
        curb_resort(board, &balance->spilling[t], state->schedule->spill_mw[t],
                    offered_mw + avoidable_mw(board, account->inbound, account->inbound_count, t),
                    account->inbound, account->inbound_count, t, CLOSED_BY_RECEIVER);
    state->spills[t] = balance->spilling[t] == RESORT_NEEDED;
    return curbed;
}

static bool curb_balance(Board *board, AreaState *state, void *own)
{
    bool curbed = false;
    for (int t = 0; t < board->period_count; t++) {
        curbed |= curb_shedding(board, state, own, t);
        curbed |= curb_spilling(board, state, own, t);
    }
    return curbed;
}

const Resource ENERGY_BALANCE = {open_balance, add_balance, curb_balance};
