/* Each try makes the mixed plans whole, and the cheapest outcome is kept. The first searches each
 * area's model, which is quick and does well where units are many. Most later ones decide units by
 * size, which sees what the models leave out. Work is counted, never timed. */
#include "search.h"

#include <math.h>

#include "game/closing.h"
#include "game/rounds.h"
#include "mend.h"
#include "polish.h"

/* The proven gap at which the search ends, unless another is asked for. */
static const double DEFAULT_GAP = 1.8e-4;
/* Unless another is asked for, the gap that needs no more proof. It is the wider, as a better plan
 * saves money and a better bound does not. */
static const double PROVEN_GAP = 6.5e-4;
/* Tries grow with the square of the default gaps that are left, as both the chance of a
 * saving and its size do. They also grow with the root of the unit count, as the gap of a few large
 * units is mostly not the plans' fault. They end sooner once they stop helping. */
static const double TRIES_A_GAP = 0.05;
enum { MODEL_EVERY = 3, FRUITLESS_TRIES_MAX = 10, REPEATS_MAX = 3 };
static const double FRUITFUL = 0.03; /* of the gap */
/* The closings' work that a search may take, at an effort of 1. The more areas, the less: their
 * errors average out from one try to the next, and a swap mends only one. */
static const double AREA_WORK = 1.05e8;
static const int AREAS_MIN = 2;
/* Tries lean to more or fewer units: one is on if more than a share in this range of its mix is. */
static const Range ON_ABOVE = {0.15, 0.7};
/* The first try hopes for this much; a model that has proved wrong is corrected by its cushions. */
static const Hopes FIRST_HOPES = {.neighbours = 0.7, .lasting = 1};
/* Later tries draw their hopes: of neighbours from this range, of lasting from 0 to 1. */
static const Range NEIGHBOURS = {0.5, 2};
/* Later tries keep a share of the best plans, drawn from this range; below 0 they start afresh. */
static const Range KEPT = {-0.3, 0.7};
/* More levels of effort: for a gap that was asked for, and for a search that was cut short. */
enum { LEVELS_ASKED = 4, LEVELS_CUT_SHORT = 2 };
enum { LAST_ROUNDS_MAX = 300 };

/* Tries the board's plans, and keeps the outcome if it is the best. Returns its cost. */
static double search_try(Search *search)
{
    Trial trial = trial_begin(search);
    /* A large market usually keeps its first plans, so the game is played on those at once. */
    if (search->best.position == NULL)
        trial_play_and_settle(&trial);
    else
        trial_settle(&trial);
    if (polish_cheapest(&trial))
        mend_cheapest(&trial);
    else
        mend_last(&trial);
    search->try_count++;
    Outcome found = trial_end(&trial);
    search->best = outcome_better_of(search->best, found);
    return found.cost;
}

/* Multiples of the golden ratio spread evenly, however many there are. */
static double lean_of_try(int number)
{
    return ON_ABOVE.low + fmod(number * 0.6180339887 + 0.2, 1) * (ON_ABOVE.high - ON_ABOVE.low);
}

/* Goes back to the mix, but keeps a share of the best plans, drawn at random. */
static void cross(Search *search, const Position *mix, double kept)
{
    Board *board = search->board;
    Rng *rng = &search->chooser.rng;
    const Position *best = search->best.position;
    position_restore(board, mix);
    for (int a = 0; best != NULL && a < board->market->area_count; a++)
        for (int k = 0; k < board->areas[a].kind_count; k++)
            if (rng_unit(rng) < kept)
                position_restore_kind(board, best, a, k);
    for (int l = 0; best != NULL && l < board->market->line_count; l++)
        if (board->lines[l].asset == NULL || rng_unit(rng) < kept)
            position_restore_line(board, best, l);
}

static double try_again(Search *search, const Position *mix)
{
    Board *board = search->board;
    Chooser *chooser = &search->chooser;
    solving_report(board->solving, "commitment", board->round, search_gap(search, search->best));
    chooser->hopes.neighbours = rng_between(&chooser->rng, NEIGHBOURS.low, NEIGHBOURS.high);
    chooser->hopes.lasting = rng_unit(&chooser->rng);
    cross(search, mix, rng_between(&chooser->rng, KEPT.low, KEPT.high));
    board_close(board, CLOSE_ROUGHLY);
    if (rng_unit(&chooser->rng) < 0.5 && board_choose_holds(board, NULL))
        board_close(board, CLOSE_ROUGHLY);
    if (search->try_count % MODEL_EVERY == 0)
        board_choose_by_model(board, chooser, false);
    else
        board_decide_by_size(board, lean_of_try(search->try_count));
    return search_try(search);
}

/* By the gap to the mix: the proof's bound says only how far that was asked to go. */
static bool has_earned(const Search *search, int tries)
{
    double gaps_left = larger(gap_above(search->best.cost, search->bound) / DEFAULT_GAP - 1, 0);
    return search->insists || tries < TRIES_A_GAP * gaps_left * gaps_left *
                                          sqrt(market_unit_count(search->board->market));
}

static void await_proof(Search *search)
{
    search->proven = larger(search->proven, proving_await(search->proving));
}

static void try_while_it_pays(Search *search, const Position *mix)
{
    for (int tried = 1, fruitless = 0, repeats = 0;
         search_goes_on(search, search->best) && has_earned(search, tried) &&
         fruitless < FRUITLESS_TRIES_MAX && repeats < REPEATS_MAX;
         tried++) {
        double before = search->best.cost, cost = try_again(search, mix);
        if (search->insists)
            await_proof(search);
        bool helped = search->best.cost < before - FRUITFUL * (before - search->bound);
        fruitless = helped ? 0 : fruitless + 1;
        repeats = helped ? 0 : repeats + (fabs(cost - before) <= 1e-8 * fabs(cost));
    }
}

static void await_hull(Search *search)
{
    const Board *board = search->board;
    double cost = hull_prices_await(search->hull);
    /* Units that are kept on for the morning cost more than the hull knows. */
    if (isfinite(cost) && !board->market->rules.look_ahead)
        search->bound = cost;
}

static bool needs_cbc(const Search *search)
{
    double gap = search_gap(search, search->best);
    return solving_has_time(search->board->solving) && gap > search->goal &&
           worth_asking_cbc(search->board, gap, search->chooser.effort);
}

/* With few and large units, prices say too little about plans. Cbc only proposes them: the game
 * still finds the trade and the prices. Returns false if Cbc is needed and may not be asked. */
static bool ask_cbc(Search *search)
{
    Board *board = search->board;
    if (!needs_cbc(search))
        return true;
    /* The proof may spare it; and it runs in a fork, which no thread at work may meet. */
    await_hull(search);
    await_proof(search);
    if (!needs_cbc(search))
        return true;
    if (board->solving->beside_others)
        return false;
    solving_report(board->solving, "commitment", board->round, search_gap(search, search->best));
    position_restore(board, search->best.position);
    if (board_ask_cbc(board, search->chooser.shortlists, search->best.cost, search->chooser.effort,
                      &board->result->lower_bound))
        search_try(search);
    search->proven = larger(search->proven, board->result->lower_bound);
    return true;
}

static void search_level(Search *search, const Position *mix)
{
    try_while_it_pays(search, mix);
    if (search->insists) {
        proving_order(search->proving, search->best.cost, search->work_max);
        await_proof(search);
    }
}

static bool misses_goal(const Search *search)
{
    return search_gap(search, search->best) > search->goal;
}

/* It has twice the effort of the last, and `work` for each unit of that. */
static void search_next_level(Search *search, const Position *mix, double work)
{
    search->chooser.effort *= 2;
    search->work_max = search->board->work + search->chooser.effort * work;
    search_level(search, mix);
}

/* Returns false as ask_cbc does. */
static bool search_as_asked(Search *search, const Position *mix, double work)
{
    for (int level = 0; level < LEVELS_ASKED && misses_goal(search); level++) {
        search_next_level(search, mix, work);
        if (!ask_cbc(search))
            return false;
    }
    return true;
}

/* Cbc is not asked again: at more effort it takes as long as all the tries, and seldom helps. */
static void search_on(Search *search, const Position *mix, double work)
{
    search->goal = PROVEN_GAP;
    search->insists = true;
    for (int level = 0; level < LEVELS_CUT_SHORT && misses_goal(search); level++)
        search_next_level(search, mix, work);
}

/* Whether the work ran out with more than the proof's aim at stake. A market whose work did not
 * even buy swaps is large, and more would make its time outgrow its size. */
static bool was_cut_short(Search *search)
{
    if (search->board->work < search->work_max || !search->has_swapped)
        return false;
    await_hull(search);
    await_proof(search);
    return search_gap(search, search->best) > PROVEN_GAP;
}

/* Returns false as ask_cbc does. */
static bool find_best(Search *search, const Position *mix)
{
    Board *board = search->board;
    double began = board->work, work = AREA_WORK / larger(board->market->area_count, AREAS_MIN);
    solving_report(board->solving, "commitment", board->round, NAN);
    board_choose_by_model(board, &search->chooser, true);
    search->work_max = board->work + work;
    search_try(search);
    /* With no outcome at all, one more try is worth it whatever it costs. */
    if (search->best.position == NULL && solving_has_time(board->solving))
        try_again(search, mix);
    work = larger(work, board->work - began); /* so that a level buys tries at any size */
    /* A search that has no work left need not wait to learn its gap. */
    if (board->work < search->work_max || search->insists)
        await_hull(search);
    if (misses_goal(search))
        search_level(search, mix);
    if (!ask_cbc(search))
        return false;
    if (search->insists)
        return search_as_asked(search, mix, work);
    if (was_cut_short(search))
        search_on(search, mix, work);
    return true;
}

/* The game is played on the best plans from the mix's prices and, if it does not converge, again
 * from the closing's. */
static bool end_on_best(Search *search)
{
    Board *board = search->board;
    position_restore(board, search->best.position);
    bool converged = search->best.played;
    for (int replay = 0; replay < 2 && !converged; replay++) {
        if (replay > 0)
            rounds_note_opening(board);
        rounds_reopen(board, replay == 0);
        rounds_play(board, STAGE_CHOSEN, LAST_ROUNDS_MAX, search_gap(search, search->best));
        rounds_publish(search->arena, board, board->result);
        converged = board->report.converged;
        position_restore(board, search->best.position);
    }
    return isfinite(board_close(board, CLOSE_WHOLE));
}

const char *search_plans(Arena *arena, Board *board, double bound, HullPrices *hull)
{
    double asked = board->solving->gap;
    Search search = {.arena = arena,
                     .board = board,
                     .hull = hull,
                     .proving =
                         proving_new(hull, board->solving, asked > 0 ? asked : PROVEN_GAP, bound),
                     .chooser = {shortlists_new(board), {1}, 1, FIRST_HOPES},
                     .bound = bound,
                     .proven = -INFINITY,
                     .goal = asked > 0 ? asked : DEFAULT_GAP,
                     .insists = asked > 0,
                     .best = NO_OUTCOME};
    rounds_note_opening(board);
    Position *mix = position_save(board);
    bool finished = find_best(&search, mix);
    position_free(mix);
    bool ended = finished && search.best.position != NULL && end_on_best(&search);
    position_free(search.best.position);
    board->result->lower_bound = larger(board->result->lower_bound, proving_end(search.proving));
    if (!finished)
        return "the game needs Cbc, which cannot run beside other threads";
    return ended ? NULL : "the game's outcome could not be closed";
}
