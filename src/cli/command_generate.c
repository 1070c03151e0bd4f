#include <stdlib.h>

#include "cli/command.h"
#include "format/input_limits.h"
#include "format/json_text.h"
#include "generate/generate.h"

enum { DEFAULT_AREAS = 4, DEFAULT_UNITS_AN_AREA = 10 };

static bool read_recipe(const Invocation *call, Recipe *recipe)
{
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        if (option_is(call, "shape", shape_name((Shape)shape)))
            recipe->shape = (Shape)shape;
    }
    if (!option_int(call, "areas", 1, AREAS_MAX, &recipe->area_count))
        return false;
    recipe->unit_count = DEFAULT_UNITS_AN_AREA * recipe->area_count;
    return option_uint64(call, "seed", &recipe->seed) &&
           option_int(call, "units", 0, UNITS_MAX, &recipe->unit_count) &&
           option_int(call, "period-minutes", 15, 60, &recipe->period_minutes);
}

static Parts read_parts(const Invocation *call)
{
    for (int parts = 0; parts < PARTS_COUNT; parts++) {
        if (option_is(call, "parts", parts_name((Parts)parts)))
            return (Parts)parts;
    }
    return PARTS_NONE;
}

static int run(const Invocation *call)
{
    Recipe recipe = {.seed = 1, .area_count = DEFAULT_AREAS, .period_minutes = 60};
    if (!read_recipe(call, &recipe))
        return EXIT_USAGE;
    json_t *document = generate_case_with(&recipe, read_parts(call));
    (void)puts(json_text_write(call->arena, document, NULL));
    json_decref(document);
    return EXIT_SUCCESS;
}

const Command command_generate = {
    .name = "generate",
    .summary = "write an invented case of any size",
    .help =
        "Writes a seeded, invented market to standard output, for tests and benchmarks. The same "
        "options give the same bytes. The realistic shape is an ordinary day of coal, hydro, wind "
        "and sun; each other shape stresses what it names, and also uses the rarer fields. "
        "--parts adds to that same day.\n\n"
        "  tgcd generate --areas 31 --units 3365 --period-minutes 15 | tgcd clear -",
    .options =
        (const Option[]){
            {.name = "seed", .value = "N", .help = "picks the market (1)"},
            {.name = "areas", .value = "N", .help = "the number of areas (4)"},
            {.name = "units", .value = "N", .help = "the number of units in all (10 an area)"},
            {.name = "period-minutes", .value = "60|30|15", .help = "the length of a period (60)"},
            {.name = "shape",
             .value = "realistic|mixed|scarcity|surplus|negative-prices|congestion|holds|outages|"
                      "transit|near-ties",
             .help = "the kind of day (realistic)"},
            {.name = "parts",
             .value = "none|mixed|all|reserve|storage|reservoirs|cold-starts|two-way-ties|"
                      "corridors|certificate-transit|look-ahead|hull-pricing",
             .help = "what the market has besides (none)"},
            {0},
        },
    .run = run,
};
