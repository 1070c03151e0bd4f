#include "retime.h"

#include <math.h>

#include "game/closing.h"

/* Against the gap: the promise that is worth a closing, and the saving that is worth more. */
static const double PROMISE_MIN = 0.1, FRUITFUL = 0.02;
enum { FRUITLESS_SHIFTS_MAX = 12 };

/* Against the gap: holds seldom add less. */
static const double HOLDS_COST_MIN = 0.25;
enum { RETIMED_MAX = 3 };

typedef struct {
    Position *position;
    double cost;
    double distance_mw; /* to the nearest that was retimed */
} Contender;

struct Contenders {
    Arena *arena;
    Contender *at;
    int count, room;
};

int longest_hold(const Board *board)
{
    int longest = 1;
    for (const LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        longest = (int)larger(longest, tie->limits.hold_periods);
    return longest;
}

void relax_holds(Board *board, const Position *position)
{
    position_restore(board, position);
    for (LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        if (tie->asset != NULL)
            line_relax_hold(board, tie);
}

/* The board stands on the trial's cheapest outcome, just closed. */
static void shift_holds(Trial *trial)
{
    const Outcome *base = &trial->cheapest;
    Shifts *shifts = shifts_new(trial->board);
    shifts_keep(shifts);
    for (int fruitless = 0; fruitless < FRUITLESS_SHIFTS_MAX &&
                            lane_falls_short(trial->lane, trial->standing, trial->best);) {
        double before = base->cost, gap = before - trial->standing->bound;
        position_restore(trial->board, base->position);
        if (!shifts_make(shifts, PROMISE_MIN * larger(gap, 0)))
            break;
        trial_settle_change(trial);
        if (base->cost < before)
            shifts_keep(shifts);
        fruitless = base->cost < before - FRUITFUL * fabs(gap) ? 0 : fruitless + 1;
    }
    shifts_free(shifts);
}

void retime(Trial *trial, const Position *position)
{
    Trial held = trial_begin(trial->lane, trial->standing);
    relax_holds(trial->board, position);
    board_close(trial->board, CLOSE_ROUGHLY);
    board_choose_holds(trial->board, NULL);
    if (trial_settle(&held))
        shift_holds(&held);
    trial_take_over(trial, &held);
}

Contenders *contenders_new(void)
{
    Arena *arena = arena_new();
    return arena_copy(arena, &(Contenders){.arena = arena}, 1, sizeof(Contenders));
}

void contenders_free(Contenders *contenders)
{
    for (int i = 0; i < contenders->count; i++)
        position_free(contenders->at[i].position);
    arena_free(contenders->arena);
}

void contenders_add(Contenders *contenders, const Board *board, double cost)
{
    ARENA_RESERVE(contenders->arena, contenders->at, contenders->room, contenders->count + 1);
    contenders->at[contenders->count++] =
        (Contender){position_save(board), cost, board->size_mw * board->period_count};
}

/* Plans that are much alike meet the same trouble with holds. NULL if none is below `cost`. */
static const Contender *most_promising(const Contenders *contenders, double cost)
{
    const Contender *best = NULL;
    double most = 0;
    for (const Contender *c = contenders->at; c < contenders->at + contenders->count; c++) {
        double promise = c->distance_mw * (cost - c->cost);
        best = promise > most ? c : best;
        most = larger(most, promise);
    }
    return best;
}

void contenders_retime(Contenders *contenders, Trial *trial, const Outcome *rival)
{
    const Contender *next = most_promising(contenders, rival->cost);
    for (int done = 0; next != NULL && done < RETIMED_MAX; done++) {
        retime(trial, next->position);
        for (Contender *c = contenders->at; c < contenders->at + contenders->count; c++)
            c->distance_mw = smaller(
                c->distance_mw, position_distance_mw(trial->board, c->position, next->position));
        double holds_cost = HOLDS_COST_MIN * (rival->cost - trial->standing->bound);
        next = trial_goes_on(trial, trial->best)
                   ? most_promising(contenders, rival->cost - holds_cost)
                   : NULL;
    }
}
