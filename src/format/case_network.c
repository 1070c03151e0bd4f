#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "case_reader.h"
#include "model/line_room.h"

/* Searching every id for the nearest is not worth it in a case that is wrong throughout. */
enum { NO_INDEX = -1, SUGGESTIONS_MAX = 20 };

static const Range LOSS = {0, 0.9};
static const Range HOLD_HOURS = {0, 24};
static const Range CONTRACTED_MWH = {0.001, 1e10};

typedef struct {
    Line line;
    const char *from, *to;
} LineDraft;

/* One day's limits of a line start at this table's fourth row. */
static const Field LINE_FIELDS[] = {
    {FIELD(Line, id, FIELD_ID), .required = true},
    {FIELD(LineDraft, from, FIELD_ID), .required = true},
    {FIELD(LineDraft, to, FIELD_ID), .required = true},
    {FIELD(Line, max_mw, FIELD_SERIES), .range = &POWER_MW, .required = true},
    {FIELD(Line, min_mw, FIELD_SERIES), .range = &POWER_MW},
    {FIELD(Line, loss, FIELD_NUMBER), .range = &LOSS},
    {FIELD(Line, tariff, FIELD_NUMBER), .range = &PRICE},
    {FIELD(Line, ramp_mw_per_hour, FIELD_NUMBER), .range = &RAMP_MW_PER_HOUR, .absent = INFINITY},
    {FIELD(Line, hold_hours, FIELD_NUMBER), .range = &HOLD_HOURS},
    {FIELD(Line, initial_mw, FIELD_NUMBER), .range = &POWER_MW},
    {FIELD(Line, green_only, FIELD_FLAG)},
    {0},
};
static const Field *const LINE_LIMIT_FIELDS = LINE_FIELDS + 3;

typedef struct {
    Contract contract;
    const char *line, *month;
} ContractDraft;

static const Field CONTRACT_FIELDS[] = {
    {FIELD(Contract, id, FIELD_ID), .required = true},
    {FIELD(ContractDraft, line, FIELD_ID), .required = true},
    {FIELD(ContractDraft, month, FIELD_TEXT), .required = true},
    {FIELD(Contract, energy_mwh, FIELD_NUMBER), .range = &CONTRACTED_MWH, .required = true},
    {FIELD(Contract, delivered_mwh, FIELD_NUMBER), .range = &ENERGY_MWH},
    {FIELD(Contract, daily_min_mwh, FIELD_NUMBER), .range = &ENERGY_MWH},
    {FIELD(Contract, daily_max_mwh, FIELD_NUMBER), .range = &ENERGY_MWH, .absent = INFINITY},
    {FIELD(Contract, certificates, FIELD_FLAG), .absent = true},
    {FIELD(Contract, price, FIELD_NUMBER), .range = &SIGNED_PRICE},
    {0},
};

/* The index of the area or line that is named at `node`. */
static int follow(CaseReader *reader, const Node *node, const char *id, bool is_line)
{
    json_t *ids = is_line ? reader->line_ids : reader->area_ids;
    if (id == NULL || ids == NULL)
        return NO_INDEX;
    const json_t *index = json_object_get(ids, id);
    if (index != NULL)
        return (int)json_integer_value(index);
    NearestName nearest = {.typed = id};
    const char *known = NULL;
    if (reader->fields.problems->count < SUGGESTIONS_MAX)
        json_object_foreach (ids, known, index)
            nearest_name_offer(&nearest, known);
    const char *hint = nearest.best == NULL ? ""
                                            : arena_printf(reader->fields.arena,
                                                           "; the nearest is \"%s\"", nearest.best);
    field_problem(&reader->fields, node, NULL, "unknown %s \"%s\"%s", is_line ? "line" : "area", id,
                  hint);
    return NO_INDEX;
}

int case_follow_line(CaseReader *reader, const Node *node, const char *id)
{
    return follow(reader, node, id, true);
}

static void settle_limits(CaseReader *reader, const Node *node, Line *line)
{
    const Market *market = reader->market;
    if (isnan(sum_of(line->max_mw, market->period_count) +
              sum_of(line->min_mw, market->period_count) + line->ramp_mw_per_hour +
              line->hold_hours + line->initial_mw) ||
        reader->fields.periods_unknown)
        return;
    for (int t = 0; t < market->period_count; t++)
        line->min_mw[t] = smaller(line->min_mw[t], line->max_mw[t]);
    line->has_initial = json_object_get(node->json, "initial_mw") != NULL;
    if (line->has_initial)
        line->initial_mw = clamp(line->initial_mw, line->min_mw[0], line->max_mw[0]);
    double flow_mw[PERIODS_MAX];
    if (line_widest_schedule(market, line, NULL, flow_mw))
        return;
    line->initial_dropped = line->has_initial;
    line->has_initial = false;
    if (!line->initial_dropped || !line_widest_schedule(market, line, NULL, flow_mw))
        field_problem(
            &reader->fields, node, "min_mw",
            "no schedule keeps to this, max_mw, ramp_mw_per_hour and hold_hours together");
}

void case_read_line(CaseReader *reader, const Node *node, bool only_limits, Line *line)
{
    LineDraft draft = {0};
    FieldReader fields = reader->fields;
    fields.nothing_required = only_limits;
    fields_read(&fields, node, only_limits ? LINE_LIMIT_FIELDS : LINE_FIELDS, &draft);
    *line = draft.line;
    Node from = node_member(node, "from");
    Node to = node_member(node, "to");
    line->from = follow(reader, &from, draft.from, false);
    line->to = follow(reader, &to, draft.to, false);
    if (draft.from != NULL && draft.to != NULL && strcmp(draft.from, draft.to) == 0) {
        field_problem(&reader->fields, node, "to", "must be another area than from");
        line->to = NO_INDEX;
    }
    settle_limits(reader, node, line);
}

static void check_month(CaseReader *reader, const Node *node, const char *month)
{
    Date first = {0};
    Date day = reader->market->date;
    if (!date_parse(arena_printf(reader->fields.arena, "%s-01", month), &first))
        field_problem(&reader->fields, node, "month", "must be YYYY-MM, such as \"2026-07\"");
    else if (reader->has_date && (first.year != day.year || first.month != day.month))
        field_problem(&reader->fields, node, "month",
                      "is %s, which is not the month of the day, %s", month, date_format(day).text);
}

void case_read_contract(CaseReader *reader, const Node *node, Contract *contract)
{
    ContractDraft draft = {0};
    fields_read(&reader->fields, node, CONTRACT_FIELDS, &draft);
    *contract = draft.contract;
    Node line = node_member(node, "line");
    contract->line = case_follow_line(reader, &line, draft.line);
    contract->has_price = json_object_get(node->json, "price") != NULL;
    if (draft.month != NULL)
        check_month(reader, node, draft.month);
    if (contract->daily_min_mwh > contract->daily_max_mwh)
        field_problem(&reader->fields, node, "daily_min_mwh",
                      "is %.12g, above daily_max_mwh, %.12g", contract->daily_min_mwh,
                      contract->daily_max_mwh);
}
