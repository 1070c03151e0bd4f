/* The first try searches each area's model, which is quick and does well where units are many. Most
 * later ones decide units by size, which sees what the models leave out. */
#include "tries.h"

#include <math.h>

#include "game/closing.h"
#include "game/rounds.h"
#include "mend.h"
#include "polish.h"

enum { MODEL_EVERY = 3 };
/* Tries lean to more or fewer units: one is on if more than a share in this range of its mix is. */
static const Range ON_ABOVE = {0.15, 0.7};
/* The first try hopes for this much; a model that has proved wrong is corrected by its cushions. */
static const Hopes FIRST_HOPES = {.neighbours = 0.7, .lasting = 1};
/* Later tries draw their hopes: of neighbours from this range, of lasting from 0 to 1. */
static const Range NEIGHBOURS = {0.5, 2};
/* Later tries keep a share of the best plans, drawn from this range; below 0 they start afresh. */
static const Range KEPT = {-0.3, 0.7};

Lane lane_begin(Board *board, uint64_t seed)
{
    rounds_note_opening(board);
    return (Lane){.board = board,
                  .mix = position_save(board),
                  .chooser = {shortlists_new(board), {seed}, 1, FIRST_HOPES},
                  .relaxed_cost = INFINITY};
}

void lane_end(Lane *lane)
{
    position_free(lane->mix);
}

Outcome try_plans(Lane *lane, const Standing *standing)
{
    Trial trial = trial_begin(lane, standing);
    trial_settle(&trial);
    if (polish_cheapest(&trial))
        mend_cheapest(&trial);
    else
        mend_last(&trial);
    return trial_end(&trial);
}

/* Multiples of the golden ratio spread evenly, however many there are. */
static double lean_of_try(int number)
{
    return ON_ABOVE.low + fmod(number * 0.6180339887 + 0.2, 1) * (ON_ABOVE.high - ON_ABOVE.low);
}

/* Goes back to the mix, but keeps a share of the `best` plans, drawn at random. */
static void cross(Lane *lane, const Position *best, double kept)
{
    Board *board = lane->board;
    Rng *rng = &lane->chooser.rng;
    position_restore(board, lane->mix);
    for (int a = 0; best != NULL && a < board->market->area_count; a++)
        for (int k = 0; k < board->areas[a].kind_count; k++)
            if (rng_unit(rng) < kept)
                position_restore_kind(board, best, a, k);
    for (int l = 0; best != NULL && l < board->market->line_count; l++)
        if (board->lines[l].asset == NULL || rng_unit(rng) < kept)
            position_restore_line(board, best, l);
}

Outcome try_again(Lane *lane, const Standing *standing, int number)
{
    Board *board = lane->board;
    Chooser *chooser = &lane->chooser;
    solving_report(board->solving, "commitment", board->round,
                   standing_gap(standing, standing->best));
    chooser->hopes.neighbours = rng_between(&chooser->rng, NEIGHBOURS.low, NEIGHBOURS.high);
    chooser->hopes.lasting = rng_unit(&chooser->rng);
    cross(lane, standing->best.position, rng_between(&chooser->rng, KEPT.low, KEPT.high));
    board_close(board, CLOSE_ROUGHLY);
    if (rng_unit(&chooser->rng) < 0.5 && board_choose_holds(board, NULL))
        board_close(board, CLOSE_ROUGHLY);
    if (number % MODEL_EVERY == 0)
        board_choose_by_model(board, chooser, false);
    else
        board_decide_by_size(board, lean_of_try(number));
    return try_plans(lane, standing);
}
