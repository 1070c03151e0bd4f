#include "case_reader.h"

static const Range EFFICIENCY = {0.01, 1};

static const Field STORAGE_FIELDS[] = {
    {FIELD(Storage, id, FIELD_ID), .required = true},
    {FIELD(Storage, charge_mw, FIELD_NUMBER), .range = &POWER_MW, .required = true},
    {FIELD(Storage, discharge_mw, FIELD_NUMBER), .range = &POWER_MW, .required = true},
    {FIELD(Storage, energy_mwh, FIELD_NUMBER), .range = &ENERGY_MWH, .required = true},
    {FIELD(Storage, efficiency, FIELD_NUMBER), .range = &EFFICIENCY, .absent = 1},
    {FIELD(Storage, initial_mwh, FIELD_NUMBER), .range = &ENERGY_MWH},
    {FIELD(Storage, final_mwh, FIELD_NUMBER), .range = &ENERGY_MWH},
    {FIELD(Storage, price, FIELD_NUMBER), .range = &SIGNED_PRICE},
    {0},
};

static bool check_level(CaseReader *reader, const Node *node, const char *key, double level_mwh,
                        const Storage *store)
{
    bool overflows = level_mwh > store->energy_mwh;
    if (overflows)
        field_problem(&reader->fields, node, key, "is %.12g, above the store's energy_mwh, %.12g",
                      level_mwh, store->energy_mwh);
    return !overflows;
}

void case_read_storage(CaseReader *reader, const Node *node, Storage *store)
{
    if (!fields_read(&reader->fields, node, STORAGE_FIELDS, store))
        return;
    Node price = node_member(node, "price");
    case_check_price(reader, &price, &reader->market->rules.energy_price_limits);
    check_level(reader, node, "initial_mwh", store->initial_mwh, store);
    if (json_object_get(node->json, "final_mwh") == NULL) {
        store->final_mwh = store->initial_mwh;
        return;
    }
    double reach_mwh = store->initial_mwh + 24 * store->efficiency * store->charge_mw;
    if (check_level(reader, node, "final_mwh", store->final_mwh, store) &&
        store->final_mwh > reach_mwh + 1e-9)
        field_problem(&reader->fields, node, "final_mwh",
                      "is %.12g, but charging all day reaches only %.12g", store->final_mwh,
                      reach_mwh);
}
