#include <stdlib.h>
#include <string.h>

#include "cli/command.h"
#include "cli/files.h"
#include "format/text_table.h"
#include "verify/verify.h"

static const Option OPTIONS[] = {
    {.name = "feasible-only",
     .help = "check every limit and sum, and report the regret without requiring an equilibrium; "
             "for results of --method iaoa"},
    {0},
};

static void print_proof(Arena *arena, const Result *result)
{
    Result proven = {.cost = result->cost, .lower_bound = result->hull_bound};
    (void)printf("Its hull prices prove that no schedule costs less than %s: a gap of %.4f%%\n",
                 text_grouped(arena, result->hull_bound, 2), 100 * result_gap(&proven));
}

static int judge(const Invocation *call, const Market *market, const Result *result)
{
    Problems problems = {.arena = call->arena};
    VerifyOptions options = {.feasible_only = option_given(call, "feasible-only"),
                             .workers = workers_new(0)};
    Verdict verdict = verify_result(market, result, &options, &problems);
    workers_free(options.workers);
    if (!verdict.holds) {
        cli_print_problems(call->operands[1], &problems);
        bool may_be_feasible = result->method == METHOD_IAOA && !options.feasible_only;
        return command_fail(
            "the result does not hold%s",
            may_be_feasible ? "; iaoa promises no equilibrium, so try --feasible-only" : "");
    }
    (void)printf("The result holds%s: cost %s, stated gap %.4f%%, regret at most %s\n",
                 options.feasible_only ? " (equilibrium not required)" : "",
                 text_grouped(call->arena, verdict.cost, 2), 100 * result_gap(result),
                 text_grouped(call->arena, verdict.regret, 2));
    if (result->has_hull_prices)
        print_proof(call->arena, result);
    return EXIT_SUCCESS;
}

static int run(const Invocation *call)
{
    return cli_with_case_and_result(call, judge);
}

const Command command_verify = {
    .name = "verify",
    .operands = "CASE RESULT",
    .summary = "check a result without trusting the engine",
    .help =
        "Checks RESULT against CASE: every limit, the contracts, the prices, the cost, the hull "
        "bound, and that no "
        "area gains by trading otherwise at the prices. The exit status is 0 only if all holds; "
        "otherwise each fault is listed. Either file may be -, for standard input.",
    .options = OPTIONS,
    .run = run,
};
