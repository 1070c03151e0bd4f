#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "case_reader.h"
#include "model/line_room.h"
#include "model/unit_room.h"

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

/* The index of the area or line that the member `key` names. */
static int follow(CaseReader *reader, const Node *node, const char *key, const char *id)
{
    bool is_line = strcmp(key, "line") == 0;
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
    field_problem(&reader->fields, node, key, "unknown %s \"%s\"%s", is_line ? "line" : "area", id,
                  hint);
    return NO_INDEX;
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
    line->from = follow(reader, node, "from", draft.from);
    line->to = follow(reader, node, "to", draft.to);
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
    contract->line = follow(reader, node, "line", draft.line);
    contract->has_price = json_object_get(node->json, "price") != NULL;
    if (draft.month != NULL)
        check_month(reader, node, draft.month);
    if (contract->daily_min_mwh > contract->daily_max_mwh)
        field_problem(&reader->fields, node, "daily_min_mwh",
                      "is %.12g, above daily_max_mwh, %.12g", contract->daily_min_mwh,
                      contract->daily_max_mwh);
}

/* The first period in which both lines are open, or NO_INDEX. */
static int first_open_together(const Market *market, const Line *a, const Line *b)
{
    for (int t = 0; t < market->period_count; t++)
        if (a->max_mw[t] > 0 && b->max_mw[t] > 0)
            return t;
    return NO_INDEX;
}

static void check_opposites(CaseReader *reader, const Node *node)
{
    const Line *lines = reader->market->lines;
    const Line *line = &lines[node->index];
    for (const Line *other = lines; other < line; other++) {
        if (other->from != line->to || other->to != line->from || other->id == NULL)
            continue;
        int period = first_open_together(reader->market, line, other);
        if (period != NO_INDEX) {
            field_problem(&reader->fields, node, "max_mw",
                          "the opposite line \"%s\" is also open in period %d; one of the two must "
                          "have a max_mw of 0 in each period",
                          other->id, period + 1);
            return;
        }
    }
}

/* The most that an area could send if it served none of its own load. */
static void find_most_to_send(const Market *market, int area_index, double *mw)
{
    const Area *area = &market->areas[area_index];
    memcpy(mw, area->renewables_mw, market->period_count * sizeof *mw);
    for (int u = 0; u < area->unit_count; u++)
        unit_add_highest_output(market, &area->units[u], mw);
    for (int s = 0; s < area->sell_count; s++)
        for (int t = 0; t < market->period_count; t++)
            mw[t] += area->sell[s].mw[t];
    for (const Line *line = market->lines; line < market->lines + market->line_count; line++)
        for (int t = 0; t < market->period_count && line->to == area_index; t++)
            mw[t] += (1 - line->loss) * line->max_mw[t];
}

/* Lost load can pay for any other shortage, but not for power that must be sent and is not there.
 */
static void check_forced_exports(CaseReader *reader, const Node *lines, int area_index)
{
    const Market *market = reader->market;
    double forced_mw[PERIODS_MAX] = {0};
    int last_line[PERIODS_MAX] = {0};
    for (int l = 0; l < market->line_count; l++) {
        for (int t = 0; t < market->period_count && market->lines[l].from == area_index; t++) {
            forced_mw[t] += market->lines[l].min_mw[t];
            last_line[t] = market->lines[l].min_mw[t] > 0 ? l : last_line[t];
        }
    }
    if (sum_of(forced_mw, market->period_count) == 0)
        return;
    double most_mw[PERIODS_MAX];
    find_most_to_send(market, area_index, most_mw);
    for (int t = 0; t < market->period_count; t++) {
        if (forced_mw[t] > most_mw[t] + 1e-6) {
            Node line = node_item(lines, last_line[t]);
            field_problem(&reader->fields, &line, "min_mw",
                          "area \"%s\" must send %.12g MW in period %d, more than it can make and "
                          "import",
                          market->areas[area_index].id, forced_mw[t], t + 1);
            return;
        }
    }
}

void case_check_network(CaseReader *reader, const Node *lines)
{
    const Market *market = reader->market;
    for (int l = 0; l < market->line_count; l++) {
        Node item = node_item(lines, l);
        if (market->lines[l].from != NO_INDEX && market->lines[l].to != NO_INDEX)
            check_opposites(reader, &item);
    }
    bool all_is_read = reader->fields.problems->count == 0;
    for (int a = 0; a < market->area_count && all_is_read; a++)
        check_forced_exports(reader, lines, a);
}
