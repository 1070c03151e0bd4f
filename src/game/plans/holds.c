/* When held lines change. Each in turn takes its cheapest schedule against the supplies of its
 * areas and corridors, as the lines before it have left them. So lines that share an area or fill a
 * corridor make up for each other's steps. */
#include <math.h>
#include <string.h>

#include "game/plans.h"
#include "supply.h"

/* In each pass, prices may shift this many times as far as in the one before. */
static const double SHIFT_GROWTH = 3;

typedef struct {
    int count;
    double shift_max; /* in the last */
} Passes;

/* A first choice starts gently, as against steep prices no line could be the first to move. Lines
 * that choose again would so lose the fit that they have, and must see what lost load costs. */
static Passes passes_for(const Board *board, bool chosen_before)
{
    return chosen_before ? (Passes){2, board->market->rules.lost_load_price}
                         : (Passes){4, 3 * board->typical_price};
}

/* A line that chooses. */
typedef struct {
    const Board *board;
    LineState *tie;
    Supply **supplies; /* for each of its effects, a series */
    double *flow_mw;   /* as last chosen */
} Holder;

/* Series of supplies, each made when a line first needs it. */
typedef struct {
    Arena *arena;
    const Board *board;
    Supply **of_areas, **of_corridors;
} Supplies;

static Supply *supplies_of(const Supplies *all, const LineState *tie, int effect)
{
    const Board *board = all->board;
    if (effect < LINE_ENDS) {
        int area = effect == 0 ? tie->line->from : tie->line->to;
        if (all->of_areas[area] == NULL)
            all->of_areas[area] = area_supplies(all->arena, board, &board->areas[area]);
        return all->of_areas[area];
    }
    int corridor = (int)(tie->effects[effect].good - board->corridors);
    if (all->of_corridors[corridor] == NULL)
        all->of_corridors[corridor] = corridor_supplies(all->arena, board, corridor);
    return all->of_corridors[corridor];
}

static Holder holder_new(const Supplies *all, LineState *tie)
{
    Holder holder = {
        all->board, tie, ARENA_ARRAY(all->arena, Supply *, tie->effect_count),
        arena_copy(all->arena, tie->flow_mw, all->board->period_count, sizeof *tie->flow_mw)};
    for (int e = 0; e < tie->effect_count; e++)
        holder.supplies[e] = supplies_of(all, tie, e);
    return holder;
}

static void level_costs(const void *context, int t, const double *levels_mw, int count,
                        double *costs)
{
    const Holder *holder = context;
    const LineState *tie = holder->tie;
    double gain = line_spot_gain(holder->board, tie, t), flow_mw = holder->flow_mw[t];
    for (int i = 0; i < count; i++)
        costs[i] = -gain * (levels_mw[i] - flow_mw);
    for (int e = 0; e < tie->effect_count; e++)
        supply_add_costs(&holder->supplies[e][t], -tie->effects[e].factor, flow_mw, levels_mw,
                         count, costs);
}

static void choose_hold(const Holder *holder, double shift_max)
{
    const LineState *tie = holder->tie;
    int periods = holder->board->period_count;
    for (int e = 0; e < tie->effect_count; e++)
        for (int t = 0; t < periods; t++)
            supply_limit(&holder->supplies[e][t], shift_max);
    LineWish wish = {holder->flow_mw, .costs = level_costs, .context = holder};
    LineSchedule cheapest;
    if (isinf(line_nearest_schedule(tie->asset->line_model, &wish, &cheapest)))
        return;
    for (int e = 0; e < tie->effect_count; e++)
        for (int t = 0; t < periods; t++)
            holder->supplies[e][t].taken_mw -=
                tie->effects[e].factor * (cheapest.flow_mw[t] - holder->flow_mw[t]);
    memcpy(holder->flow_mw, cheapest.flow_mw, periods * sizeof *holder->flow_mw);
}

bool board_choose_holds(Board *board, const bool *again)
{
    const Market *market = board->market;
    Arena *arena = arena_new();
    Supplies supplies = {arena, board, ARENA_ARRAY(arena, Supply *, market->area_count),
                         ARENA_ARRAY(arena, Supply *, market->corridor_count)};
    Holder *holders = ARENA_ARRAY(arena, Holder, market->line_count);
    int count = 0;
    for (LineState *tie = board->lines; tie < board->lines + market->line_count; tie++) {
        bool is_asked = again != NULL && (again[tie->line->from] || again[tie->line->to]);
        if (tie->asset != NULL && (is_asked || line_hold_is_relaxed(tie)))
            holders[count++] = holder_new(&supplies, tie);
    }
    Passes passes = passes_for(board, again != NULL);
    for (int left = count > 1 ? passes.count - 1 : 0; left >= 0; left--)
        for (int i = count - 1; i >= 0; i--)
            choose_hold(&holders[i], passes.shift_max / pow(SHIFT_GROWTH, left));
    for (int i = 0; i < count; i++)
        line_hold_like(board, holders[i].tie, holders[i].flow_mw);
    lines_tally(board);
    arena_free(arena);
    return count > 0;
}
