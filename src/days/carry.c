#include "days/carry.h"

#include <math.h>

#include "base/numbers.h"
#include "days/fields.h"

/* As many as a case may state. */
static const double HOURS_MAX = 1e9;

/* How long the unit has been as it ends the day; infinite if its bid left that open. */
static double hours_in_last_state(const Market *market, const Unit *unit, const UnitResult *run)
{
    int last = market->period_count - 1;
    int first = last;
    while (first > 0 && run->on[first - 1] == run->on[last])
        first--;
    /* With no stop known its next start is the coldest, tomorrow as today. */
    if (first == 0 && !unit->initial.given && !run->on[last] && unit->cold_start_count > 0)
        return INFINITY;
    bool since_before = first == 0 && unit->initial.given && unit->initial.on == run->on[last];
    return (last - first + 1) * market->period_hours + (since_before ? unit->initial.hours : 0);
}

static json_t *unit_state(const Market *market, const Unit *unit, const UnitResult *run)
{
    int last = market->period_count - 1;
    double hours = hours_in_last_state(market, unit, run);
    return json_pack("{sb sf so*}", "on", run->on[last], "mw", run->on[last] ? run->mw[last] : 0.0,
                     "hours", isfinite(hours) ? json_real(hours) : NULL);
}

/* The schedule was rounded, which must not let a level drift out of its range from day to day. */
static double closing_level_mwh(const Market *market, const Storage *store,
                                const StorageResult *run)
{
    double gain_mw = store->efficiency * sum_of(run->charge_mw, market->period_count) -
                     sum_of(run->discharge_mw, market->period_count);
    double level_mwh = round((store->initial_mwh + gain_mw * market->period_hours) * 1e3) / 1e3;
    return clamp(level_mwh, store->final_mwh, store->energy_mwh);
}

static json_t *store_levels(const Market *market, const Result *result)
{
    json_t *areas = json_object();
    for (int a = 0; a < market->area_count; a++) {
        const Area *area = &market->areas[a];
        json_t *levels = json_object();
        for (int s = 0; s < area->storage_count; s++)
            json_object_set_new(levels, area->storage[s].id,
                                json_real(closing_level_mwh(market, &area->storage[s],
                                                            &result->areas[a].storage[s])));
        json_object_set_new(areas, area->id, levels);
    }
    return areas;
}

json_t *carry_closing_state(const Market *market, const Result *result)
{
    json_t *areas = json_object();
    for (int a = 0; a < market->area_count; a++) {
        const Area *area = &market->areas[a];
        json_t *units = json_object();
        for (int u = 0; u < area->unit_count; u++)
            json_object_set_new(units, area->units[u].id,
                                unit_state(market, &area->units[u], &result->areas[a].units[u]));
        json_object_set_new(areas, area->id, units);
    }
    json_t *lines = json_object();
    for (int l = 0; l < market->line_count; l++) {
        const Line *line = &market->lines[l];
        json_object_set_new(lines, line->id,
                            json_pack("{ss ss sf}", "from", market->areas[line->from].id, "to",
                                      market->areas[line->to].id, "mw",
                                      result->lines[l].flow_mw[market->period_count - 1]));
    }
    return json_pack("{so so so}", "units", areas, "storage", store_levels(market, result), "lines",
                     lines);
}

/* The new bid may have moved the unit's range, and the published output was rounded. */
static json_t *initial_for(const json_t *unit, const json_t *state, double idle_hours)
{
    json_t *initial = json_deep_copy(state);
    if (json_is_true(field(state, "on")))
        json_object_set_new(initial, "mw",
                            json_real(clamp(number_field(state, "mw"), number_field(unit, "min_mw"),
                                            number_field(unit, "max_mw"))));
    if (field(state, "hours") != NULL)
        json_object_set_new(
            initial, "hours",
            json_real(smaller(number_field(state, "hours") + idle_hours, HOURS_MAX)));
    return initial;
}

void carry_into_bid(json_t *bid, const json_t *unit_states, double idle_hours)
{
    FOR_EACH (unit, field(bid, "units")) {
        const json_t *state = field(unit_states, id_of(unit));
        if (state != NULL && !json_is_object(field(unit, "initial")))
            json_object_set_new(unit, "initial", initial_for(unit, state, idle_hours));
    }
}

void carry_into_storage(json_t *bid, const json_t *levels, bool kept)
{
    FOR_EACH (store, field(bid, "storage")) {
        const json_t *level = field(levels, id_of(store));
        if (level == NULL || (!kept && field(store, "initial_mwh") != NULL))
            continue;
        double level_mwh = smaller(json_number_value(level), number_field(store, "energy_mwh"));
        json_object_set_new(store, "initial_mwh", json_real(level_mwh));
        /* A kept bid may have counted on a fuller store to reach its final level. */
        double efficiency =
            field(store, "efficiency") != NULL ? number_field(store, "efficiency") : 1;
        double reach_mwh = level_mwh + 24 * efficiency * number_field(store, "charge_mw");
        if (kept && number_field(store, "final_mwh") > reach_mwh)
            json_object_set_new(store, "final_mwh", json_real(reach_mwh));
    }
}

void carry_into_lines(json_t *lines, const json_t *line_states)
{
    FOR_EACH (line, lines) {
        const json_t *state = field(line_states, id_of(line));
        if (json_equal(field(state, "from"), field(line, "from")) &&
            json_equal(field(state, "to"), field(line, "to")))
            json_object_set(line, "initial_mw", field(state, "mw"));
    }
}
