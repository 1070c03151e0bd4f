#include <math.h>

#include "base/numbers.h"
#include "formulation.h"
#include "model/limits.h"

static void own(Programme *programme, int line)
{
    programme->owner = arena_printf(programme->arena, "l%d", line + 1);
}

void formulate_line(Formulation *formulation, int line)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    const Line *data = &market->lines[line];
    LinePlaces *places = &formulation->lines[line];
    double tariff = data->tariff * (1 - data->loss);
    double fine = data->green_only ? market->rules.violation_price : 0;
    own(programme, line);
    places->green = add_series(formulation, "green", tariff, NULL);
    places->other = add_series(formulation, "other", tariff + fine, NULL);
    places->flow = add_series(formulation, "flow", 0, data->max_mw);
    places->change = ABSENT;
    for (int t = 0; t < market->period_count; t++) {
        double contract_mw = formulation->result->lines[line].contract_mw[t];
        Column *flow = &programme->columns[places->flow + t];
        flow->low = data->min_mw[t];
        flow->tie = (TieBreak){RANK_MOVEMENTS, data->max_mw[t], -contract_mw};
        programme->columns[places->green + t].tie =
            (TieBreak){RANK_CERTIFICATES_MOVED, .size = data->max_mw[t]};
        programme_add_row(programme, "parts", t, contract_mw, contract_mw);
        programme_add_term(programme, 1, places->flow + t);
        programme_add_term(programme, -1, places->green + t);
        programme_add_term(programme, -1, places->other + t);
    }
}

/* Opens a row on the flow's rise into a period. */
static void add_rise(Formulation *formulation, int line, const char *kind, int t, Range limits)
{
    Programme *programme = &formulation->programme;
    int flow = formulation->lines[line].flow + t;
    programme_add_row(programme, kind, t, limits.low, limits.high);
    programme_add_term(programme, 1, flow);
    if (t > 0)
        programme_add_term(programme, -1, flow - 1);
    else
        programme_add_term(programme, -formulation->market->lines[line].initial_mw, CONSTANT);
}

void formulate_planned_changes(Formulation *formulation, int line, const bool *changes)
{
    const Market *market = formulation->market;
    const Line *data = &market->lines[line];
    LineLimits limits = line_limits(market, data);
    own(&formulation->programme, line);
    for (int t = data->has_initial ? 0 : 1; t < market->period_count; t++) {
        if (t > 0 && limits.hold_periods > 1 && changes != NULL && !changes[t])
            add_rise(formulation, line, "hold", t, (Range){0, 0});
        else if (isfinite(data->ramp_mw_per_hour))
            add_rise(formulation, line, "ramp", t, (Range){-limits.ramp_mw, limits.ramp_mw});
    }
}

/* The flow moves only in a period marked as a change, and those are at least a hold apart. */
void formulate_free_changes(Formulation *formulation, int line)
{
    Programme *programme = &formulation->programme;
    const Line *data = &formulation->market->lines[line];
    LineLimits limits = line_limits(formulation->market, data);
    int periods = formulation->market->period_count;
    if (limits.hold_periods == 1) {
        formulate_planned_changes(formulation, line, NULL);
        return;
    }
    own(programme, line);
    if (data->has_initial)
        add_rise(formulation, line, "ramp", 0, (Range){-limits.ramp_mw, limits.ramp_mw});
    int change = programme_add_columns(programme, "change", periods, 0, 0);
    formulation->lines[line].change = change;
    for (int t = 1; t < periods; t++) {
        programme->columns[change + t].whole = true;
        programme->columns[change + t].high =
            t >= limits.hold_periods && t <= periods - limits.hold_periods;
        add_rise(formulation, line, "rise", t, (Range){-INFINITY, 0});
        programme_add_term(programme,
                           -clamp(data->max_mw[t] - data->min_mw[t - 1], 0, limits.ramp_mw),
                           change + t);
        add_rise(formulation, line, "fall", t, (Range){0, INFINITY});
        programme_add_term(
            programme, clamp(data->max_mw[t - 1] - data->min_mw[t], 0, limits.ramp_mw), change + t);
        programme_add_row(programme, "hold", t, -INFINITY, 1);
        for (int s = t; s > 0 && s > t - limits.hold_periods; s--)
            programme_add_term(programme, 1, change + s);
    }
}
