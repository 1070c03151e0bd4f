#include "ceilings.h"

#include <math.h>
#include <stdlib.h>

#include "model/series.h"

/* Against the turnover: a ceiling is worth a row where the MW beyond it are worth this much. */
static const double STAKE_MIN = 3e-6;

/* An area's lines whose holds are relaxed, taken together. */
typedef struct {
    int period_count, longest_hold;
    double spare_mw[PERIODS_MAX]; /* the most that they can take out of it with no load shed */
    double export_mw[PERIODS_MAX];
    double changes[PERIODS_MAX]; /* how far they count as changing into each period */
    const double *lost_mw;
} Exports;

/* What the area gets for each MW that the line carries. */
static double import_factor(const LineState *tie, int area)
{
    return tie->line->to == area ? 1 - tie->line->loss : tie->line->from == area ? -1 : 0;
}

static double own_spare_mw(const Area *area, int t)
{
    double mw = area->renewables_mw[t] - area->load_mw[t] + area_available_mw(area, t);
    for (int s = 0; s < area->sell_count; s++)
        mw += area->sell[s].mw[t];
    for (int s = 0; s < area->storage_count; s++)
        mw += area->storage[s].discharge_mw;
    return mw;
}

static void count_line(Exports *exports, const LineState *tie, double factor)
{
    if (!line_hold_is_relaxed(tie)) {
        for (int t = 0; t < exports->period_count; t++)
            exports->spare_mw[t] += factor * (factor > 0 ? tie->high_mw[t] : tie->low_mw[t]);
        return;
    }
    exports->longest_hold = (int)larger(exports->longest_hold, tie->limits.hold_periods);
    for (int t = 0; t < exports->period_count; t++)
        exports->export_mw[t] -= factor * tie->flow_mw[t];
    for (const Stretch *s = tie->stretches + 1; s < tie->stretches + tie->stretch_count; s++)
        exports->changes[s->first] += (s->rise_mw + s->fall_mw) * line_change_share(tie);
}

static Exports exports_of(const Board *board, int area)
{
    const AreaState *state = &board->areas[area];
    Exports exports = {board->period_count, .lost_mw = state->schedule->lost_load_mw};
    for (int t = 0; t < board->period_count; t++)
        exports.spare_mw[t] = own_spare_mw(state->area, t);
    for (const LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        if (import_factor(tie, area) != 0)
            count_line(&exports, tie, import_factor(tie, area));
    return exports;
}

/* Until the first change on the way, the export is under every limit that it has met. */
static Ceiling ceiling_between(const Exports *exports, int period, int lowest_period)
{
    Ceiling ceiling = {period, lowest_period, .spare_mw = exports->spare_mw[lowest_period]};
    int way = lowest_period > period ? 1 : -1;
    double met_mw = INFINITY;
    for (int t = period; t != lowest_period; t += way) {
        ceiling.counts_loss[t] = exports->spare_mw[t] < met_mw;
        met_mw = smaller(met_mw, exports->spare_mw[t]);
        ceiling.freed_mw[t + (way > 0)] = met_mw - ceiling.spare_mw;
    }
    ceiling.counts_loss[lowest_period] = true;
    return ceiling;
}

static double beyond_mw(const Exports *exports, const Ceiling *ceiling)
{
    double mw = exports->export_mw[ceiling->period] - ceiling->spare_mw;
    for (int t = 0; t < exports->period_count; t++)
        mw -= ceiling->freed_mw[t] * exports->changes[t] +
              ceiling->counts_loss[t] * exports->lost_mw[t];
    return mw;
}

/* Of the period's ceilings that look one `way` in time: the lowest period of the one that is passed
 * by most, and by more than `least_mw`. With none, the period itself. */
static int most_passed(const Exports *exports, int period, int way, double least_mw)
{
    int found = period;
    double met_mw = exports->spare_mw[period];
    for (int t = period + way;
         t >= 0 && t < exports->period_count && abs(t - period) <= exports->longest_hold;
         t += way) {
        if (exports->spare_mw[t] >= met_mw)
            continue;
        met_mw = exports->spare_mw[t];
        if (exports->export_mw[period] - met_mw <= least_mw)
            continue;
        Ceiling ceiling = ceiling_between(exports, period, t);
        double mw = beyond_mw(exports, &ceiling);
        found = mw > least_mw ? t : found;
        least_mw = larger(least_mw, mw);
    }
    return found;
}

static bool has_ceiling(const AreaState *state, int period, int lowest_period)
{
    for (const Ceiling *c = state->ceilings; c != NULL; c = c->next)
        if (c->period == period && c->lowest_period == lowest_period)
            return true;
    return false;
}

static bool add_passed(Board *board, int area)
{
    AreaState *state = &board->areas[area];
    const Ceiling *before = state->ceilings;
    Exports exports = exports_of(board, area);
    for (int t = 0; t < board->period_count; t++) {
        double price = larger(state->goods[GOOD_ENERGY].own_price[t], board->typical_price);
        for (int way = -1; way <= 1; way += 2) {
            int lowest = most_passed(&exports, t, way, STAKE_MIN * board->turnover / price);
            if (lowest == t || has_ceiling(state, t, lowest))
                continue;
            Ceiling ceiling = ceiling_between(&exports, t, lowest);
            ceiling.next = state->ceilings;
            state->ceilings = arena_copy(state->arena, &ceiling, 1, sizeof ceiling);
        }
    }
    return state->ceilings != before;
}

bool board_add_passed_ceilings(Board *board)
{
    bool added = false;
    for (int a = 0; a < board->market->area_count; a++)
        added |= add_passed(board, a);
    return added;
}

static void levy(Levies *levies, const Board *board, int area, const Ceiling *ceiling)
{
    double price = larger(ceiling->price, 0);
    levies->constant -= price * ceiling->spare_mw;
    for (int t = 0; t < board->period_count; t++)
        levies->on_lost_load[area][t] -= price * ceiling->counts_loss[t];
    for (int l = 0; l < board->market->line_count; l++) {
        double factor = import_factor(&board->lines[l], area);
        if (factor == 0 || !line_hold_is_relaxed(&board->lines[l]))
            continue;
        levies->on_flow[l][ceiling->period] -= price * factor;
        for (int t = 0; t < board->period_count; t++)
            levies->on_change[l][t] -= price * ceiling->freed_mw[t];
    }
}

const Levies *board_levies(Arena *arena, const Board *board)
{
    const Market *market = board->market;
    Levies *levies = ARENA_ARRAY(arena, Levies, 1);
    *levies = (Levies){.on_flow = new_series_list(arena, market, market->line_count),
                       .on_change = new_series_list(arena, market, market->line_count),
                       .on_lost_load = new_series_list(arena, market, market->area_count)};
    for (int a = 0; a < market->area_count; a++)
        for (const Ceiling *c = board->areas[a].ceilings; c != NULL; c = c->next)
            levy(levies, board, a, c);
    return levies;
}
