#include <stdlib.h>
#include <string.h>

#include "cli/command.h"
#include "cli/files.h"
#include "format/reasons.h"

static int answer(const Invocation *call, const Market *market, const Result *result)
{
    const char *area_id = option_text(call, "area");
    const char *unit_id = option_text(call, "unit");
    int area = area_named(market, area_id);
    if (area == NOWHERE)
        return command_fail("the case has no area %s", area_id);
    int unit = unit_id != NULL ? unit_named(&market->areas[area], unit_id) : NOWHERE;
    if (unit_id != NULL && unit == NOWHERE)
        return command_fail("area %s bid no unit %s", area_id, unit_id);
    (void)fputs(unit_id != NULL ? unit_reasons_write(call->arena, market, result, area, unit)
                                : price_reasons_write(call->arena, market, result, area),
                stdout);
    return EXIT_SUCCESS;
}

static int run(const Invocation *call)
{
    return cli_with_case_and_result(call, answer);
}

static const Option OPTIONS[] = {
    {.name = "area", .value = "ID", .help = "the area that asks", .required = true},
    {.name = "unit", .value = "ID", .help = "say why this unit did not run, not what set prices"},
    {0},
};

const Command command_explain = {
    .name = "explain",
    .operands = "CASE RESULT",
    .summary = "say what set an area's prices, or why a unit did not run",
    .help = "Writes as JSON what the daemon answers that area: for each of its prices the cause, "
            "and terms that add up to the price; or what a unit would have earned by running. "
            "Either file may be -, for standard input.\n\n"
            "  tgcd clear day.json | tgcd explain day.json - --area C | jq '.energy_price[18]'",
    .options = OPTIONS,
    .run = run,
};
