#include "model/result.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "model/series.h"

static const char *const METHOD_NAMES[] = {[METHOD_GAME] = "game",
                                           [METHOD_CENTRAL] = "central",
                                           [METHOD_IAOA] = "iaoa",
                                           [METHOD_FALLBACK] = "fallback"};

static bool *new_flags(Arena *arena, const Market *market)
{
    return ARENA_ARRAY(arena, bool, market->period_count);
}

static AreaMultipliers new_multipliers(Arena *arena, const Market *market, const Area *area)
{
    return (AreaMultipliers){
        .quota_price = new_series(arena, market),
        .delivered_certificate_price = new_series(arena, market),
        .security_price = new_series_list(arena, market, area->security_count),
        .reserve_price = new_series(arena, market),
    };
}

static AreaResult new_area(Arena *arena, const Market *market, const Area *area)
{
    UnitResult *units = ARENA_ARRAY(arena, UnitResult, area->unit_count);
    for (int u = 0; u < area->unit_count; u++)
        units[u] = (UnitResult){new_flags(arena, market), new_series(arena, market)};
    StorageResult *storage = ARENA_ARRAY(arena, StorageResult, area->storage_count);
    for (int s = 0; s < area->storage_count; s++)
        storage[s] = (StorageResult){new_series(arena, market), new_series(arena, market),
                                     new_flags(arena, market)};
    return (AreaResult){
        .energy_price = new_series(arena, market),
        .certificate_price = new_series(arena, market),
        .shadow_energy_price = new_series(arena, market),
        .shadow_certificate_price = new_series(arena, market),
        .hull_energy_price = new_series(arena, market),
        .hull_certificate_price = new_series(arena, market),
        .reserve_price = new_series(arena, market),
        .units = units,
        .storage = storage,
        .reserve_short_mw = new_series(arena, market),
        .renewable_mw = new_series(arena, market),
        .lost_load_mw = new_series(arena, market),
        .spill_mw = new_series(arena, market),
        .sell_mw = new_series_list(arena, market, area->sell_count),
        .buy_mw = new_series_list(arena, market, area->buy_count),
        .multipliers = new_multipliers(arena, market, area),
        .hull_multipliers = new_multipliers(arena, market, area),
    };
}

Result *result_new(Arena *arena, const Market *market)
{
    Result *result = ARENA_ARRAY(arena, Result, 1);
    result->contracts = ARENA_ARRAY(arena, ContractResult, market->contract_count);
    for (int c = 0; c < market->contract_count; c++)
        result->contracts[c].mw = new_series(arena, market);
    result->lines = ARENA_ARRAY(arena, LineResult, market->line_count);
    for (int l = 0; l < market->line_count; l++)
        result->lines[l] = (LineResult){.flow_mw = new_series(arena, market),
                                        .contract_mw = new_series(arena, market),
                                        .green_mw = new_series(arena, market),
                                        .other_mw = new_series(arena, market),
                                        .closed = new_flags(arena, market)};
    result->corridors = ARENA_ARRAY(arena, CorridorResult, market->corridor_count);
    for (int c = 0; c < market->corridor_count; c++)
        result->corridors[c] = (CorridorResult){
            new_series(arena, market), new_series(arena, market), new_series(arena, market)};
    result->areas = ARENA_ARRAY(arena, AreaResult, market->area_count);
    for (int a = 0; a < market->area_count; a++)
        result->areas[a] = new_area(arena, market, &market->areas[a]);
    return result;
}

Result *result_with_contracts(Arena *arena, const Market *market, const Result *contracts)
{
    Result *result = result_new(arena, market);
    result->contracts = contracts->contracts;
    for (int l = 0; l < market->line_count; l++)
        result->lines[l].contract_mw = contracts->lines[l].contract_mw;
    return result;
}

double gap_above(double cost, double bound)
{
    return isfinite(cost) ? larger(cost - bound, 0) / larger(fabs(cost), 1) : NAN;
}

double result_gap(const Result *result)
{
    return gap_above(result->cost, result->lower_bound);
}

void result_warn(Arena *arena, Result *result, const char *code, const char *area_id,
                 const char *format, ...)
{
    Warning *warning = ARENA_ARRAY(arena, Warning, 1);
    va_list arguments;
    va_start(arguments, format);
    *warning = (Warning){code, area_id, arena_vprintf(arena, format, arguments), NULL};
    va_end(arguments);
    Warning **end = &result->warnings;
    while (*end != NULL)
        end = &(*end)->next;
    *end = warning;
}

const char *method_name(Method method)
{
    return METHOD_NAMES[method];
}

bool method_parse(const char *name, Method *method)
{
    for (int m = 0; m < COUNT_OF(METHOD_NAMES); m++) {
        if (strcmp(name, METHOD_NAMES[m]) == 0) {
            *method = (Method)m;
            return true;
        }
    }
    return false;
}
