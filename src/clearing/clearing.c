#include "clearing/clearing.h"

#include <math.h>

#include "base/numbers.h"
#include "base/stopwatch.h"
#include "central/central.h"
#include "clearing/finish.h"
#include "contracts/contracts.h"
#include "game/game.h"
#include "iaoa_game/iaoa_game.h"
#include "verify/verify.h"

/* Below this, waking a thread for each round costs more than it saves, and one long task is
 * all that can be shared. */
enum { UNIT_PERIODS_FOR_THREADS = 3000 };

typedef struct {
    Arena *arena;
    const Market *market;
    Method method;
    Solving solving;
} Clearing;

static Result *schedule_contracts(const Clearing *clearing)
{
    solving_report(&clearing->solving, "contracts", 0, NAN);
    Result *result = result_new(clearing->arena, clearing->market);
    contracts_schedule(clearing->arena, clearing->market, result);
    return result;
}

static Result *finish_and_verify(const Clearing *clearing, Result *result, Problems *problems)
{
    Workers *workers = clearing->solving.workers;
    result_finish(clearing->arena, clearing->market, workers, result);
    solving_report(&clearing->solving, "verifying", result->game.rounds, result_gap(result));
    VerifyOptions options = {
        .feasible_only = result->method == METHOD_IAOA, .workers = workers, .just_finished = true};
    Verdict verdict = verify_result(clearing->market, result, &options, problems);
    result->regret = verdict.regret;
    double asked = clearing->solving.gap;
    if (asked > 0 && result_gap(result) > asked)
        result_warn(clearing->arena, result, "gap_not_reached", NULL,
                    "a gap of %.4g%% was asked for, and %.4g%% is proven", 100 * asked,
                    100 * result_gap(result));
    return verdict.holds ? result : NULL;
}

static Result *clear_centrally(const Clearing *clearing, Problems *problems)
{
    Result *result = schedule_contracts(clearing);
    if (!central_solve(clearing->market, &clearing->solving, result, problems))
        return NULL;
    return finish_and_verify(clearing, result, problems);
}

static Result *clear_plainly(const Clearing *clearing, Problems *problems)
{
    Result *result = schedule_contracts(clearing);
    const char *failure = central_fallback_solve(clearing->market, &clearing->solving, result);
    if (failure != NULL) {
        problems_add(problems, "", "%s", failure);
        return NULL;
    }
    return finish_and_verify(clearing, result, problems);
}

/* Returns NULL and sets `failure` if it cannot. The reason is public, so it names no party. */
static Result *clear_by_game(const Clearing *clearing, Problems *problems, const char **failure)
{
    Result *result = schedule_contracts(clearing);
    *failure = (clearing->method == METHOD_IAOA ? iaoa_game_solve : game_solve)(
        clearing->arena, clearing->market, &clearing->solving, result);
    if (*failure != NULL)
        return NULL;
    result = finish_and_verify(clearing, result, problems);
    *failure = result == NULL ? "the game's result did not pass the verifier" : NULL;
    return result;
}

static Result *clear_with_fallback(const Clearing *clearing, const ClearingOptions *options,
                                   Problems *problems)
{
    Clearing first = *clearing;
    const char *failure = NULL;
    if (options->no_fallback) {
        Result *result = clear_by_game(&first, problems, &failure);
        if (result == NULL)
            problems_add(problems, "", "%s", failure);
        return result;
    }
    first.solving.deadline_s -= options->time_limit_s / 2;
    Result *result = clear_by_game(&first, &(Problems){.arena = clearing->arena}, &failure);
    if (result != NULL)
        return result;
    result = clear_plainly(clearing, problems);
    if (result == NULL) {
        problems_add(problems, "", "before that, %s", failure);
        return NULL;
    }
    result->fallback_reason = failure;
    result_warn(clearing->arena, result, "fallback", NULL, "cleared by the fallback, because %s",
                failure);
    return result;
}

static bool short_tasks_pay(const Market *market, Method method)
{
    /* An area's own rows weigh about as much as ten units. */
    long unit_count = market_unit_count(market) + 10L * market->area_count;
    return method == METHOD_IAOA || unit_count * market->period_count >= UNIT_PERIODS_FOR_THREADS;
}

Result *clear_market(Arena *arena, const Market *market, const ClearingOptions *options,
                     Problems *problems)
{
    if (options->method == METHOD_IAOA && !iaoa_game_accepts(market, problems))
        return NULL;
    bool shares_all = options->thread_count > 0 || short_tasks_pay(market, options->method);
    Workers *workers =
        workers_new(shares_all ? options->thread_count : (int)smaller(workers_core_count(), 2));
    double limit_s = options->time_limit_s > 0 ? options->time_limit_s : INFINITY;
    Clearing clearing = {arena,
                         market,
                         options->method,
                         {.workers = shares_all ? workers : NULL,
                          .long_workers = workers,
                          .seed = options->seed,
                          .gap = options->gap,
                          .beside_others = options->beside_others,
                          .deadline_s = stopwatch_now_s() + limit_s,
                          .listener = options->listener,
                          .listener_context = options->listener_context}};
    Result *result = options->method == METHOD_CENTRAL ? clear_centrally(&clearing, problems)
                     : options->method == METHOD_FALLBACK
                         ? clear_plainly(&clearing, problems)
                         : clear_with_fallback(&clearing, options, problems);
    workers_free(workers);
    return result;
}
