#include <stdlib.h>
#include <unistd.h>

#include "base/stopwatch.h"
#include "clearing/clearing.h"
#include "cli/command.h"
#include "cli/files.h"
#include "format/result_json.h"
#include "format/result_summary.h"
#include "progress.h"

enum { THREADS_MAX = 256, TIME_LIMIT_MAX_S = 7 * 24 * 3600 };

static const Option OPTIONS[] = {
    {.name = "method",
     .value = "game|central|iaoa|fallback",
     .help = "the two-layer game (default); one programme solved by Cbc and Clp; the game with "
             "the improved Aquila optimiser as each area's response; or the plain plans that stand "
             "in when the game fails"},
    {.name = "format",
     .value = "json|summary",
     .help = "by default a summary on a terminal, and JSON in a file or pipe"},
    {.name = "progress",
     .value = "line|json|none",
     .help = "on standard error: a line that rewrites itself (default on a terminal), one JSON "
             "object a line, or nothing (default elsewhere)"},
    {.name = "threads",
     .value = "N",
     .help = "threads to use, which never changes the result; 0 (default) for as many as pay off"},
    {.name = "time-limit",
     .value = "SECONDS",
     .help = "the game gets half, and then the fallback the rest; 0 (default) for no limit"},
    {.name = "gap",
     .value = "FRACTION",
     .help = "the proven gap to work towards, such as 0.0001, with up to some thirty times the "
             "default work; a warning says if it is not reached"},
    {.name = "seed", .value = "N", .help = "the random seed of iaoa (default 0)"},
    {0},
};

static bool read_options(const Invocation *call, ClearingOptions *options)
{
    if (option_given(call, "method"))
        method_parse(option_text(call, "method"), &options->method);
    return option_int(call, "threads", 0, THREADS_MAX, &options->thread_count) &&
           option_number(call, "time-limit", 0, TIME_LIMIT_MAX_S, &options->time_limit_s) &&
           option_number(call, "gap", 0, 1, &options->gap) &&
           option_uint64(call, "seed", &options->seed);
}

static const Result *clear_showing_progress(const Invocation *call, const Market *market,
                                            ClearingOptions options, Problems *problems)
{
    ProgressDisplay display = {.as_json = option_is(call, "progress", "json"),
                               .started_s = stopwatch_now_s()};
    if (option_given(call, "progress") ? !option_is(call, "progress", "none")
                                       : isatty(STDERR_FILENO)) {
        options.listener = progress_show;
        options.listener_context = &display;
    }
    const Result *result = clear_market(call->arena, market, &options, problems);
    progress_end(&display);
    return result;
}

static void print_result(const Invocation *call, const Market *market, const Result *result)
{
    if (option_given(call, "format") ? option_is(call, "format", "summary")
                                     : isatty(STDOUT_FILENO)) {
        result_print_summary(call->arena, market, result, stdout);
        (void)puts("\nFor the whole result, add --format json or send the output to a file.");
    } else {
        (void)puts(result_write(call->arena, market, result, NULL));
    }
}

static int run(const Invocation *call)
{
    ClearingOptions options = {0};
    if (!read_options(call, &options))
        return EXIT_USAGE;
    const Market *market = cli_load_case(call->arena, call->operands[0]);
    if (market == NULL)
        return EXIT_FAILURE;
    Problems problems = {.arena = call->arena};
    const Result *result = clear_showing_progress(call, market, options, &problems);
    if (result == NULL)
        return cli_print_problems("not cleared", &problems);
    print_result(call, market, result);
    return EXIT_SUCCESS;
}

const Command command_clear = {
    .name = "clear",
    .operands = "CASE",
    .summary = "clear one day from a case file",
    .help =
        "Clears the day in CASE with no daemon, verifies the result, and writes it to standard "
        "output. A CASE of - is standard input. If the case is refused, every bad field is listed "
        "with its path and cause, and the exit status is 1.\n\n"
        "  tgcd clear examples/four-provinces.json > result.json",
    .options = OPTIONS,
    .run = run,
};
