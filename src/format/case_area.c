#include "case_reader.h"
#include "format/input_limits.h"

/* Standing data has neither forecast nor bid, and so starts at this table's third row. */
static const Field AREA_FIELDS[] = {
    {.name = "forecast", .required = true},
    {.name = "bid", .required = true},
    {FIELD(Area, id, FIELD_ID), .required = true},
    {FIELD(Area, name, FIELD_TEXT)},
    {FIELD(Area, retail_price, FIELD_NUMBER), .range = &PRICE},
    {FIELD(Area, reserve_share, FIELD_NUMBER), .range = &FRACTION},
    {.name = "quota"},
    {.name = "security"},
    {0},
};
static const Field *const STANDING_AREA_FIELDS = AREA_FIELDS + 2;

static const Field QUOTA_FIELDS[] = {
    {FIELD(Quota, share, FIELD_NUMBER), .range = &FRACTION, .required = true},
    {FIELD(Quota, penalty, FIELD_NUMBER), .range = &PRICE, .required = true},
    {.name = "matching"},
    {0},
};

static const Field SECURITY_FIELDS[] = {
    {FIELD(SecurityLimit, id, FIELD_ID), .required = true},
    {FIELD(SecurityLimit, limit_mw, FIELD_SERIES), .range = &SIGNED_POWER_MW, .required = true},
    {FIELD(SecurityLimit, thermal, FIELD_NUMBER), .range = &FACTOR},
    {FIELD(SecurityLimit, renewable, FIELD_NUMBER), .range = &FACTOR},
    {FIELD(SecurityLimit, import, FIELD_NUMBER), .range = &FACTOR},
    {FIELD(SecurityLimit, load, FIELD_NUMBER), .range = &FACTOR},
    {.name = "units"},
    {0},
};

static void read_quota(CaseReader *reader, const Node *parent, Area *area)
{
    Node node = node_member(parent, "quota");
    if (!fields_read(&reader->fields, &node, QUOTA_FIELDS, &area->quota)) {
        area->quota = (Quota){.penalty = area->certificate_floor};
        return;
    }
    Node matching = node_member(&node, "matching");
    area->quota.by_period = field_choice(&reader->fields, &matching, "day", "period");
    Node bid = node_member(parent, "bid");
    if (area->certificate_floor > area->quota.penalty)
        field_problem(&reader->fields, &bid, "certificate_floor",
                      "is %.12g, above the area's quota penalty of %.12g", area->certificate_floor,
                      area->quota.penalty);
}

/* `unit_ids` is NULL where there is no bid to check the names against. */
static void read_unit_factors(CaseReader *reader, const Node *parent, const json_t *unit_ids,
                              double *factors)
{
    Node node = node_member(parent, "units");
    if (!field_is_object(&reader->fields, &node))
        return;
    Node member = {.parent = &node};
    json_object_foreach ((json_t *)node.json, member.key, member.json) {
        double factor = field_number(&reader->fields, &member, &FACTOR);
        const json_t *index = json_object_get(unit_ids, member.key);
        if (index != NULL)
            factors[json_integer_value(index)] = factor;
        else if (id_fault(member.key) != NULL)
            field_problem(&reader->fields, &member, NULL, "the id %s", id_fault(member.key));
        else if (unit_ids != NULL)
            field_problem(&reader->fields, &member, NULL, "unknown unit: the bid has no such id");
    }
}

static json_t *index_units(const Area *area)
{
    json_t *ids = json_object();
    for (int u = 0; u < area->unit_count; u++)
        if (area->units[u].id != NULL)
            json_object_set_new_nocheck(ids, area->units[u].id, json_integer(u));
    return ids;
}

static void read_security(CaseReader *reader, const Node *parent, bool is_standing, Area *area)
{
    Arena *arena = reader->fields.arena;
    Node list = node_member(parent, "security");
    area->security_count = field_list_length(&reader->fields, &list, AREA_SECURITY_LIMITS_MAX);
    area->security = ARENA_ARRAY(arena, SecurityLimit, area->security_count);
    json_t *ids = json_object();
    json_t *unit_ids = is_standing || area->security_count == 0 ? NULL : index_units(area);
    for (int s = 0; s < area->security_count; s++) {
        SecurityLimit *limit = &area->security[s];
        Node item = node_item(&list, s);
        fields_read(&reader->fields, &item, SECURITY_FIELDS, limit);
        case_claim_id(reader, &item, limit->id, ids);
        limit->unit_factors = arena_filled(arena, area->unit_count, limit->thermal);
        read_unit_factors(reader, &item, unit_ids, limit->unit_factors);
    }
    json_decref(unit_ids);
    json_decref(ids);
}

void case_read_area(CaseReader *reader, const Node *node, bool is_standing, Area *area)
{
    fields_read(&reader->fields, node, is_standing ? STANDING_AREA_FIELDS : AREA_FIELDS, area);
    if (area->name == NULL)
        area->name = area->id;
    if (!is_standing) {
        Node forecast = node_member(node, "forecast");
        Node bid = node_member(node, "bid");
        case_read_forecast(reader, &forecast, area);
        case_read_bid(reader, &bid, area);
    }
    read_quota(reader, node, area);
    read_security(reader, node, is_standing, area);
}
