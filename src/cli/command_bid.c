/* A bid from a spreadsheet, and back. */
#include <stdlib.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/files.h"
#include "format/bid_file.h"
#include "format/forecast_file.h"
#include "reading.h"

#define PERIOD_OPTION                                                                              \
    {                                                                                              \
        .name = "period-minutes", .value = "60|30|15",                                             \
        .help = "the market's period; by default that of the bid's series, or 60"                  \
    }

static const Option READ_OPTIONS[] = {
    PERIOD_OPTION,
    {.name = "sheet", .value = "NAME,...", .help = "read only these sheets"},
    {0},
};

static const Option TEMPLATE_OPTIONS[] = {
    PERIOD_OPTION,
    {.name = "format", .value = "xlsx|csv", .help = "xlsx by default"},
    {.name = "lang", .value = "en|zh", .help = "of the headings; en by default"},
    {0},
};

static int period_count_for(const Invocation *call, const json_t *bid)
{
    int minutes = 0;
    (void)option_int(call, "period-minutes", 15, 60, &minutes);
    return minutes > 0 ? 24 * 60 / minutes : forecast_nearest_period_count(bid_period_count(bid));
}

/* False if the operand cannot be opened, which has then been said. */
static bool load_bid(const Invocation *call, const char *sheet_names, InputFile *file,
                     Problems *problems)
{
    size_t size = 0;
    const char *bytes = cli_load_file(call->arena, call->operands[0], &size);
    if (bytes == NULL)
        return false;
    *file = bid_file_read(call->arena, bytes, size, sheet_names, problems);
    if (file->document != NULL)
        (void)cli_check_part(PART_BID, file->document, period_count_for(call, file->document), NULL,
                             problems);
    return true;
}

static int run_read(const Invocation *call)
{
    Problems problems = {.arena = call->arena};
    InputFile file;
    return load_bid(call, option_text(call, "sheet"), &file, &problems)
               ? cli_print_reading(call->operands[0], &file, &problems)
               : EXIT_FAILURE;
}

static int run_template(const Invocation *call)
{
    bool as_csv = option_is(call, "format", "csv");
    if (!as_csv && isatty(STDOUT_FILENO))
        return command_usage_error(call, "a workbook is no text; add > bid.xlsx, or --format csv");
    Problems problems = {.arena = call->arena};
    InputFile file = {0};
    if (call->operand_count > 0 && !load_bid(call, NULL, &file, &problems))
        return EXIT_FAILURE;
    if (problems.count > 0)
        return cli_print_reading(call->operands[0], &file, &problems);
    BidTemplateForm form = {option_is(call, "lang", "zh"), !as_csv,
                            period_count_for(call, file.document)};
    const Tables *tables = bid_template(call->arena, file.document, form);
    input_file_release(&file);
    size_t size = 0;
    const char *bytes = as_csv ? tables_csv(tables, &size) : tables_xlsx(tables, &size);
    if (bytes == NULL)
        return command_fail("the workbook could not be made; is /tmp full?");
    (void)fwrite(bytes, 1, size, stdout);
    return EXIT_SUCCESS;
}

const Command command_read_bid = {
    .name = "read-bid",
    .operands = "FILE",
    .summary = "check a bid's file, and show how it would be read",
    .help =
        "Reads a bid in .xlsx, CSV or JSON as the daemon would, but for the market's limits on "
        "prices. It writes the bid as JSON to standard output; or it lists what is wrong, by row "
        "and id, and exits with 1. A FILE of - is standard input.",
    .options = READ_OPTIONS,
    .run = run_read,
};

const Command command_bid_template = {
    .name = "bid-template",
    .operands = "[BID]",
    .summary = "write a bid as a spreadsheet to fill in",
    .help =
        "Writes a spreadsheet with a row for each unit, step and store of BID to standard output, "
        "or with no BID an empty one. BID is in JSON, CSV or .xlsx.",
    .options = TEMPLATE_OPTIONS,
    .run = run_template,
};
