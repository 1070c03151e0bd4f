/* How many tries a market gets. The best outcome is kept. Work is counted, never timed. */
#include "search.h"

#include <math.h>

#include "game/closing.h"
#include "game/rounds.h"
#include "partner.h"
#include "proving.h"
#include "tries.h"
#include "turns.h"

/* The proven gap at which the search ends, unless another is asked for. */
static const double DEFAULT_GAP = 1e-5;
/* Unless another is asked for, the gap that needs no more proof. It is the wider, as a better plan
 * saves money and a better bound does not. */
static const double PROVEN_GAP = 6.5e-4;
/* Against that: from here, the proof's work goes by the search's budget, used or not. */
static const double WITHIN_REACH = 2;
/* The closings' work that a lane may take, at an effort of 1. The more areas, the less: their
 * errors average out from one try to the next, and a swap mends only one. */
static const double AREA_WORK = 1.05e8;
static const int AREAS_MIN = 2;
/* More levels of effort: for a gap that was asked for, and for a search that was cut short. */
enum { LEVELS_ASKED = 4, LEVELS_CUT_SHORT = 2 };
/* A market is small if its work buys this many passes over its programme. */
static const double SMALL_MARKET_PASSES = 1500;
enum { LAST_ROUNDS_MAX = 300 };

typedef struct {
    Arena *arena; /* the result's */
    HullPrices *hull;
    Proving *proving;
    Standing standing; /* its best position is of the first lane's board */
    Lane lane;         /* the first */
    Partner *partner;  /* NULL until a second try is earned */
    bool insists;      /* on the goal: no try is spared, and the proof aims at it too */
    int try_count;
} Search;

static double best_gap(const Search *search)
{
    return standing_gap(&search->standing, search->standing.best);
}

static bool misses_goal(const Search *search)
{
    return best_gap(search) > search->standing.goal;
}

static void count_try(Search *search, Outcome found)
{
    search->try_count++;
    search->standing.best = outcome_better_of(search->standing.best, found);
}

/* The proof goes on beside whatever comes next. */
static void order_proof(const Search *search)
{
    const Lane *lane = &search->lane;
    proving_order(search->proving, search->standing.best.cost,
                  smaller(lane->board->work, lane->work_max));
}

/* Closes the partner's plans on the first lane's board, if they are the best. */
static Outcome brought_over(Search *search, Outcome found)
{
    Trial trial = trial_begin(&search->lane, &search->standing);
    if (outcome_is_better(found, search->standing.best)) {
        position_restore_plans(trial.board, found.position);
        trial_settle(&trial);
    }
    position_free(found.position);
    return trial_end(&trial);
}

/* Makes a try in each lane. */
static void take_turn(Search *search, Turns *turns)
{
    const Standing *standing = &search->standing;
    if (search->partner == NULL)
        search->partner = partner_new(&search->lane);
    partner_begin(search->partner, standing, search->try_count + 1);
    Outcome own = try_again(&search->lane, standing, search->try_count);
    Outcome other = partner_await(search->partner);
    double before = standing->best.cost;
    count_try(search, own);
    count_try(search, brought_over(search, other));
    turns_count(turns, standing, before, own.cost, other.cost);
}

static bool turn_pays(const Search *search, const Turns *turns)
{
    const Standing *standing = &search->standing;
    const Lane *lane = &search->lane;
    int unit_count = market_unit_count(lane->board->market);
    return lane_goes_on(lane, standing, standing->best) && !turns_are_spent(turns) &&
           (search->insists || turns_earn_another(turns, standing, unit_count, lane->relaxed_cost));
}

static void await_proof(Search *search)
{
    search->standing.proven = larger(search->standing.proven, proving_await(search->proving));
}

static void try_while_it_pays(Search *search)
{
    for (Turns turns = {0}; turn_pays(search, &turns);) {
        take_turn(search, &turns);
        order_proof(search);
        if (search->insists)
            await_proof(search);
    }
}

static void await_hull(Search *search)
{
    double cost = hull_prices_await(search->hull);
    /* Units that are kept on for the morning cost more than the hull knows. */
    if (isfinite(cost) && !search->lane.board->market->rules.look_ahead)
        search->standing.bound = cost;
}

static bool needs_cbc(const Search *search)
{
    const Lane *lane = &search->lane;
    return solving_has_time(lane->board->solving) && misses_goal(search) &&
           worth_asking_cbc(lane->board, best_gap(search), lane->chooser.effort);
}

/* With few and large units, prices say too little about plans. Cbc only proposes them: the game
 * still finds the trade and the prices. Returns false if Cbc is needed and may not be asked. */
static bool ask_cbc(Search *search)
{
    Lane *lane = &search->lane;
    Board *board = lane->board;
    Standing *standing = &search->standing;
    if (!needs_cbc(search))
        return true;
    /* The proof may spare it; and it runs in a fork, which no thread at work may meet. */
    await_hull(search);
    await_proof(search);
    if (!needs_cbc(search))
        return true;
    if (board->solving->beside_others)
        return false;
    solving_report(board->solving, "commitment", board->round, best_gap(search));
    position_restore(board, standing->best.position);
    if (board_ask_cbc(board, lane->chooser.shortlists, standing->best.cost, lane->chooser.effort,
                      &board->result->lower_bound)) {
        count_try(search, try_plans(lane, standing));
        order_proof(search);
    }
    standing->proven = larger(standing->proven, board->result->lower_bound);
    return true;
}

static void search_level(Search *search)
{
    try_while_it_pays(search);
    if (search->insists) {
        proving_order(search->proving, search->standing.best.cost, search->lane.work_max);
        await_proof(search);
    }
}

/* It has twice the effort of the last, and `work` for each unit of that. */
static void search_next_level(Search *search, double work)
{
    Lane *lane = &search->lane;
    lane->chooser.effort *= 2;
    lane->work_max = lane->board->work + lane->chooser.effort * work;
    search_level(search);
}

/* Returns false as ask_cbc does. */
static bool search_as_asked(Search *search, double work)
{
    for (int level = 0; level < LEVELS_ASKED && misses_goal(search); level++) {
        search_next_level(search, work);
        if (!ask_cbc(search))
            return false;
    }
    return true;
}

/* Cbc is not asked again: at more effort it takes as long as all the tries, and seldom helps. */
static void search_on(Search *search, double work)
{
    search->standing.goal = PROVEN_GAP;
    search->insists = true;
    for (int level = 0; level < LEVELS_CUT_SHORT && misses_goal(search); level++)
        search_next_level(search, work);
}

/* Whether the work ran out with more than the proof's aim at stake. More for a large market
 * would make its time outgrow its size. */
static bool was_cut_short(Search *search, double budget)
{
    const Board *board = search->lane.board;
    if (board->work < search->lane.work_max ||
        budget < SMALL_MARKET_PASSES * convex_column_count(board->closing))
        return false;
    await_hull(search);
    await_proof(search);
    return best_gap(search) > PROVEN_GAP;
}

/* Returns false as ask_cbc does. */
static bool find_best(Search *search)
{
    Lane *lane = &search->lane;
    Board *board = lane->board;
    double began = board->work, budget = AREA_WORK / larger(board->market->area_count, AREAS_MIN);
    solving_report(board->solving, "commitment", board->round, NAN);
    board_choose_by_model(board, &lane->chooser, true);
    lane->work_max = board->work + budget;
    count_try(search, try_plans(lane, &search->standing));
    if (solving_has_time(board->solving) &&
        earns_lone_try(&search->standing, lane, board->work - began))
        count_try(search, try_again(lane, &search->standing, search->try_count));
    double work = larger(budget, board->work - began); /* so that a level buys tries at any size */
    /* A search that would end at the mix's gap need not wait to learn the hull's. */
    if (search->insists || turn_pays(search, &(Turns){0}))
        await_hull(search);
    order_proof(search);
    if (misses_goal(search))
        search_level(search);
    if (!ask_cbc(search))
        return false;
    if (search->insists)
        return search_as_asked(search, work);
    if (was_cut_short(search, budget))
        search_on(search, work);
    else if (best_gap(search) < WITHIN_REACH * PROVEN_GAP)
        proving_order(search->proving, search->standing.best.cost, lane->work_max);
    return true;
}

/* The game is played on the best plans from the mix's prices and, if it does not converge, again
 * from the closing's. */
static bool end_on_best(Search *search)
{
    Board *board = search->lane.board;
    const Position *best = search->standing.best.position;
    position_restore(board, best);
    bool converged = false;
    for (int replay = 0; replay < 2 && !converged; replay++) {
        if (replay > 0)
            rounds_note_opening(board);
        rounds_reopen(board, replay == 0);
        rounds_play(board, STAGE_CHOSEN, LAST_ROUNDS_MAX, best_gap(search));
        rounds_publish(search->arena, board, board->result);
        converged = board->report.converged;
        position_restore(board, best);
    }
    return isfinite(board_close(board, CLOSE_WHOLE));
}

const char *search_plans(Arena *arena, Board *board, double bound, HullPrices *hull)
{
    double asked = board->solving->gap;
    Search search = {.arena = arena,
                     .hull = hull,
                     .proving =
                         proving_new(hull, board->solving, asked > 0 ? asked : PROVEN_GAP, bound),
                     .standing = {bound, -INFINITY, asked > 0 ? asked : DEFAULT_GAP, NO_OUTCOME},
                     .lane = lane_begin(board, 1),
                     .insists = asked > 0};
    bool finished = find_best(&search);
    partner_free(search.partner);
    lane_end(&search.lane);
    bool ended = finished && search.standing.best.position != NULL && end_on_best(&search);
    position_free(search.standing.best.position);
    board->result->lower_bound = larger(board->result->lower_bound, proving_end(search.proving));
    if (!finished)
        return "the game needs Cbc, which cannot run beside other threads";
    return ended ? NULL : "the game's outcome could not be closed";
}
