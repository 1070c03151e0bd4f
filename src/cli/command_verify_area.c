#include <stdlib.h>

#include "cli/command.h"
#include "cli/files.h"
#include "format/area_check.h"
#include "verify/verify.h"

static int run(const Invocation *call)
{
    const char *path = call->operands[0];
    json_t *document = cli_load_json(call->arena, path);
    if (document == NULL)
        return EXIT_FAILURE;
    Problems problems = {.arena = call->arena};
    const AreaCheck *check = area_check_read(call->arena, document, &problems);
    json_decref(document);
    if (check == NULL)
        return cli_print_problems(path, &problems);
    Verdict verdict =
        verify_area(check->market, check->result, check->area, check->regret_limit, &problems);
    if (!verdict.holds)
        return cli_print_problems(path, &problems);
    (void)printf(
        "ok: the dispatch keeps every limit; trading otherwise gains at most %.2f, and the "
        "result states %.2f for the whole market\n",
        verdict.regret, check->regret_limit);
    if (check->result->has_hull_prices)
        (void)printf("ok: at the hull prices the area's lost opportunity is %.2f, as stated\n",
                     check->result->areas[check->area].lost_opportunity);
    return EXIT_SUCCESS;
}

const Command command_verify_area = {
    .name = "verify-area",
    .operands = "FILE",
    .summary = "check one area's dispatch against the prices",
    .help =
        "Checks an area's dispatch against its own bid, its lines and the prices, without anyone "
        "else's bid. FILE is what the daemon serves at /v1/days/DATE/areas/AREA/check, or - for "
        "standard input. Exits with 0 only if every limit is kept, the profit and lost opportunity "
        "add up, and the "
        "area gains no more by trading otherwise than the result states.",
    .run = run,
};
