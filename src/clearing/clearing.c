#include "clearing/clearing.h"

#include <math.h>

#include "base/stopwatch.h"
#include "central/central.h"
#include "clearing/finish.h"
#include "contracts/contracts.h"
#include "verify/verify.h"

static Result *clear_centrally(Arena *arena, const Market *market, const Solving *solving,
                               Problems *problems)
{
    solving_report(solving, "contracts", 0, NAN);
    Result *result = result_new(arena, market);
    contracts_schedule(arena, market, result);
    if (!central_solve(market, solving, result, problems))
        return NULL;
    result_finish(arena, market, solving->workers, result);
    solving_report(solving, "verifying", 0, NAN);
    Verdict verdict =
        verify_result(market, result, &(VerifyOptions){.workers = solving->workers}, problems);
    result->regret = verdict.regret;
    return verdict.holds ? result : NULL;
}

Result *clear_market(Arena *arena, const Market *market, const ClearingOptions *options,
                     Problems *problems)
{
    Solving solving = {.workers = workers_new(options->thread_count),
                       .seed = options->seed,
                       .deadline_s = options->time_limit_s > 0
                                         ? stopwatch_now_s() + options->time_limit_s
                                         : INFINITY,
                       .listener = options->listener,
                       .listener_context = options->listener_context};
    Result *result = clear_centrally(arena, market, &solving, problems);
    workers_free(solving.workers);
    return result;
}
