#include <stdlib.h>
#include <string.h>

#include "cli/files.h"
#include "study_options.h"

static bool set_values(json_t *variation, const char *text)
{
    if (strchr(text, ':') == NULL)
        return json_object_set_new(variation, "values", study_value_list(text, ',')) == 0;
    json_t *range = study_value_list(text, ':');
    bool whole = json_array_size(range) == 3;
    json_object_set(variation, "from", json_array_get(range, 0));
    json_object_set(variation, "to", json_array_get(range, 1));
    json_object_set(variation, "step", json_array_get(range, 2));
    json_decref(range);
    return whole;
}

/* PATH=VALUES or PATH*=VALUES as a spec has it, or NULL. A star after a slash is a wildcard. */
static json_t *variation_of(const char *text)
{
    const char *equals = strrchr(text, '=');
    size_t length = equals != NULL ? (size_t)(equals - text) : 0;
    if (length == 0)
        return NULL;
    bool scale = length > 1 && text[length - 1] == '*' && text[length - 2] != '/';
    json_t *variation = json_pack("{s:s%, s:b}", "path", text, length - scale, "scale", scale);
    if (variation != NULL && set_values(variation, equals + 1))
        return variation;
    json_decref(variation);
    return NULL;
}

/* Makes a variation move in step with the last axis. */
static void join_last_axis(json_t *axes, json_t *variation)
{
    size_t last = json_array_size(axes) - 1;
    json_t *axis = json_array_get(axes, last);
    json_t *together = json_object_get(axis, "together");
    if (together != NULL)
        json_array_append_new(together, variation);
    else
        json_array_set_new(axes, last, json_pack("{s:[Oo]}", "together", axis, variation));
}

/* Each --vary is an axis of the grid, and each --with joins the one before it. */
static int read_axes(const Invocation *call, json_t *axes)
{
    for (int i = 0; i < call->given_count; i++) {
        const GivenOption *given = &call->given[i];
        bool joins = strcmp(given->option->name, "with") == 0;
        if (!joins && strcmp(given->option->name, "vary") != 0)
            continue;
        if (joins && json_array_size(axes) == 0)
            return command_usage_error(call, "--with must follow a --vary");
        json_t *variation = variation_of(given->value);
        if (variation == NULL)
            return command_usage_error(call, "--%s wants PATH=A,B,C or PATH=FROM:TO:STEP, not '%s'",
                                       given->option->name, given->value);
        if (joins)
            join_last_axis(axes, variation);
        else
            json_array_append_new(axes, variation);
    }
    return EXIT_SUCCESS;
}

/* The options' axes follow the spec's own. */
static int add_axes(const Invocation *call, json_t *spec)
{
    json_t *axes = json_array();
    int status = read_axes(call, axes);
    if (json_object_get(spec, "vary") != NULL)
        json_array_extend(json_object_get(spec, "vary"), axes);
    else if (json_array_size(axes) > 0)
        json_object_set(spec, "vary", axes);
    json_decref(axes);
    return status;
}

static bool reads_standard_input(const Invocation *call)
{
    bool reads = false;
    for (int i = 0; i < call->operand_count; i++)
        reads |= strcmp(call->operands[i], "-") == 0;
    return reads;
}

static int run(const Invocation *call)
{
    const char *path = option_text(call, "spec");
    if (path == NULL && !option_given(call, "vary"))
        return command_usage_error(call, "say what to study, with --vary or --spec");
    if (path != NULL && strcmp(path, "-") == 0 && reads_standard_input(call))
        return command_usage_error(call, "the case and the spec cannot both be standard input");
    json_t *spec = path != NULL ? cli_load_json(call->arena, path) : json_object();
    int status = spec != NULL ? add_axes(call, spec) : EXIT_FAILURE;
    if (status == EXIT_SUCCESS)
        status = study_run_and_print(call, spec, path);
    json_decref(spec);
    return status;
}

static const Option options[] = {
    {.name = "vary",
     .value = "PATH=VALUES",
     .help = "a field and its values; several make a grid",
     .repeatable = true},
    {.name = "with",
     .value = "PATH=VALUES",
     .help = "a field that moves in step with the --vary before it",
     .repeatable = true},
    {.name = "spec", .value = "FILE", .help = "a study described in JSON"},
    STUDY_OPTIONS,
    {0},
};

const Command command_study = {
    .name = "study",
    .operands = "CASE...",
    .summary = "clear a case over a list or grid of values, and tabulate the outcomes",
    .help = "Clears the case at every point, on all cores, and writes prices, volumes, buyers' "
            "splits over sellers, quota fulfilment, curtailment and profits. Every point is "
            "checked before the first is cleared; there may be 10000. Several cases are days, and "
            "are added up.\n\n"
            "PATH leads through the case by field names and ids; * stands for all, and A,B for "
            "some. VALUES is a list, A,B,C, or a range, FROM:TO:STEP. With *= in place of = the "
            "values multiply what the case states.\n\n"
            "  tgcd study day.json --vary 'areas/*/quota/penalty=500,900,1300'\n"
            "  tgcd study day.json --vary 'areas/C/forecast/load_mw*=0.9:1.1:0.05'\n"
            "  tgcd study day.json --vary areas/A,B/quota/share=0.04,0.07 \\\n"
            "                      --with areas/C,D/quota/share=0.12,0.15",
    .options = options,
    .run = run,
};
