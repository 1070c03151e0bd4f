#include <math.h>

#include "case_reader.h"
#include "format/input_limits.h"

static const Field BID_FIELDS[] = {
    {.name = "units"},
    {FIELD(Area, renewable_price, FIELD_NUMBER), .range = &SIGNED_PRICE},
    {FIELD(Area, certificate_floor, FIELD_NUMBER), .range = &SIGNED_PRICE},
    {FIELD(Area, certificate_min_mw, FIELD_SERIES), .range = &POWER_MW},
    {FIELD(Area, certificate_max_mw, FIELD_SERIES), .range = &POWER_MW, .absent = INFINITY},
    {.name = "sell"},
    {.name = "buy"},
    {.name = "storage"},
    {0},
};

static const Field OFFER_FIELDS[] = {
    {FIELD(Offer, id, FIELD_ID), .required = true},
    {FIELD(Offer, mw, FIELD_SERIES), .range = &POWER_MW, .required = true},
    {FIELD(Offer, price, FIELD_SERIES), .range = &SIGNED_PRICE, .required = true},
    {FIELD(Offer, green, FIELD_FLAG)},
    {FIELD(Offer, max_mwh, FIELD_NUMBER), .range = &ENERGY_MWH, .absent = INFINITY},
    {0},
};

/* The length of a list whose items count toward a limit on the whole case. */
static int counted_length(CaseReader *reader, const Node *list, int *total, int most)
{
    int length = field_list_length(&reader->fields, list, most);
    if (*total + length > most) {
        field_problem(&reader->fields, list, NULL, "takes the case past its limit of %d of these",
                      most);
        return 0;
    }
    *total += length;
    return length;
}

static void read_units(CaseReader *reader, const Node *bid, Area *area)
{
    Node list = node_member(bid, "units");
    area->unit_count = counted_length(reader, &list, &reader->unit_count, UNITS_MAX);
    area->units = ARENA_ARRAY(reader->fields.arena, Unit, area->unit_count);
    json_t *ids = json_object();
    for (int u = 0; u < area->unit_count; u++) {
        Node item = node_item(&list, u);
        case_read_unit(reader, &item, &area->units[u]);
        case_claim_id(reader, &item, area->units[u].id, ids);
    }
    json_decref(ids);
}

static Offer *read_offers(CaseReader *reader, const Node *bid, bool sells, int *count)
{
    Node list = node_member(bid, sells ? "sell" : "buy");
    *count = counted_length(reader, &list, &reader->offer_count, OFFERS_MAX);
    Offer *offers = ARENA_ARRAY(reader->fields.arena, Offer, *count);
    json_t *ids = json_object();
    for (int i = 0; i < *count; i++) {
        Node item = node_item(&list, i);
        Node price = node_member(&item, "price");
        fields_read(&reader->fields, &item, OFFER_FIELDS, &offers[i]);
        case_claim_id(reader, &item, offers[i].id, ids);
        case_check_price(reader, &price, &reader->market->rules.energy_price_limits);
        if (offers[i].green && !sells)
            field_problem(&reader->fields, &item, "green", "only a sell step can be green");
        offers[i].has_max_mwh = isfinite(offers[i].max_mwh);
        if (offers[i].has_max_mwh && !sells)
            field_problem(&reader->fields, &item, "max_mwh",
                          "only a sell step can have a limit on its day");
    }
    json_decref(ids);
    return offers;
}

static void read_stores(CaseReader *reader, const Node *bid, Area *area)
{
    Node list = node_member(bid, "storage");
    area->storage_count = counted_length(reader, &list, &reader->storage_count, STORES_MAX);
    area->storage = ARENA_ARRAY(reader->fields.arena, Storage, area->storage_count);
    json_t *ids = json_object();
    for (int s = 0; s < area->storage_count; s++) {
        Node item = node_item(&list, s);
        case_read_storage(reader, &item, &area->storage[s]);
        case_claim_id(reader, &item, area->storage[s].id, ids);
    }
    json_decref(ids);
}

void case_read_bid(CaseReader *reader, const Node *node, Area *area)
{
    const Rules *rules = &reader->market->rules;
    fields_read(&reader->fields, node, BID_FIELDS, area);
    Node renewable_price = node_member(node, "renewable_price");
    Node floor = node_member(node, "certificate_floor");
    case_check_price(reader, &renewable_price, &rules->energy_price_limits);
    case_check_price(reader, &floor, &rules->certificate_price_limits);
    read_units(reader, node, area);
    area->sell = read_offers(reader, node, true, &area->sell_count);
    area->buy = read_offers(reader, node, false, &area->buy_count);
    read_stores(reader, node, area);
}
