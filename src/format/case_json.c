#include "format/case_json.h"

#include <math.h>

#include "case_reader.h"
#include "format/input_limits.h"

const Range POWER_MW = {0, 1e7};
const Range SIGNED_POWER_MW = {-1e7, 1e7};
const Range ENERGY_MWH = {0, 1e10};
const Range PRICE = {0, 1e7};
const Range SIGNED_PRICE = {-1e7, 1e7};
const Range FRACTION = {0, 1};
const Range RAMP_MW_PER_HOUR = {0, 1e9};
const Range HOURS = {0, 1e9};
const Range FACTOR = {-1000, 1000};

static const Field CASE_FIELDS[] = {
    {.name = "date", .required = true},
    {.name = "period_minutes"},
    {.name = "rules"},
    {.name = "areas", .required = true},
    {.name = "lines"},
    {.name = "contracts"},
    {.name = "corridors"},
    {0},
};

/* In a case period_minutes stands beside the rules, which then start at this table's second row. */
static const Field STANDING_RULES_FIELDS[] = {
    {.name = "period_minutes"},
    {FIELD(Rules, lost_load_price, FIELD_NUMBER), .range = &PRICE, .absent = 10000},
    {FIELD(Rules, spill_price, FIELD_NUMBER), .range = &PRICE, .absent = 1000},
    {FIELD(Rules, violation_price, FIELD_NUMBER), .range = &PRICE, .absent = 20000},
    {.name = "energy_price_limits"},
    {.name = "certificate_price_limits"},
    {FIELD(Rules, contract_tolerance, FIELD_NUMBER), .range = &FRACTION, .absent = 0.02},
    {FIELD(Rules, progress_spread, FIELD_NUMBER), .range = &FRACTION, .absent = 0.035},
    {.name = "pricing"},
    {FIELD(Rules, reserve_shortfall_price, FIELD_NUMBER), .range = &PRICE, .absent = 2000},
    {FIELD(Rules, certificate_transit, FIELD_FLAG)},
    {FIELD(Rules, look_ahead, FIELD_FLAG)},
    {0},
};
static const Field *const CASE_RULES_FIELDS = STANDING_RULES_FIELDS + 1;
static const Range DEFAULT_PRICE_LIMITS = {0, 3000};

static const Field DELIVERY_FIELDS[] = {
    {FIELD(Contract, energy_mwh, FIELD_NUMBER), .range = &ENERGY_MWH, .required = true},
    {0},
};

void case_claim_id(CaseReader *reader, const Node *item, const char *id, json_t *ids)
{
    if (id == NULL)
        return;
    const json_t *earlier = json_object_get(ids, id);
    if (earlier != NULL)
        field_problem(&reader->fields, item, "id", "duplicate id \"%s\": item %d already has it",
                      id, (int)json_integer_value(earlier));
    else
        json_object_set_new_nocheck(ids, id, json_integer((json_int_t)item->index));
}

static void check_one_price(CaseReader *reader, const Node *node, const Range *limits)
{
    double price = json_number_value(node->json);
    bool already_refused = !json_is_number(node->json) || fabs(price) > SIGNED_PRICE.high;
    if (!already_refused && (price < limits->low || price > limits->high))
        field_problem(&reader->fields, node, NULL,
                      "is %.12g, outside the market's price limits of %.12g to %.12g", price,
                      limits->low, limits->high);
}

void case_check_price(CaseReader *reader, const Node *node, const Range *limits)
{
    check_one_price(reader, node, limits);
    for (size_t t = 0; t < json_array_size(node->json); t++) {
        Node item = node_item(node, t);
        check_one_price(reader, &item, limits);
    }
}

static Range read_price_limits(CaseReader *reader, const Node *rules, const char *name)
{
    Node node = node_member(rules, name);
    if (node.json == NULL)
        return DEFAULT_PRICE_LIMITS;
    double ends[2] = {NAN, NAN};
    if (json_array_size(node.json) == 2)
        field_numbers(&reader->fields, &node, &SIGNED_PRICE, ends, 2);
    else
        field_problem(&reader->fields, &node, NULL, "must be a list of two: [lowest, highest]");
    if (ends[0] > ends[1]) {
        field_problem(&reader->fields, &node, NULL, "its lowest price is above its highest");
        return (Range){NAN, NAN};
    }
    return (Range){ends[0], ends[1]};
}

static void read_rules(CaseReader *reader, const Node *node, const Field *fields)
{
    Rules *rules = &reader->market->rules;
    fields_read(&reader->fields, node, fields, rules);
    rules->energy_price_limits = read_price_limits(reader, node, "energy_price_limits");
    rules->certificate_price_limits = read_price_limits(reader, node, "certificate_price_limits");
    Node pricing = node_member(node, "pricing");
    rules->pricing = field_pricing(&reader->fields, &pricing);
}

static void read_periods(CaseReader *reader, const Node *parent)
{
    Node node = node_member(parent, "period_minutes");
    double minutes = node.json != NULL ? json_number_value(node.json) : 60;
    if (minutes != 60 && minutes != 30 && minutes != 15) {
        field_problem(&reader->fields, &node, NULL, "must be the number 60, 30 or 15");
        reader->fields.periods_unknown = true;
        minutes = 60;
    }
    reader->market->period_hours = minutes / 60;
    reader->market->period_count = reader->fields.period_count = (int)(24 * 60 / minutes);
}

static void read_date(CaseReader *reader, const Node *root)
{
    Node node = node_member(root, "date");
    const char *text = json_string_value(node.json);
    reader->has_date = text != NULL && date_parse(text, &reader->market->date);
    if (node.json != NULL && !reader->has_date)
        field_problem(&reader->fields, &node, NULL,
                      "must be a real day written as YYYY-MM-DD, such as \"2026-07-02\"");
}

static void read_areas(CaseReader *reader, const Node *root)
{
    Market *market = reader->market;
    Node list = node_member(root, "areas");
    market->area_count = field_list_length(&reader->fields, &list, AREAS_MAX);
    market->areas = ARENA_ARRAY(reader->fields.arena, Area, market->area_count);
    if (json_is_array(list.json) && json_array_size(list.json) == 0)
        field_problem(&reader->fields, &list, NULL, "must have at least one area");
    reader->area_ids = market->area_count > 0 ? json_object() : NULL;
    for (int a = 0; a < market->area_count; a++) {
        Node item = node_item(&list, a);
        case_read_area(reader, &item, false, &market->areas[a]);
        case_claim_id(reader, &item, market->areas[a].id, reader->area_ids);
    }
}

static void read_lines(CaseReader *reader, const Node *root)
{
    Market *market = reader->market;
    Node list = node_member(root, "lines");
    market->line_count = field_list_length(&reader->fields, &list, LINES_MAX);
    market->lines = ARENA_ARRAY(reader->fields.arena, Line, market->line_count);
    reader->line_ids = json_object();
    for (int l = 0; l < market->line_count; l++) {
        Node item = node_item(&list, l);
        case_read_line(reader, &item, false, &market->lines[l]);
        case_claim_id(reader, &item, market->lines[l].id, reader->line_ids);
    }
}

static void read_corridors(CaseReader *reader, const Node *root)
{
    Market *market = reader->market;
    Node list = node_member(root, "corridors");
    market->corridor_count = field_list_length(&reader->fields, &list, CORRIDORS_MAX);
    market->corridors = ARENA_ARRAY(reader->fields.arena, Corridor, market->corridor_count);
    json_t *ids = json_object();
    for (int c = 0; c < market->corridor_count; c++) {
        Node item = node_item(&list, c);
        case_read_corridor(reader, &item, false, &market->corridors[c]);
        case_claim_id(reader, &item, market->corridors[c].id, ids);
    }
    json_decref(ids);
}

static void read_contracts(CaseReader *reader, const Node *root)
{
    Market *market = reader->market;
    Node list = node_member(root, "contracts");
    market->contract_count = field_list_length(&reader->fields, &list, CONTRACTS_MAX);
    market->contracts = ARENA_ARRAY(reader->fields.arena, Contract, market->contract_count);
    json_t *ids = json_object();
    for (int c = 0; c < market->contract_count; c++) {
        Node item = node_item(&list, c);
        case_read_contract(reader, &item, &market->contracts[c]);
        case_claim_id(reader, &item, market->contracts[c].id, ids);
    }
    json_decref(ids);
}

static CaseReader new_reader(Arena *arena, Problems *problems)
{
    return (CaseReader){.fields = {.arena = arena, .problems = problems},
                        .market = ARENA_ARRAY(arena, Market, 1)};
}

/* A missing document is refused as any other that is no object. */
static Node root_of(const json_t *document)
{
    return (Node){.json = document != NULL ? document : json_null()};
}

Market *case_read(Arena *arena, const json_t *document, Problems *problems)
{
    size_t known_problems = problems->count;
    CaseReader reader = new_reader(arena, problems);
    Node root = root_of(document);
    if (!fields_read(&reader.fields, &root, CASE_FIELDS, reader.market))
        return NULL;
    read_date(&reader, &root);
    read_periods(&reader, &root);
    Node rules = node_member(&root, "rules");
    read_rules(&reader, &rules, CASE_RULES_FIELDS);
    read_areas(&reader, &root);
    read_lines(&reader, &root);
    if (problems->count == known_problems)
        case_check_supply(&reader, &root);
    read_corridors(&reader, &root);
    read_contracts(&reader, &root);
    json_decref(reader.area_ids);
    json_decref(reader.line_ids);
    if (problems->count > known_problems)
        return NULL;
    market_sort(arena, reader.market);
    return reader.market;
}

static void read_part(CaseReader *reader, CasePart part, const Node *root)
{
    if (part == PART_AREA)
        case_read_area(reader, root, true, &(Area){0});
    else if (part == PART_LINE || part == PART_LINE_LIMITS)
        case_read_line(reader, root, part == PART_LINE_LIMITS, &(Line){0});
    else if (part == PART_CORRIDOR || part == PART_CORRIDOR_LIMITS)
        case_read_corridor(reader, root, part == PART_CORRIDOR_LIMITS, &(Corridor){0});
    else if (part == PART_CONTRACT)
        case_read_contract(reader, root, &(Contract){0});
    else if (part == PART_BID)
        case_read_bid(reader, root, &(Area){0});
    else if (part == PART_FORECAST)
        case_read_forecast(reader, root, &(Area){0});
    else if (part == PART_DELIVERY)
        fields_read(&reader->fields, root, DELIVERY_FIELDS, &(Contract){0});
}

bool case_part_check(Arena *arena, CasePart part, const json_t *document,
                     const PartContext *context, Problems *problems)
{
    size_t known_problems = problems->count;
    CaseReader reader = new_reader(arena, problems);
    Node root = root_of(document);
    Node rules = part == PART_RULES ? root : (Node){.json = context ? context->rules : NULL};
    read_periods(&reader, &rules);
    read_rules(&reader, &rules, STANDING_RULES_FIELDS);
    reader.has_date = context != NULL && context->date != NULL;
    if (reader.has_date)
        reader.market->date = *context->date;
    read_part(&reader, part, &root);
    return problems->count == known_problems;
}
