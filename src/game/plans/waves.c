/* Neighbours that chose their plans at once would each count on the other. So areas choose in
 * waves, in which no two are neighbours. */
#include <math.h>
#include <string.h>

#include "game/closing.h"
#include "shortlists.h"

/* From a mix, more waves let more areas make up for the others' rounding, at one closing each. */
enum { WAVES_MAX = 3 };
static const double GUESSING_EFFORT = 0.3;

typedef struct {
    Board *board;
    Chooser *chooser;
    bool *done, *now; /* for each area */
} Waves;

static Waves new_waves(Arena *arena, Board *board, Chooser *chooser)
{
    int count = board->market->area_count;
    return (Waves){board, chooser, ARENA_ARRAY(arena, bool, count),
                   ARENA_ARRAY(arena, bool, count)};
}

/* Returns false once every area with units has had its turn. */
static bool draw_wave(Waves *waves)
{
    const Board *board = waves->board;
    int count = board->market->area_count, first = rng_below(&waves->chooser->rng, count);
    bool any = false;
    memset(waves->now, 0, count * sizeof *waves->now);
    for (int i = 0; i < count; i++) {
        int a = (first + i) % count;
        const AreaAccount *account = board->areas[a].account;
        bool joins = !waves->done[a] && board->areas[a].kind_count > 0;
        for (int k = 0; k < account->inbound_count; k++)
            joins &= !waves->now[board->lines[account->inbound[k]].line->from];
        for (int k = 0; k < account->outbound_count; k++)
            joins &= !waves->now[board->lines[account->outbound[k]].line->to];
        any |= waves->now[a] = joins;
        waves->done[a] |= joins;
    }
    return any;
}

static void call_the_rest(Waves *waves)
{
    for (int a = 0; a < waves->board->market->area_count; a++) {
        waves->now[a] |= !waves->done[a];
        waves->done[a] = true;
    }
}

static double choose(const Waves *waves, bool sheds)
{
    Chooser *chooser = waves->chooser;
    PlanSearch search = {rng_next(&chooser->rng), chooser->effort, chooser->hopes, waves->now,
                         sheds};
    return areas_choose_plans(waves->board, chooser->shortlists, search);
}

void board_choose_by_model(Board *board, Chooser *chooser, bool holds_first)
{
    Arena *arena = arena_new();
    Waves waves = new_waves(arena, board, chooser);
    bool changed = holds_first && board_choose_holds(board, NULL);
    for (int number = 1; draw_wave(&waves); number++, changed = true) {
        if (changed)
            board_close(board, CLOSE_ROUGHLY);
        if (number == WAVES_MAX)
            call_the_rest(&waves);
        choose(&waves, false);
    }
    if (!holds_first && isfinite(board_close(board, CLOSE_ROUGHLY)))
        board_choose_holds(board, NULL);
    arena_free(arena);
}

/* A guess hopes for nothing, as no closing checks it. */
void board_guess_plans(Board *board)
{
    Chooser chooser = {.shortlists = shortlists_new(board), .effort = GUESSING_EFFORT};
    Waves waves = new_waves(board->arena, board, &chooser);
    call_the_rest(&waves);
    choose(&waves, false);
}

double board_improve_plans(Board *board, Chooser *chooser, const bool *areas, bool sheds,
                           double wanted)
{
    Arena *arena = arena_new();
    Waves waves = new_waves(arena, board, chooser);
    for (int a = 0; a < board->market->area_count; a++)
        waves.done[a] = !areas[a];
    double saving = 0;
    while (saving <= wanted && draw_wave(&waves))
        saving += choose(&waves, sheds);
    arena_free(arena);
    return saving;
}
