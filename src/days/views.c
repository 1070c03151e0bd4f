#include "views.h"

#include "days/fields.h"
#include "format/csv_table.h"

static bool has_outgoing_line(const json_t *lines, const char *area_id)
{
    FOR_EACH (line, lines)
        if (strcmp(text_field(line, "from"), area_id) == 0)
            return true;
    return false;
}

static bool holds_reserve(const json_t *area)
{
    return number_field(area, "reserve_share") > 0 ||
           field(field(area, "forecast"), "reserve_mw") != NULL;
}

json_t *view_prices(const ClearedDay *day)
{
    json_t *prices = json_object();
    FOR_EACH (area, field(day->case_document, "areas")) {
        const json_t *outcome = field(field(day->result_document, "areas"), id_of(area));
        json_object_set_new(
            prices, id_of(area),
            json_pack("{ss sb sO sO sO*}", "name", name_of(area), "sells_certificates",
                      has_outgoing_line(field(day->case_document, "lines"), id_of(area)),
                      "energy_price", field(outcome, "energy_price"), "certificate_price",
                      field(outcome, "certificate_price"), "reserve_price",
                      holds_reserve(area) ? field(outcome, "reserve_price") : NULL));
    }
    return prices;
}

static json_t *series(const Market *market, const double *values)
{
    json_t *list = json_array();
    for (int t = 0; t < market->period_count; t++)
        json_array_append_new(list, json_real(values[t]));
    return list;
}

static json_t *line_schedule(const Market *market, const Line *line, const LineResult *flows)
{
    return json_pack("{ss ss sf so so so so so so}", "from", market->areas[line->from].id, "to",
                     market->areas[line->to].id, "loss", line->loss, "min_mw",
                     series(market, line->min_mw), "max_mw", series(market, line->max_mw),
                     "flow_mw", series(market, flows->flow_mw), "contract_mw",
                     series(market, flows->contract_mw), "green_mw",
                     series(market, flows->green_mw), "other_mw", series(market, flows->other_mw));
}

json_t *view_schedules(const ClearedDay *day)
{
    const Market *market = day->market;
    json_t *schedules = json_object();
    /* The tables keep this order: the case's, not the one the market was sorted into. */
    FOR_EACH (line, field(day->case_document, "lines"))
        json_object_set_new(schedules, id_of(line), json_null());
    for (int l = 0; l < market->line_count; l++)
        json_object_set_new(schedules, market->lines[l].id,
                            line_schedule(market, &market->lines[l], &day->result->lines[l]));
    return schedules;
}

static json_t *corridor_schedule(const ClearedDay *day, int index)
{
    const Market *market = day->market;
    const Corridor *corridor = &market->corridors[index];
    const json_t *terms = find_by_id(field(day->case_document, "corridors"), corridor->id);
    json_t *schedule = json_pack("{sO so}", "lines", field(terms, "lines"), "max_mw",
                                 series(market, corridor->max_mw));
    json_object_update(schedule, field(field(day->result_document, "corridors"), corridor->id));
    return schedule;
}

static bool crosses_border(const Market *market, const Corridor *corridor, const char *area_id)
{
    for (int i = 0; i < corridor->term_count; i++) {
        const Line *line = &market->lines[corridor->terms[i].line];
        if (strcmp(market->areas[line->from].id, area_id) == 0 ||
            strcmp(market->areas[line->to].id, area_id) == 0)
            return true;
    }
    return false;
}

json_t *view_corridors(const ClearedDay *day, const char *area_id)
{
    const Market *market = day->market;
    json_auto_t *corridors = json_object();
    for (int c = 0; c < market->corridor_count; c++)
        if (area_id == NULL || crosses_border(market, &market->corridors[c], area_id))
            json_object_set_new(corridors, market->corridors[c].id, corridor_schedule(day, c));
    return json_object_size(corridors) > 0 ? json_incref(corridors) : NULL;
}

/* After the date, the period and the id come an entry's text fields and then its series. */
typedef struct {
    const char *id_heading;
    const char *columns[8];
    int decimals;
} Layout;

static void add_cell(CsvTable *table, const json_t *entry, const char *column, int period,
                     int decimals)
{
    const json_t *value = field(entry, column);
    if (json_is_string(value))
        csv_table_text(table, json_string_value(value));
    else if (json_is_false(field(entry, "sells_certificates")) &&
             strcmp(column, "certificate_price") == 0)
        csv_table_text(table, "");
    else
        csv_table_number(table, json_number_value(json_array_get(value, (size_t)period)), decimals);
}

static const Layout PRICES = {"area", {"name", "energy_price", "certificate_price"}, 2};

static CsvTable *headed_table(Arena *arena, const Layout *layout)
{
    CsvTable *table = csv_table_new(arena);
    csv_table_text(table, "date");
    csv_table_text(table, "period_end");
    csv_table_text(table, layout->id_heading);
    for (int c = 0; layout->columns[c] != NULL; c++)
        csv_table_text(table, layout->columns[c]);
    csv_table_end_row(table);
    return table;
}

const char *documents_prices_heading(Arena *arena)
{
    return csv_table_bytes(headed_table(arena, &PRICES), NULL);
}

static char *as_table(Arena *arena, const ClearedDay *day, json_t *entries, const Layout *layout)
{
    CsvTable *table = headed_table(arena, layout);
    const char *id = NULL;
    json_t *entry = NULL;
    json_object_foreach (entries, id, entry) {
        for (int t = 0; t < day->market->period_count; t++) {
            csv_table_text(table, text_field(day->case_document, "date"));
            csv_table_period(table, t, day->market->period_count);
            csv_table_text(table, id);
            for (int c = 0; layout->columns[c] != NULL; c++)
                add_cell(table, entry, layout->columns[c], t, layout->decimals);
            csv_table_end_row(table);
        }
    }
    return csv_table_bytes(table, NULL);
}

char *view_prices_csv(Arena *arena, const ClearedDay *day, json_t *prices)
{
    return as_table(arena, day, prices, &PRICES);
}

char *view_schedules_csv(Arena *arena, const ClearedDay *day, json_t *schedules)
{
    static const Layout layout = {
        "line", {"from", "to", "flow_mw", "contract_mw", "green_mw", "other_mw", "max_mw"}, 3};
    return as_table(arena, day, schedules, &layout);
}

json_t *view_warnings(const ClearedDay *day, const char *area_id)
{
    json_t *shown = json_array();
    FOR_EACH (warning, field(day->result_document, "warnings")) {
        const json_t *details =
            json_array_get(field(day->result_document, "warning_details"), warning_index);
        const char *owner = json_string_value(field(details, "area"));
        if (details != NULL && (owner == NULL || (area_id != NULL && strcmp(owner, area_id) == 0)))
            json_array_append(shown, warning);
    }
    return shown;
}

static json_t *lines_of(json_t *schedules, const char *area_id)
{
    json_t *lines = json_object();
    const char *id = NULL;
    json_t *line = NULL;
    json_object_foreach (schedules, id, line)
        if (line_touches(line, area_id))
            json_object_set(lines, id, line);
    return lines;
}

static json_t *contracts_on(const ClearedDay *day, const json_t *lines)
{
    json_t *contracts = json_object();
    FOR_EACH (terms, field(day->case_document, "contracts")) {
        if (field(lines, text_field(terms, "line")) == NULL)
            continue;
        json_t *contract = json_copy(field(field(day->result_document, "contracts"), id_of(terms)));
        json_object_set(contract, "terms", terms);
        json_object_set_new(contracts, id_of(terms), contract);
    }
    return contracts;
}

json_t *view_area(const ClearedDay *day, json_t *area, json_t *schedules)
{
    const char *id = id_of(area);
    json_t *lines = lines_of(schedules, id);
    json_t *contracts = contracts_on(day, lines);
    json_t *view =
        json_pack("{ss ss sO so so so sO?}", "area", id, "name", name_of(area), "input", area,
                  "lines", lines, "contracts", contracts, "warnings", view_warnings(day, id),
                  "bid_carried_from", field(field(day->result_document, "carried_bids"), id));
    json_object_set_new(view, "corridors", view_corridors(day, id));
    json_object_update_missing(view, field(field(day->result_document, "areas"), id));
    return view;
}
