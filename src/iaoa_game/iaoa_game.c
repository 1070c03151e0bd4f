/* The order of play: seasons of rounds with new on/off plans between them, then rounds until the
 * game converges, then a repair. Buyers and sellers move exactly as in the default game. */
#include "iaoa_game/iaoa_game.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "bidder.h"
#include "central/repair.h"
#include "game/game.h"
#include "game/rounds.h"

enum { AREA_PERIODS_MAX = 768, OFFER_PERIODS_MAX = 4800 };
enum { SEASONS = 16, ROUNDS_A_SEASON = 10, LAST_ROUNDS_MAX = 400 };
enum { HOLDING_SEASON = 8, FIRST_WARY_SEASON = 12 };

/* Each season's plans count less on trade to make up for them, so that the last ones fit it. */
static const double PRESSURE_GROWTH = 1.5, PRESSURE_MAX = 100;
static const double LAST_FIRMNESS = 1000;

typedef struct {
    Board *board;
    Bidder *bidders;
    Caution caution;
} Match;

static void check_size(const Market *market, long count, int most, const char *what,
                       Problems *problems)
{
    if (count * market->period_count > most)
        problems_add(problems, "",
                     "the market is too large for method iaoa: it has %ld %s, and the limit at %d "
                     "periods is %d; use method game",
                     count, what, market->period_count, most / market->period_count);
}

static void refuse_part(bool used, const char *field, Problems *problems)
{
    if (used)
        problems_add(problems, "", "method iaoa cannot clear a case with %s; use method game",
                     field);
}

/* Its areas search one period at a time, with no place for what ties periods or units together. */
static void check_parts(const Market *market, Problems *problems)
{
    bool reserve = false, storage = false, day_limits = false, cold_starts = false;
    for (const Area *area = market->areas; area < market->areas + market->area_count; area++) {
        storage |= area->storage_count > 0;
        for (int t = 0; t < market->period_count; t++)
            reserve |= area_reserve_mw(area, t) > 0;
        for (int s = 0; s < area->sell_count; s++)
            day_limits |= area->sell[s].has_max_mwh;
        for (int u = 0; u < area->unit_count; u++)
            cold_starts |= area->units[u].cold_start_count > 0;
    }
    refuse_part(reserve, "reserve_share or reserve_mw", problems);
    refuse_part(storage, "storage", problems);
    refuse_part(day_limits, "max_mwh", problems);
    refuse_part(cold_starts, "cold_starts", problems);
    refuse_part(market->corridor_count > 0, "corridors", problems);
    refuse_part(market->rules.certificate_transit, "certificate_transit", problems);
    refuse_part(market->rules.look_ahead, "look_ahead", problems);
}

bool iaoa_game_accepts(const Market *market, Problems *problems)
{
    size_t problems_before = problems->count;
    check_parts(market, problems);
    long offer_count = 0;
    for (const Area *area = market->areas; area < market->areas + market->area_count; area++)
        offer_count += area->unit_count + area->sell_count + area->buy_count + area->security_count;
    check_size(market, market->area_count, AREA_PERIODS_MAX, "areas", problems);
    check_size(market, offer_count, OFFER_PERIODS_MAX,
               "units, sell and buy steps and security limits", problems);
    return problems->count == problems_before;
}

static void respond_task(void *context, int area)
{
    bidder_respond(&((Match *)context)->bidders[area]);
}

static void plan_task(void *context, int area)
{
    Match *match = context;
    bidder_choose_plans(&match->bidders[area], match->caution);
}

static void each_bidder(Match *match, WorkerTask *task)
{
    workers_run(match->board->solving->workers, match->board->market->area_count, task, match);
}

static void play_season(Match *match, const char *phase)
{
    Board *board = match->board;
    for (int round = 0; round < ROUNDS_A_SEASON && solving_has_time(board->solving); round++) {
        each_bidder(match, respond_task);
        buyers_evolve(board);
        sellers_reprice(board);
        rounds_record(board);
        solving_report(board->solving, phase, board->round, NAN);
    }
}

/* Each held line takes the change periods of the schedule nearest to its flow. */
static void hold_lines(Board *board)
{
    for (LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++) {
        LineSchedule nearest;
        if (tie->asset != NULL &&
            isfinite(line_nearest_schedule(tie->asset->line_model,
                                           &(LineWish){.wanted_mw = tie->flow_mw}, &nearest)))
            line_hold_like(board, tie, nearest.flow_mw);
    }
    lines_tally(board);
}

static void play(Match *match)
{
    Board *board = match->board;
    for (int season = 0; season < SEASONS && solving_has_time(board->solving); season++) {
        play_season(match, "commitment");
        if (season == HOLDING_SEASON)
            hold_lines(board);
        double progress = season / (SEASONS - 1.0);
        match->caution = (Caution){.firmness = pow(LAST_FIRMNESS, progress * progress),
                                   .wary_of_ramps = season >= FIRST_WARY_SEASON};
        each_bidder(match, plan_task);
    }
    int last_round = board->round + LAST_ROUNDS_MAX;
    do {
        play_season(match, "game");
        /* A random search never quite settles, so prices are stiffened until the areas balance. */
        board->pressure = clamp(board->pressure * PRESSURE_GROWTH, 1, PRESSURE_MAX);
    } while (!board->report.converged && board->round < last_round &&
             solving_has_time(board->solving));
}

/* Areas and lines have written their own schedules. The prices are those last posted. */
static void write_outcome(const Board *board, Result *result)
{
    size_t size = board->period_count * sizeof(double);
    for (int a = 0; a < board->market->area_count; a++) {
        const Good *goods = board->areas[a].goods;
        memcpy(result->areas[a].shadow_energy_price, goods[GOOD_ENERGY].price, size);
        memcpy(result->areas[a].shadow_certificate_price, goods[GOOD_CERTIFICATES_OUT].price, size);
    }
}

/* High enough that the repair does not improve on the search, and low enough that it would rather
 * move than shed load or break a limit. */
static double moving_price(const Board *board)
{
    const Rules *rules = &board->market->rules;
    return smaller(board->typical_price,
                   0.1 * smaller(rules->lost_load_price, rules->violation_price));
}

static bool close_match(Arena *arena, const Board *board, Result *result)
{
    solving_report(board->solving, "closing", board->round, NAN);
    write_outcome(board, result);
    rounds_publish(arena, board, result);
    result->method = METHOD_IAOA;
    /* A search proves nothing, so the hull prices and their bound are the default game's. */
    Solving unreported = *board->solving;
    unreported.listener = NULL;
    result->lower_bound = -INFINITY;
    return game_write_hull_prices(board->market, &unreported, result) &&
           central_repair(board->market, moving_price(board), board->solving->deadline_s, result);
}

const char *iaoa_game_solve(Arena *arena, const Market *market, const Solving *solving,
                            Result *result)
{
    Board *board = board_new(market, solving, result, NULL);
    Match match = {.board = board,
                   .bidders = ARENA_ARRAY(board->arena, Bidder, market->area_count)};
    Rng seeds = {solving->seed};
    for (int a = 0; a < market->area_count; a++)
        match.bidders[a] = bidder_new(board, &board->areas[a], &result->areas[a], rng_next(&seeds));
    play(&match);
    bool closed = solving_has_time(solving) && close_match(arena, board, result);
    const char *failure = solving_has_time(solving)
                              ? "the optimiser's outcome could not be repaired"
                              : "the optimiser ran out of time";
    board_free(board);
    return closed ? NULL : failure;
}
