#include "game/plans.h"

#include <string.h>

#include "base/numbers.h"
#include "game/moves.h"

/* Cbc's time grows steeply with the programme, so the larger that is, the more must be at stake.
 * Sizes are in unit-periods; an area weighs about three units, and a line two. */
static const int SIZE_MAX_FOR_CBC = 4000;
static const double SMALL_SIZE = 800;
static const double SMALL_GAP = 2e-3;
enum { AREA_UNITS = 3, LINE_UNITS = 2 };
/* A choice is in doubt if the unit would choose otherwise with prices off by such a share. */
static const double PRICE_DOUBTS[] = {0, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 3};
enum { LEVELS = COUNT_OF(PRICE_DOUBTS) };

typedef struct {
    const UnitKind *kind;
    int area;
    double price[PERIODS_MAX];
    bool mixed_to[2][PERIODS_MAX]; /* some group of the mix is off, or on */
} Note;

struct CloseCalls {
    const Board *board;
    int note_count, unit_count, size;
    Note *notes;
};

CloseCalls *close_calls_note(Arena *arena, const Board *board)
{
    CloseCalls *close_calls = ARENA_ARRAY(arena, CloseCalls, 1);
    close_calls->board = board;
    for (int a = 0; a < board->market->area_count; a++)
        close_calls->unit_count += board->market->areas[a].unit_count;
    close_calls->size =
        board->period_count * (close_calls->unit_count + AREA_UNITS * board->market->area_count +
                               LINE_UNITS * board->market->line_count);
    if (close_calls->size > SIZE_MAX_FOR_CBC)
        return NULL;
    close_calls->notes = ARENA_ARRAY(arena, Note, close_calls->unit_count);
    for (int a = 0; a < board->market->area_count; a++) {
        const AreaState *state = &board->areas[a];
        for (int f = 0; f < state->alike_count; f++) {
            Note *note = &close_calls->notes[close_calls->note_count++];
            note->kind = state->kinds[f].kind;
            note->area = a;
            alike_prices(state, &state->kinds[f], note->price);
            for (const UnitGroup *group = state->kinds[f].groups; group != NULL;
                 group = group->next)
                for (int t = 0; t < board->period_count; t++)
                    note->mixed_to[group->on[t]][t] = true;
        }
    }
    return close_calls;
}

bool close_calls_worth_a_search(const CloseCalls *close_calls, double gap)
{
    return close_calls != NULL && gap > SMALL_GAP * larger(1, close_calls->size / SMALL_SIZE);
}

/* For each state and period, the least level of doubt at which the kind would be in that state. */
static void rank_states(const Note *note, double typical_price, int level_of[2][PERIODS_MAX])
{
    int periods = note->kind->period_count;
    for (int t = 0; t < periods; t++)
        for (int state = 0; state < 2; state++)
            level_of[state][t] = note->mixed_to[state][t] ? 0 : LEVELS;
    PriceTaker taker = {.kind = note->kind};
    for (int trial = 0; note->kind->has_choice && trial < 2 * LEVELS; trial++) {
        int level = trial / 2;
        double shift = (trial % 2 ? 1 : -1) * PRICE_DOUBTS[level] * typical_price;
        for (int t = 0; t < periods; t++)
            taker.price[t] = note->price[t] + shift;
        price_taker_look(&taker);
        bool on[PERIODS_MAX];
        unit_best_plan(note->kind, &taker.outlook, on);
        for (int t = 0; t < periods; t++)
            level_of[on[t]][t] = level < level_of[on[t]][t] ? level : level_of[on[t]][t];
    }
}

/* Fills a level for each unit and period. A switch may always move by an hour. */
static void rank_choices(const CloseCalls *close_calls, const Result *result, int *levels)
{
    int periods = close_calls->board->period_count, hour = periods / 24;
    for (const Note *note = close_calls->notes; note < close_calls->notes + close_calls->note_count;
         note++) {
        int level_of[2][PERIODS_MAX];
        rank_states(note, close_calls->board->typical_price, level_of);
        for (int u = 0; u < note->kind->count; u++) {
            const bool *on = result->areas[note->area].units[note->kind->first_unit + u].on;
            for (int t = 0; t < periods; t++) {
                bool near_switch = (t >= hour && on[t - hour] != on[t]) ||
                                   (t + hour < periods && on[t + hour] != on[t]);
                *levels++ = !note->kind->has_choice ? LEVELS + 1
                            : near_switch           ? 0
                                                    : level_of[!on[t]][t];
            }
        }
    }
}

static int count_line_choices(const Board *board)
{
    int count = 0;
    for (int l = 0; l < board->market->line_count; l++)
        count += board->lines[l].limits.hold_periods > 1 ? board->period_count : 0;
    return count;
}

bool close_calls_open(Arena *arena, const CloseCalls *close_calls, const Result *result,
                      int choice_count, Neighbourhood *neighbourhood)
{
    int size = close_calls->unit_count * close_calls->board->period_count;
    int *levels = ARENA_ARRAY(arena, int, size);
    rank_choices(close_calls, result, levels);
    int counts[LEVELS + 2] = {0};
    for (int i = 0; i < size; i++)
        counts[levels[i]]++;
    int line_choices = count_line_choices(close_calls->board);
    neighbourhood->lines_open = 2 * line_choices <= choice_count;
    int opened = counts[0] + (neighbourhood->lines_open ? line_choices : 0);
    int top = 0;
    while (top < LEVELS && opened + counts[top + 1] <= choice_count)
        opened += counts[++top];
    neighbourhood->units_open = ARENA_ARRAY(arena, bool, size);
    for (int i = 0; i < size; i++)
        neighbourhood->units_open[i] = levels[i] <= top;
    return top == LEVELS && neighbourhood->lines_open;
}
