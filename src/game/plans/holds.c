/* When held lines change. Each in turn takes its cheapest schedule against the supplies of its
 * areas and corridors, as the lines before it have left them. So lines that share an area or fill a
 * corridor make up for each other's steps.
 *
 * Against a supply that ends sharply, no line could be the first to move. So supplies begin soft
 * and harden from pass to pass, while their posted prices rise where the lines still take too much:
 * the method of multipliers. */
#include <math.h>
#include <string.h>

#include "game/closing.h"
#include "game/plans.h"
#include "supply.h"

/* The soft passes, and the give of the first and the last against the board's scale. */
typedef struct {
    int count;
    double first_give, last_give;
} Passes;

/* Lines that choose again begin harder, or they would lose the fit that they have. */
static const Passes FIRST_CHOICE = {12, 0.4, 0.002}, LATER_CHOICE = {6, 0.02, 0.001};

/* Levels this near, against a line's ramp and its size, will do: the closing finds the exact ones.
 */
static const double RAMP_SPACING = 0.1, SIZE_SPACING = 0.02;

typedef enum { ENERGY, CERTIFICATES_SENT, CERTIFICATES_RECEIVED, AREA_SUPPLIES } AreaSupply;

/* Series of supplies, each made when a line first needs it: each area's, then the corridors'. */
typedef struct {
    Arena *arena;
    const Board *board;
    int count;
    Supply **series;
} Supplies;

/* What a MW of a line's flow takes of a series of supplies. */
typedef struct {
    Supply *supplies;
    double factor;
} Draw;

/* A line that chooses. */
typedef struct {
    const Board *board;
    LineState *tie;
    int draw_count;
    Draw *draws;
    double *flow_mw; /* as last chosen */
} Holder;

static Supply *of_area(const Supplies *all, int area, AreaSupply which)
{
    static Supply *(*const MAKERS[AREA_SUPPLIES])(Arena *, const Board *, const AreaState *) = {
        energy_supplies, sent_certificate_supplies, received_certificate_supplies};
    Supply **series = &all->series[area * AREA_SUPPLIES + which];
    if (*series == NULL)
        *series = MAKERS[which](all->arena, all->board, &all->board->areas[area]);
    return *series;
}

static Supply *of_corridor(const Supplies *all, int corridor)
{
    Supply **series = &all->series[all->board->market->area_count * AREA_SUPPLIES + corridor];
    if (*series == NULL)
        *series = corridor_supplies(all->arena, all->board, corridor);
    return *series;
}

static Holder holder_new(const Supplies *all, LineState *tie)
{
    const Line *line = tie->line;
    Draw *draws = ARENA_ARRAY(all->arena, Draw, LINE_ENDS + tie->effect_count), *next = draws;
    *next++ = (Draw){of_area(all, line->from, ENERGY), 1};
    *next++ = (Draw){of_area(all, line->to, ENERGY), line->loss - 1};
    *next++ = (Draw){of_area(all, line->from, CERTIFICATES_SENT), 1};
    *next++ = (Draw){of_area(all, line->to, CERTIFICATES_RECEIVED), 1 - line->loss};
    for (const Effect *e = tie->effects + LINE_ENDS; e < tie->effects + tie->effect_count; e++)
        *next++ = (Draw){of_corridor(all, (int)(e->good - all->board->corridors)), -e->factor};
    return (Holder){
        all->board, tie, (int)(next - draws), draws,
        arena_copy(all->arena, tie->flow_mw, all->board->period_count, sizeof *tie->flow_mw)};
}

static void level_costs(const void *context, int t, const double *levels_mw, int count,
                        double *costs)
{
    const Holder *holder = context;
    double gain = line_spot_gain(holder->board, holder->tie, t), flow_mw = holder->flow_mw[t];
    for (int i = 0; i < count; i++)
        costs[i] = -gain * (levels_mw[i] - flow_mw);
    for (const Draw *draw = holder->draws; draw < holder->draws + holder->draw_count; draw++)
        supply_add_costs(&draw->supplies[t], draw->factor, flow_mw, levels_mw, count, costs);
}

static void choose_hold(const Holder *holder)
{
    const LineState *tie = holder->tie;
    int periods = holder->board->period_count;
    LineWish wish = {holder->flow_mw, .costs = level_costs, .context = holder,
                     .spacing_mw = smaller(RAMP_SPACING * tie->limits.ramp_mw,
                                           SIZE_SPACING * tie->asset->size_mw)};
    LineSchedule cheapest;
    if (isinf(line_nearest_schedule(tie->asset->line_model, &wish, &cheapest)))
        return;
    for (const Draw *draw = holder->draws; draw < holder->draws + holder->draw_count; draw++)
        for (int t = 0; t < periods; t++)
            draw->supplies[t].taken_mw += draw->factor * (cheapest.flow_mw[t] - holder->flow_mw[t]);
    memcpy(holder->flow_mw, cheapest.flow_mw, periods * sizeof *holder->flow_mw);
}

static void pass(const Supplies *all, const Holder *holders, int count, double give)
{
    Scale scale = board_scale(all->board);
    int periods = all->board->period_count;
    for (Supply **series = all->series; series < all->series + all->count; series++)
        for (int t = 0; *series != NULL && t < periods; t++)
            supply_soften(&(*series)[t], give * scale.mw / scale.price);
    for (int i = count - 1; i >= 0; i--)
        choose_hold(&holders[i]);
    for (Supply **series = all->series; series < all->series + all->count; series++)
        for (int t = 0; *series != NULL && t < periods; t++)
            supply_post(&(*series)[t]);
}

bool board_choose_holds(Board *board, const bool *again)
{
    const Market *market = board->market;
    Arena *arena = arena_new();
    int series_count = market->area_count * AREA_SUPPLIES + market->corridor_count;
    Supplies supplies = {arena, board, series_count, ARENA_ARRAY(arena, Supply *, series_count)};
    Holder *holders = ARENA_ARRAY(arena, Holder, market->line_count);
    int count = 0;
    for (LineState *tie = board->lines; tie < board->lines + market->line_count; tie++) {
        bool is_asked = again != NULL && (again[tie->line->from] || again[tie->line->to]);
        if (tie->asset != NULL && (is_asked || line_hold_is_relaxed(tie)))
            holders[count++] = holder_new(&supplies, tie);
    }
    Passes soft = again != NULL ? LATER_CHOICE : FIRST_CHOICE;
    for (int done = 0; count > 1 && done < soft.count; done++)
        pass(&supplies, holders, count,
             soft.first_give * pow(soft.last_give / soft.first_give, done / (soft.count - 1.0)));
    pass(&supplies, holders, count, 0);
    for (int i = 0; i < count; i++)
        line_hold_like(board, holders[i].tie, holders[i].flow_mw);
    lines_tally(board);
    arena_free(arena);
    return count > 0;
}
