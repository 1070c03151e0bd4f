/* Cbc reconsiders the on/off choices on which the shortlists differ from the best plans so far. */
#include <math.h>

#include "central/neighbourhood.h"
#include "shortlists.h"

/* Cbc's time grows steeply with the programme, so the larger that is, the more must be at stake.
 * Sizes are in unit-periods, at an effort of 1; an area weighs about three units, and a line two.
 */
static const double SIZE_MAX_FOR_CBC = 4000, SMALL_SIZE = 800;
static const double SMALL_GAP = 4e-3;
enum { AREA_UNITS = 3, LINE_UNITS = 2 };
/* More open choices hold cheaper plans, which Cbc's bounded search is less likely to find. */
static const double CHOICES = 400;
static const double CBC_GAP = 2e-4;

bool worth_asking_cbc(const Board *board, double gap, double effort)
{
    const Market *market = board->market;
    double size =
        market->period_count * (market_unit_count(market) + AREA_UNITS * market->area_count +
                                LINE_UNITS * market->line_count);
    return size <= SIZE_MAX_FOR_CBC * sqrt(effort) &&
           gap * effort * effort > SMALL_GAP * larger(1, size / SMALL_SIZE);
}

/* Opens where the plan differs from each unit's, or everything if there is no plan. Returns how
 * many choices that adds. */
static int open_kind(const Asset *kind, const UnitResult *units, const bool *plan, bool *open)
{
    int count = 0;
    for (int u = kind->first_unit; kind->has_choice && u < kind->first_unit + kind->count; u++) {
        for (int t = 0; t < kind->period_count; t++) {
            bool opens = (plan == NULL || plan[t] != units[u].on[t]) &&
                         (kind->forced == NULL || kind->forced[t] < 0);
            count += opens && !open[u * kind->period_count + t];
            open[u * kind->period_count + t] |= opens;
        }
    }
    return count;
}

/* Each area opens its next plan in turn; with no `shortlists`, its next kind. */
static void open_units(const Board *board, const Shortlists *shortlists, const Result *best,
                       int room, bool *open)
{
    bool any = true;
    for (int turn = 0; any && room > 0; turn++) {
        bool *area_open = open;
        any = false;
        for (int a = 0; a < board->market->area_count; a++) {
            const AreaState *state = &board->areas[a];
            const Shortlist *list = shortlists != NULL ? &shortlists->areas[a] : NULL;
            if (turn < (list != NULL ? list->count : state->kind_count)) {
                room -= open_kind(&state->assets[list != NULL ? list->plans[turn].kind : turn],
                                  best->areas[a].units,
                                  list != NULL ? list->plans[turn].plan : NULL, area_open);
                any = true;
            }
            area_open += (size_t)state->area->unit_count * board->period_count;
        }
    }
}

static const Result *plans_and_flows(Arena *arena, const Board *board, double cost)
{
    Result *result = result_with_contracts(arena, board->market, board->result);
    result->cost = cost;
    board_write_units(board, result);
    for (int l = 0; l < board->market->line_count; l++)
        result->lines[l].flow_mw = board->lines[l].flow_mw;
    return result;
}

bool board_ask_cbc(Board *board, const Shortlists *shortlists, double cost, double effort,
                   double *lower_bound)
{
    const Market *market = board->market;
    Arena *arena = arena_new();
    const Result *best = plans_and_flows(arena, board, cost);
    int room = (int)(CHOICES * sqrt(effort)), line_choices = 0,
        unit_choices = market_unit_count(market) * market->period_count;
    for (int l = 0; l < market->line_count; l++)
        line_choices += board->lines[l].asset != NULL ? market->period_count : 0;
    Neighbourhood neighbourhood = {ARENA_ARRAY(arena, bool, unit_choices), 2 * line_choices <= room,
                                   CBC_GAP, board->solving->deadline_s};
    room -= neighbourhood.lines_open ? line_choices : 0;
    bool all_units = unit_choices <= room;
    open_units(board, all_units ? NULL : shortlists, best, room, neighbourhood.units_open);
    Result *found = result_new(arena, market);
    double bound = -INFINITY;
    bool better = central_search_near(market, best, &neighbourhood, found, &bound);
    if (better)
        board_adopt(board, found);
    if (all_units && neighbourhood.lines_open && !market->rules.look_ahead)
        *lower_bound = larger(*lower_bound, bound);
    arena_free(arena);
    return better;
}
