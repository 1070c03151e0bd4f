#include "study_options.h"

static int run(const Invocation *call)
{
    const char *text = option_text(call, "markups");
    json_t *markups = text != NULL ? study_value_list(text, ',') : NULL;
    if (text != NULL && markups == NULL)
        return command_usage_error(call, "--markups wants fractions such as 0.1,0.2, not '%s'",
                                   text);
    json_t *spec = json_pack("{s:s, s:o*}", "kind", "market-power", "markups", markups);
    int status = study_run_and_print(call, spec, NULL);
    json_decref(spec);
    return status;
}

static const Option options[] = {
    {.name = "markups", .value = "LIST", .help = "fractions to try (default: 0.05,0.1,0.2,0.5)"},
    STUDY_OPTIONS,
    {0},
};

const Command command_market_power = {
    .name = "market-power",
    .operands = "CASE...",
    .summary = "show what each seller would gain, and buyers lose, by marking up its offers",
    .help = "Each seller in turn raises all its offers by a markup, while the others bid as before "
            "and respond to the new prices. Profits are reckoned at the costs in the case, which "
            "are taken to be the true ones, and at hull prices unless --pricing says otherwise.",
    .options = options,
    .run = run,
};
