/* Trial prices, and what everything but an area's own units would do at them. */
#include <math.h>
#include <stdlib.h>

#include "area_model.h"
#include "game/closing.h"

/* Trials of energy lie this close to the centre, against the area's usual price, and then ever
 * further apart. A finer grid would price small changes better, and large ones not at all. */
static const double NEAREST_SHIFT = 0.003, SHIFT_GROWTH = 2.15;
enum { SHIFTS_EACH_WAY = 10 };
/* A whole plan's scarcity prices are too far out to centre on: other plans would not meet them. */
static const double CENTRE_MAX = 5;
/* Lost load counts this many times its price, so that no start is spared at its expense. Only the
 * second is enough for a sliver, but beside it small savings are lost in rounding. */
static const double SHEDDING_WEIGHT = 30, REPAIR_WEIGHT = 3e4;
/* The model's sums are this exact, against the area's size. */
static const double ROUNDING = 2e-7;
/* A limit's trials: its price's rise against the usual price, and the units' price beside it. */
static const double LIMIT_RISES[] = {0.03, 0.4};
static const double UNIT_SHIFTS[] = {0, -0.015, 0.015, -0.07, 0.07, -0.3, 0.3};
/* How much of its room in one period a store or reservoir is counted on for. */
static const double DAY_SHARE = 0.25;

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double usual_price(const Board *board, const AreaState *state)
{
    double prices[PERIODS_MAX];
    for (int t = 0; t < board->period_count; t++)
        prices[t] = fabs(state->goods[GOOD_ENERGY].own_price[t]);
    qsort(prices, board->period_count, sizeof *prices, compare_doubles);
    return clamp(prices[2 * board->period_count / 3], 0.03 * board->typical_price,
                 3 * board->typical_price);
}

static void shift_energy(const Rules *rules, double usual, double weight, Trials *trials)
{
    float *shifts = trials->energy_shift;
    double shift = NEAREST_SHIFT * usual;
    for (int k = 1; k <= SHIFTS_EACH_WAY; k++) {
        shifts[SHIFTS_EACH_WAY + 1 - k] = (float)-shift;
        shifts[SHIFTS_EACH_WAY + 1 + k] = (float)shift;
        shift *= SHIFT_GROWTH;
    }
    shifts[0] = (float)smaller(-rules->spill_price - trials->energy_price, 1.01 * shifts[1]);
    shifts[ENERGY_TRIALS - 2] = (float)(SHIFT_GROWTH * shift);
    shifts[ENERGY_TRIALS - 1] = (float)larger(
        weight * rules->lost_load_price - trials->energy_price, 2 * SHIFT_GROWTH * shift);
}

/* When a limit's price rises, that of energy follows, as far as it must to leave units' as it was.
 */
static void shift_limit(const Board *board, const AreaState *state, const Good *limit, double price,
                        double usual, float *energy_shifts, float *shifts)
{
    const Rules *rules = &board->market->rules;
    bool is_reserve = limit == state->reserve;
    double top = is_reserve ? rules->reserve_shortfall_price : rules->violation_price;
    const double rises[] = {-price, LIMIT_RISES[0] * usual + 0.3 * price,
                            LIMIT_RISES[1] * usual + price, top - price};
    for (int r = 0; r < COUNT_OF(rises); r++) {
        double rise = smaller(rises[r], top - price);
        double following = is_reserve ? rise : -limit->role_factors[ROLE_OTHER] * rise;
        for (int k = 0; k <= COUNT_OF(UNIT_SHIFTS); k++) {
            *shifts++ = (float)rise;
            *energy_shifts++ =
                k < COUNT_OF(UNIT_SHIFTS) ? (float)(following + UNIT_SHIFTS[k] * usual) : 0;
        }
    }
}

static bool is_dear(const Board *board, double price)
{
    return price > CENTRE_MAX * board->typical_price;
}

/* A price that can only come from lost load, here or some lines away. */
static bool is_scarce(const Board *board, double price)
{
    return price >= 0.7 * board->market->rules.lost_load_price && is_dear(board, price);
}

bool area_is_short(const Board *board, const AreaState *state, int period)
{
    return area_sheds(state, period) ||
           is_scarce(board, state->goods[GOOD_ENERGY].own_price[period]);
}

bool area_is_dear(const Board *board, const AreaState *state, int period)
{
    return area_sheds(state, period) || is_dear(board, state->goods[GOOD_ENERGY].own_price[period]);
}

bool *areas_in_shortage(Arena *arena, const Board *board)
{
    bool *areas = ARENA_ARRAY(arena, bool, board->market->area_count);
    for (int a = 0; a < board->market->area_count; a++)
        for (int t = 0; t < board->period_count; t++)
            areas[a] |= area_is_short(board, &board->areas[a], t);
    return areas;
}

static double felt_price(const Board *board, const Outlook *outlook, double price)
{
    return is_scarce(board, price) ? 0.9 * outlook->shedding_weight * price : price;
}

static double leeway_mw(const AreaState *state, const Leeway *leeway, bool up)
{
    double mw =
        clamp(up ? leeway->mw.high : leeway->mw.low, -10 * state->size_mw, 10 * state->size_mw);
    return leeway->draws_on_day ? DAY_SHARE * mw : mw;
}

typedef struct {
    const Board *board;
    const AreaState *state;
    const Outlook *outlook;
    int limit;     /* whose rows are being listed, or -1 for those of energy */
    double *gains; /* NULL while only more_mw is wanted */
} Listing;

static void hear_leeway(void *context, const Leeway *leeway)
{
    const Listing *listing = context;
    const Good *good = listing->limit < 0 ? &listing->state->goods[GOOD_ENERGY]
                                          : listing->outlook->limits[listing->limit];
    int t = leeway->row - good->first_row, count = listing->outlook->trial_count;
    Trials *trials = &listing->outlook->periods[t];
    double price = leeway->price;
    bool sheds =
        listing->limit < 0 && price >= 0.999 * listing->board->market->rules.lost_load_price;
    price *= sheds ? listing->outlook->shedding_weight : 1;
    double up_mw = leeway_mw(listing->state, leeway, true),
           down_mw = leeway_mw(listing->state, leeway, false);
    for (int k = 0; listing->gains == NULL && k < ENERGY_TRIALS; k++) {
        double margin = trials->energy_price + trials->energy_shift[k] - price;
        trials->more_mw[k] += sheds || fabs(margin) < 1e-6 * fabs(price) ? 0
                              : margin > 0                               ? up_mw
                                                                         : down_mw;
    }
    int first = listing->limit < 0 ? 0 : ENERGY_TRIALS + listing->limit * LIMIT_TRIALS;
    int end = listing->limit < 0 ? count : first + LIMIT_TRIALS;
    for (int k = 0; listing->gains != NULL && k < count; k++) {
        double shift = listing->limit < 0      ? trials->energy_shift[k]
                       : k >= first && k < end ? trials->limit_shift[k]
                                               : 0;
        double margin =
            (listing->limit < 0 ? trials->energy_price : trials->limit_prices[listing->limit]) +
            shift - price;
        listing->gains[t * count + k] += margin * (margin > 0 ? up_mw : down_mw);
    }
}

static void list_leeway(Listing *listing)
{
    const Good *good = listing->limit < 0 ? &listing->state->goods[GOOD_ENERGY]
                                          : listing->outlook->limits[listing->limit];
    convex_list_leeway(listing->board->closing, listing->state->columns, good->first_row,
                       listing->board->period_count, hear_leeway, listing);
}

/* Units move by at most an hour's ramp, and not at all against their own price. */
static void add_units_more_mw(const Board *board, const AreaState *state, const Asset *kind,
                              const Group *group, Outlook *outlook)
{
    double hour_mw = kind->up_mw / kind->period_hours;
    for (int t = 0; t < board->period_count; t++) {
        Trials *trials = &outlook->periods[t];
        double now_mw = group->mw[t], price = state->goods[GOOD_ENERGY].own_price[t];
        double low_mw = larger(group->low_mw[t], now_mw - hour_mw),
               high_mw = smaller(group->high_mw[t], now_mw + hour_mw);
        for (int k = 0, s = 0; high_mw > low_mw && k < ENERGY_TRIALS; k++) {
            double tried = trials->energy_price + trials->energy_shift[k];
            while (s < kind->step_count && kind->steps[s].price < tried)
                s++;
            double mw = s > 0 ? kind->steps[s - 1].to_mw : 0;
            bool may_rise = tried > price && !is_scarce(board, price);
            trials->more_mw[k] +=
                group->count *
                (clamp(mw, tried < price ? low_mw : now_mw, may_rise ? high_mw : now_mw) - now_mw);
        }
    }
}

/* An area whose price is that of lost load would pass on as much as the market sheds. */
static void add_unserved(const Board *board, int t, Trials *trials)
{
    double shed_mw = 0;
    for (int a = 0; a < board->market->area_count; a++)
        shed_mw += board->areas[a].schedule->lost_load_mw[t];
    for (int k = 0; k < ENERGY_TRIALS - 1; k++)
        trials->more_mw[k] -= 2 * shed_mw;
    trials->more_mw[ENERGY_TRIALS - 1] = 0;
}

Outlook outlook_new(Arena *arena, const Board *board, const AreaState *state, bool sheds)
{
    Outlook outlook = {.shedding_weight = sheds ? REPAIR_WEIGHT : SHEDDING_WEIGHT,
                       .periods = ARENA_ARRAY(arena, Trials, board->period_count)};
    /* Reserve is the last good, and comes first here. */
    for (int g = state->good_count - 1; g >= TRADED_GOODS && outlook.limit_count < LIMITS_MAX; g--)
        outlook.limits[outlook.limit_count++] = &state->goods[g];
    outlook.trial_count = ENERGY_TRIALS + outlook.limit_count * LIMIT_TRIALS;
    double usual = usual_price(board, state),
           most = board->closure == CLOSE_WHOLE ? CENTRE_MAX * usual : INFINITY;
    for (int t = 0; t < board->period_count; t++) {
        Trials *trials = &outlook.periods[t];
        trials->energy_price = clamp(state->goods[GOOD_ENERGY].own_price[t], -most, most);
        shift_energy(&board->market->rules, usual, outlook.shedding_weight, trials);
        for (int g = 0, first = ENERGY_TRIALS; g < outlook.limit_count;
             g++, first += LIMIT_TRIALS) {
            trials->limit_prices[g] = clamp(outlook.limits[g]->own_price[t], 0, most);
            shift_limit(board, state, outlook.limits[g], trials->limit_prices[g], usual,
                        &trials->energy_shift[first], &trials->limit_shift[first]);
        }
    }
    if (state->account->inbound_count + state->account->outbound_count == 0)
        return outlook;
    list_leeway(&(Listing){board, state, &outlook, -1, NULL});
    for (const Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++)
        for (const Group *group = kind->groups; group != NULL; group = group->next)
            if (group->count > 0)
                add_units_more_mw(board, state, kind, group, &outlook);
    for (int t = 0; t < board->period_count; t++)
        if (is_scarce(board, state->goods[GOOD_ENERGY].own_price[t]))
            add_unserved(board, t, &outlook.periods[t]);
    return outlook;
}

/* Reads a series over energy's trials at any price. */
static double at_price(const Trials *trials, const double *values, double price)
{
    const float *shifts = trials->energy_shift;
    double shift = price - trials->energy_price;
    int k = 1;
    while (k < ENERGY_TRIALS - 1 && shifts[k] < shift)
        k++;
    double share = clamp((shift - shifts[k - 1]) / (shifts[k] - shifts[k - 1]), 0, 1);
    return values[k - 1] + share * (values[k] - values[k - 1]);
}

/* How far a line's flow can move in a period, with its other stretches as they are. */
static Range line_room(const LineState *tie, int s)
{
    const Stretch *stretch = &tie->stretches[s];
    Range mw = {stretch->low_mw, stretch->high_mw};
    for (int k = s - 1; k <= s + 1; k += 2) {
        if (k < 0 || k == tie->stretch_count)
            continue;
        mw.low = larger(mw.low, tie->flow_mw[tie->stretches[k].first] - tie->limits.ramp_mw);
        mw.high = smaller(mw.high, tie->flow_mw[tie->stretches[k].first] + tie->limits.ramp_mw);
    }
    double flow_mw = tie->flow_mw[stretch->first];
    return (Range){smaller(mw.low - flow_mw, 0), larger(mw.high - flow_mw, 0)};
}

/* A line brings what the area at its far end would add, at the price that the line passes on. */
static void add_trade_gains(const AreaModel *model, const Trials *far, const AreaState *far_state,
                            const LineState *tie, int s, int t, double share, double *gains)
{
    const Trials *trials = &model->outlook->periods[t];
    bool inbound = far_state == &model->board->areas[tie->line->from];
    const Stretch *stretch = &tie->stretches[s];
    Range room = line_room(tie, s);
    double gain = 0;
    for (int k = stretch->first; k < stretch->first + stretch->length; k++)
        gain += (line_energy_gain(tie, k) + line_spot_gain(model->board, tie, k)) / stretch->length;
    room = inbound ? room : (Range){-room.high, -room.low};
    double own_price = model->state->goods[GOOD_ENERGY].own_price[t],
           far_price = far_state->goods[GOOD_ENERGY].own_price[t];
    double felt_own = felt_price(model->board, model->outlook, own_price),
           felt_far = felt_price(model->board, model->outlook, far_price);
    if (felt_own != own_price || felt_far != far_price)
        gain = inbound ? felt_own - felt_far : felt_far - felt_own;
    own_price = felt_own;
    far_price = felt_far;
    double more_mw[ENERGY_TRIALS];
    for (int k = 0; k < ENERGY_TRIALS; k++) {
        double rise = trials->energy_price + trials->energy_shift[k] - own_price;
        double passed = rise + (inbound ? gain : -gain);
        more_mw[k] =
            clamp(share * at_price(far, far->more_mw, far_price + passed),
                  passed < 0 && rise < 0 ? room.low : 0, passed > 0 && rise > 0 ? room.high : 0);
    }
    /* The gain is the area under that curve, from the centre outwards. */
    double sums[ENERGY_TRIALS] = {0};
    for (int k = SHIFTS_EACH_WAY + 2; k < ENERGY_TRIALS; k++)
        sums[k] = sums[k - 1] + (trials->energy_shift[k] - trials->energy_shift[k - 1]) *
                                    (more_mw[k] + more_mw[k - 1]) / 2;
    for (int k = SHIFTS_EACH_WAY; k >= 0; k--)
        sums[k] = sums[k + 1] + (trials->energy_shift[k] - trials->energy_shift[k + 1]) *
                                    (more_mw[k] + more_mw[k + 1]) / 2;
    for (int k = 0; k < model->trial_count; k++)
        gains[k] += k < ENERGY_TRIALS
                        ? sums[k]
                        : at_price(trials, sums, trials->energy_price + trials->energy_shift[k]);
}

static void add_line_gains(const AreaModel *model, const Outlook *outlooks, const LineState *tie,
                           int far, double *gains)
{
    const AreaState *far_state = &model->board->areas[far];
    double far_lines = far_state->account->inbound_count + far_state->account->outbound_count;
    for (int s = 0; s < tie->stretch_count; s++)
        for (int t = tie->stretches[s].first;
             t < tie->stretches[s].first + tie->stretches[s].length; t++)
            add_trade_gains(model, &outlooks[far].periods[t], far_state, tie, s, t,
                            model->hopes.neighbours / sqrt(far_lines),
                            &gains[t * model->trial_count]);
}

void add_others_gains(const AreaModel *model, const Outlook *outlooks, double *gains)
{
    const AreaAccount *account = model->state->account;
    const LineState *lines = model->board->lines;
    for (int limit = -1; limit < model->outlook->limit_count; limit++)
        list_leeway(&(Listing){model->board, model->state, model->outlook, limit, gains});
    for (int t = 0; t < model->period_count; t++)
        gains[t * model->trial_count + ENERGY_TRIALS - 1] +=
            ROUNDING * model->state->size_mw *
            model->outlook->periods[t].energy_shift[ENERGY_TRIALS - 1];
    for (const int *l = account->inbound; l < account->inbound + account->inbound_count; l++)
        add_line_gains(model, outlooks, &lines[*l], lines[*l].line->from, gains);
    for (const int *l = account->outbound; l < account->outbound + account->outbound_count; l++)
        add_line_gains(model, outlooks, &lines[*l], lines[*l].line->to, gains);
}
