/* A try makes the mixed plans whole, plays them out, and refines them while that pays; the cheapest
 * outcome is kept. The first try searches each area's model, which is quick and does well where
 * units are many. Most later ones decide units by size, which sees what the models leave out. Work
 * is counted, never timed. */
#include "search.h"

#include <math.h>
#include <string.h>

#include "game/closing.h"
#include "game/plans.h"
#include "game/rounds.h"

/* The proven gap at which the search ends, unless another is asked for. */
static const double DEFAULT_GAP = 1.8e-4;
/* Tries are in proportion to what is at stake: this many for each default gap that is left. They
 * end sooner once they stop helping, or have taken this many of the closing's rows in all. */
static const double TRIES_A_GAP = 1.5;
static const int FRUITLESS_TRIES_MAX = 10;
enum { MODEL_EVERY = 3, TRIES_MAX = 30, REPEATS_MAX = 3 };
static const double SIZE_TRIED = 25000;
/* Tries lean to more or fewer units: one is on if more than a share in this range of its mix is. */
static const Range ON_ABOVE = {0.15, 0.7};
/* The first try hopes for this much; a model that has proved wrong is corrected by its cushions. */
static const Hopes FIRST_HOPES = {.neighbours = 0.7, .lasting = 1};
/* Later tries draw their hopes: of neighbours from this range, of lasting from 0 to 1. */
static const Range NEIGHBOURS = {0.5, 2};
/* A try is refined if it is within this share of the gap of the best so far. */
static const double WORTH_REFINING = 0.5;
/* Beyond this gap a last resort is in use, and refining is a repair that may take longer. */
static const double BROKEN_GAP = 0.02;
/* A gap that was asked for buys this many more levels of effort, each twice the last. */
enum { LEVELS_ASKED = 4 };
static const int REFINEMENTS_MAX = 3;
enum { REPAIRS_MAX = 8, RETIMINGS_MAX = 3 };
/* Plans on which the game takes longer usually need a last resort, and will not be kept. */
static const int TRY_ROUNDS_MAX = 80;
enum { LAST_ROUNDS_MAX = 300 };
/* A change of plans is worth playing out if it promises this share of the gap. */
static const double WORTH_PLAYING = 0.03;
static const double SHED_MWH = 1e-4;

typedef struct {
    double shed_mwh, cost;
} Outcome;

typedef struct {
    Arena *arena; /* the result's */
    Board *board;
    Chooser chooser;
    double bound, goal;
    int try_count;
    Result *best; /* its plans and flows */
    Outcome best_outcome;
    bool best_on_board;
    const char *failure;
} Search;

static const Outcome NO_OUTCOME = {INFINITY, INFINITY};

/* No saving makes up for load that other plans would serve. */
static bool is_better(Outcome outcome, Outcome than)
{
    double slack_mwh = SHED_MWH + 1e-6 * smaller(outcome.shed_mwh, than.shed_mwh);
    return fabs(outcome.shed_mwh - than.shed_mwh) > slack_mwh ? outcome.shed_mwh < than.shed_mwh
                                                              : outcome.cost < than.cost;
}

static double gap_of(const Search *search)
{
    double cost = search->best_outcome.cost;
    return isfinite(cost) ? larger(cost - search->bound, 0) / larger(fabs(cost), 1) : NAN;
}

static bool goes_on(const Search *search)
{
    return solving_has_time(search->board->solving) && !(gap_of(search) <= search->goal);
}

static void keep(Search *search, Outcome outcome)
{
    Board *board = search->board;
    search->best_outcome = outcome;
    search->best->cost = outcome.cost;
    board_write_units(board, search->best);
    for (int l = 0; l < board->market->line_count; l++)
        memcpy(search->best->lines[l].flow_mw, board->lines[l].flow_mw,
               board->period_count * sizeof(double));
    rounds_publish(search->arena, board, board->result);
}

/* Plays the board's plans to an exact equilibrium, and keeps that if it is the best so far. */
static Outcome settle(Search *search)
{
    Board *board = search->board;
    search->best_on_board = false;
    rounds_reopen(board, board->closure == CLOSE_WHOLE);
    if (!rounds_play(board, STAGE_CHOSEN, TRY_ROUNDS_MAX, gap_of(search)))
        return NO_OUTCOME;
    solving_report(board->solving, "closing", board->round, gap_of(search));
    Outcome outcome = {0, board_close(board, CLOSE_WHOLE)};
    if (isinf(outcome.cost)) {
        search->failure = "the game's outcome could not be closed";
        return NO_OUTCOME;
    }
    for (int a = 0; a < board->market->area_count; a++)
        outcome.shed_mwh += sum_of(board->areas[a].schedule->lost_load_mw, board->period_count) *
                            board->market->period_hours;
    if (is_better(outcome, search->best_outcome)) {
        keep(search, outcome);
        search->best_on_board = true;
    }
    return outcome;
}

static int refinements_allowed(const Search *search, Outcome outcome)
{
    if (outcome.shed_mwh > SHED_MWH)
        return REPAIRS_MAX;
    if (!goes_on(search))
        return 0;
    return outcome.cost - search->bound > BROKEN_GAP * fabs(search->bound) ? REPAIRS_MAX
                                                                           : REFINEMENTS_MAX;
}

/* Load that is shed may only need a held line to change at other times, which costs less than a
 * start. */
static Outcome retime_lines(Search *search, Outcome outcome)
{
    for (int played = 0; played < RETIMINGS_MAX && isfinite(outcome.cost) &&
                         outcome.shed_mwh > SHED_MWH && board_choose_holds(search->board);
         played++)
        outcome = settle(search);
    return outcome;
}

/* Exact flows and prices show what the models missed. */
static void refine(Search *search, Outcome outcome)
{
    for (int played = 0; isfinite(outcome.cost) && solving_has_time(search->board->solving) &&
                         played < refinements_allowed(search, outcome);
         played++) {
        bool sheds = outcome.shed_mwh > SHED_MWH;
        double notable = WORTH_PLAYING * (outcome.cost - search->bound);
        double needed = sheds ? 0 : outcome.cost - search->best_outcome.cost + notable;
        double saving = board_improve_plans(search->board, &search->chooser, sheds, needed);
        search->best_on_board &= saving == 0;
        if (saving <= needed)
            return;
        Outcome to_beat = {outcome.shed_mwh, outcome.cost - notable};
        outcome = settle(search);
        if (!is_better(outcome, to_beat) && outcome.shed_mwh <= SHED_MWH)
            return;
    }
}

/* Multiples of the golden ratio spread evenly, however many there are. */
static double lean_of_try(int number)
{
    return ON_ABOVE.low + fmod(number * 0.6180339887 + 0.2, 1) * (ON_ABOVE.high - ON_ABOVE.low);
}

/* Returns the cost before refining. */
static double try_plans(Search *search, bool by_model)
{
    Board *board = search->board;
    Chooser *chooser = &search->chooser;
    bool first = search->try_count == 0;
    solving_report(board->solving, "commitment", board->round, gap_of(search));
    if (!first) {
        chooser->hopes.neighbours = rng_between(&chooser->rng, NEIGHBOURS.low, NEIGHBOURS.high);
        chooser->hopes.lasting = rng_unit(&chooser->rng);
        board_reopen_plans(board);
        board_close(board, CLOSE_ROUGHLY);
    }
    if (by_model)
        board_choose_by_model(board, chooser, first);
    else
        board_decide_by_size(board, lean_of_try(search->try_count));
    search->try_count++;
    Outcome outcome = retime_lines(search, settle(search));
    double best_cost = search->best_outcome.cost;
    if (outcome.shed_mwh > SHED_MWH ||
        outcome.cost - best_cost <= WORTH_REFINING * (best_cost - search->bound))
        refine(search, outcome);
    return outcome.cost;
}

static int tries_affordable(const Market *market)
{
    /* What a try costs goes by the closing's rows far more than by the units. */
    double size = 3 * market->area_count;
    for (int l = 0; l < market->line_count; l++)
        size += 1 + line_limits(market, &market->lines[l]).hold_periods;
    for (int a = 0; a < market->area_count; a++)
        size += market->areas[a].unit_count / 20.0;
    return (int)clamp(SIZE_TRIED / (size * market->period_count), 1, TRIES_MAX);
}

static void try_while_it_pays(Search *search)
{
    double affordable = floor(search->chooser.effort * tries_affordable(search->board->market));
    try_plans(search, true);
    for (int tried = 1, fruitless = 0, repeats = 0; goes_on(search); tried++) {
        double before = search->best_outcome.cost;
        double earned = TRIES_A_GAP * gap_of(search) / smaller(search->goal, DEFAULT_GAP);
        /* With no outcome at all, one more try is worth it whatever it costs. */
        double allowed = isinf(before) ? affordable + 1 : smaller(affordable, earned);
        if (tried >= allowed || fruitless >= FRUITLESS_TRIES_MAX || repeats >= REPEATS_MAX)
            return;
        double cost = try_plans(search, tried % MODEL_EVERY == 0);
        bool helped = search->best_outcome.cost < before - WORTH_PLAYING * (before - search->bound);
        fruitless = helped ? 0 : fruitless + 1;
        repeats = helped ? 0 : repeats + (fabs(cost - before) <= 1e-8 * fabs(cost));
    }
}

/* With few and large units, prices say too little about plans. Cbc only proposes them: the game
 * still finds the trade and the prices. */
static void ask_cbc(Search *search)
{
    Board *board = search->board;
    if (!goes_on(search) || !worth_asking_cbc(board, gap_of(search), search->chooser.effort))
        return;
    if (board->solving->beside_others) {
        search->best_outcome = NO_OUTCOME;
        search->failure = "the game's outcome could not be closed";
        return;
    }
    solving_report(board->solving, "commitment", board->round, gap_of(search));
    if (board_ask_cbc(board, search->chooser.shortlists, search->best, search->chooser.effort,
                      &board->result->lower_bound))
        settle(search);
    search->bound = larger(search->bound, board->result->lower_bound);
}

/* A game that had not converged on the best plans gets more rounds: from the hull prices again and,
 * failing that, from the closing's. */
static bool end_on_best(Search *search)
{
    Board *board = search->board;
    if (!search->best_on_board) {
        board_adopt(board, search->best);
        if (isinf(board_close(board, CLOSE_WHOLE)))
            return false;
    }
    for (int replay = 0; replay < 2 && !board->result->game.converged; replay++) {
        if (replay > 0)
            rounds_note_opening(board);
        rounds_reopen(board, replay == 0);
        rounds_play(board, STAGE_CHOSEN, LAST_ROUNDS_MAX, gap_of(search));
        rounds_publish(search->arena, board, board->result);
        if (isinf(board_close(board, CLOSE_WHOLE)))
            return false;
    }
    return true;
}

const char *search_plans(Arena *arena, Board *board, double bound)
{
    double asked = board->solving->gap;
    Search search = {.arena = arena,
                     .board = board,
                     .chooser = {shortlists_new(board), {1}, 1, FIRST_HOPES},
                     .bound = bound,
                     .goal = asked > 0 ? asked : DEFAULT_GAP,
                     .best = result_with_contracts(board->arena, board->market, board->result),
                     .best_outcome = NO_OUTCOME,
                     .failure = "the game ran out of time"};
    rounds_note_opening(board);
    for (int level = 0; level == 0 || (asked > 0 && level <= LEVELS_ASKED && goes_on(&search));
         level++) {
        try_while_it_pays(&search);
        ask_cbc(&search);
        search.chooser.effort *= 2;
    }
    if (isinf(search.best_outcome.cost))
        return solving_has_time(board->solving) ? search.failure : "the game ran out of time";
    return end_on_best(&search) ? NULL : "the game's outcome could not be closed";
}
