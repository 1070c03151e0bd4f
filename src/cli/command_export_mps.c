#include <stdlib.h>

#include "central/central.h"
#include "cli/command.h"
#include "cli/files.h"

static int run(const Invocation *call)
{
    const Market *market = cli_load_case(call->arena, call->operands[0]);
    if (market == NULL)
        return EXIT_FAILURE;
    return central_write_mps(call->arena, market, stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}

const Command command_export_mps = {
    .name = "export-mps",
    .operands = "CASE",
    .summary = "write a case as one mixed-integer programme",
    .help =
        "Schedules the case's contracts, and writes the rest of the market to standard output "
        "as one mixed-integer programme in free-format MPS. Its minimum is the least total cost, "
        "so any solver can check a result's cost and bound. A CASE of - is standard input.\n\n"
        "  tgcd export-mps case.json > day.mps && cbc day.mps ratioGap 0.001 solve",
    .run = run,
};
