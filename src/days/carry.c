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
    return json_pack("{so so}", "units", areas, "lines", lines);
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

void carry_into_lines(json_t *lines, const json_t *line_states)
{
    FOR_EACH (line, lines) {
        const json_t *state = field(line_states, id_of(line));
        if (json_equal(field(state, "from"), field(line, "from")) &&
            json_equal(field(state, "to"), field(line, "to")))
            json_object_set(line, "initial_mw", field(state, "mw"));
    }
}
