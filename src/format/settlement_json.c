/* Every number in a statement adds up over days, and all that an area may read is under its own
 * id. So a sum needs no list of fields, and a view no filter. */
#include "format/settlement_json.h"

#include <math.h>
#include <string.h>

static json_t *mwh_json(double mwh)
{
    /* Adding zero turns -0 into 0. */
    return json_real(round(mwh * 1e3) / 1e3 + 0.0);
}

static void set_fen(json_t *object, const char *key, Fen amount_fen)
{
    json_object_set_new(object, key, json_integer(amount_fen));
}

static void set_rent(json_t *object, const Trade *trade)
{
    set_fen(object, "worth_fen", trade->worth_fen);
    set_fen(object, "congestion_rent_fen", trade->congestion_rent_fen);
    set_fen(object, "corridor_rent_fen", trade->corridor_rent_fen);
}

static void set_due_to_seller(json_t *object, const Trade *trade)
{
    set_fen(object, "energy_fen", trade->energy_fen);
    set_fen(object, "certificates_fen", trade->certificates_fen);
    set_fen(object, "contracts_fen", trade->contracts_fen);
}

/* The seller's side has no tariff, and no rent, which would tell of the buyer's bid. */
static json_t *trade_json(const Trade *trade, bool buying)
{
    json_t *object =
        json_pack("{so so so}", "green_mwh", mwh_json(trade->green_mwh), "other_mwh",
                  mwh_json(trade->other_mwh), "contract_mwh", mwh_json(trade->contract_mwh));
    set_due_to_seller(object, trade);
    if (buying) {
        set_fen(object, "tariff_fen", trade->tariff_fen);
        set_rent(object, trade);
    }
    return object;
}

static json_t *contract_json(const Contract *contract, const ContractSettlement *due)
{
    json_t *object = json_pack("{so}", "energy_mwh", mwh_json(due->energy_mwh));
    if (contract->has_price)
        set_fen(object, "amount_fen", due->amount_fen);
    return object;
}

/* An area's purchases or sales, with the lines and contracts that make them up. */
static json_t *side_json(const Market *market, const Settlement *settlement, int area_index,
                         bool buying)
{
    json_t *lines = json_object(), *contracts = json_object();
    for (int l = 0; l < market->line_count; l++) {
        const Line *line = &market->lines[l];
        if ((buying ? line->to : line->from) == area_index)
            json_object_set_new(lines, line->id, trade_json(&settlement->lines[l], buying));
    }
    for (int c = 0; c < market->contract_count; c++) {
        const Contract *contract = &market->contracts[c];
        if (json_object_get(lines, market->lines[contract->line].id) != NULL)
            json_object_set_new(contracts, contract->id,
                                contract_json(contract, &settlement->contracts[c]));
    }
    const AreaSettlement *area = &settlement->areas[area_index];
    json_t *side = trade_json(buying ? &area->purchases : &area->sales, buying);
    json_object_set_new(side, "lines", lines);
    json_object_set_new(side, "contracts", contracts);
    return side;
}

static json_t *quota_json(const QuotaPosition *quota)
{
    json_t *object =
        json_pack("{so so so so}", "owed_mwh", mwh_json(quota->owed_mwh), "held_mwh",
                  mwh_json(quota->held_mwh), "shortfall_mwh", mwh_json(quota->shortfall_mwh),
                  "spare_mwh", mwh_json(quota->spare_mwh));
    set_fen(object, "penalty_fen", quota->penalty_fen);
    return object;
}

static json_t *reserve_json(const ReservePosition *reserve)
{
    return json_pack("{so so sI}", "required_mwh", mwh_json(reserve->required_mwh), "short_mwh",
                     mwh_json(reserve->short_mwh), "worth_fen", (json_int_t)reserve->worth_fen);
}

static json_t *storage_json(const Area *area, const StorePosition *stores)
{
    json_t *object = json_object();
    for (int s = 0; s < area->storage_count; s++)
        json_object_set_new(object, area->storage[s].id,
                            json_pack("{so so sI}", "charge_mwh", mwh_json(stores[s].charge_mwh),
                                      "discharge_mwh", mwh_json(stores[s].discharge_mwh),
                                      "earned_fen", (json_int_t)stores[s].earned_fen));
    return object;
}

static void list_loss(json_t *losses, const char *kind, const char *id, Fen amount_fen)
{
    if (amount_fen != 0)
        json_object_set_new(json_object_get(losses, kind), id,
                            json_pack("{sI}", "amount_fen", (json_int_t)amount_fen));
}

static json_t *out_of_pocket_json(const Market *market, const Area *area, const OutOfPocket *losses)
{
    json_t *object = json_pack("{s{} s{} s{} s{} s{}}", "units", "sell", "buy", "storage", "lines");
    set_fen(object, "total_fen", losses->total_fen);
    set_fen(object, "renewables_fen", losses->renewables_fen);
    for (int u = 0; u < area->unit_count; u++)
        list_loss(object, "units", area->units[u].id, losses->units_fen[u]);
    for (int s = 0; s < area->sell_count; s++)
        list_loss(object, "sell", area->sell[s].id, losses->sell_fen[s]);
    for (int b = 0; b < area->buy_count; b++)
        list_loss(object, "buy", area->buy[b].id, losses->buy_fen[b]);
    for (int s = 0; s < area->storage_count; s++)
        list_loss(object, "storage", area->storage[s].id, losses->storage_fen[s]);
    for (int l = 0; l < market->line_count; l++)
        list_loss(object, "lines", market->lines[l].id, losses->lines_fen[l]);
    return object;
}

static json_t *area_json(const Market *market, const Settlement *settlement, int area_index)
{
    const AreaSettlement *area = &settlement->areas[area_index];
    json_t *object = json_object();
    set_fen(object, "received_fen", area->received_fen);
    set_fen(object, "paid_fen", area->paid_fen);
    set_fen(object, "net_fen", area->net_fen);
    json_object_set_new(object, "sales", side_json(market, settlement, area_index, false));
    json_object_set_new(object, "purchases", side_json(market, settlement, area_index, true));
    json_object_set_new(object, "quota", quota_json(&area->quota));
    json_object_set_new(object, "reserve", reserve_json(&area->reserve));
    json_object_set_new(object, "storage", storage_json(&market->areas[area_index], area->storage));
    json_object_set_new(
        object, "out_of_pocket",
        out_of_pocket_json(market, &market->areas[area_index], &area->out_of_pocket));
    return object;
}

/* A statement with its totals, and no areas, lines or corridors yet. */
static json_t *new_statement(const Settlement *settlement)
{
    json_t *totals = json_object();
    set_fen(totals, "payments_fen", settlement->payments_fen);
    set_fen(totals, "receipts_fen", settlement->receipts_fen);
    set_fen(totals, "tariffs_fen", settlement->tariffs_fen);
    set_fen(totals, "penalties_fen", settlement->penalties_fen);
    set_fen(totals, "out_of_pocket_fen", settlement->out_of_pocket_fen);
    set_due_to_seller(totals, &settlement->trade);
    set_rent(totals, &settlement->trade);
    return json_pack("{s{} s{} s{} so}", "areas", "lines", "corridors", "totals", totals);
}

json_t *settlement_to_json(const Market *market, const Settlement *settlement)
{
    json_t *statement = new_statement(settlement);
    json_object_set_new(statement, "date", json_string(date_format(market->date).text));
    for (int a = 0; a < market->area_count; a++)
        json_object_set_new(json_object_get(statement, "areas"), market->areas[a].id,
                            area_json(market, settlement, a));
    for (int l = 0; l < market->line_count; l++)
        json_object_set_new(json_object_get(statement, "lines"), market->lines[l].id,
                            trade_json(&settlement->lines[l], true));
    for (int c = 0; c < market->corridor_count; c++)
        json_object_set_new(json_object_get(statement, "corridors"), market->corridors[c].id,
                            json_pack("{sI}", "congestion_rent_fen",
                                      (json_int_t)settlement->corridor_rents_fen[c]));
    return statement;
}

/* Whole MWh may have been stored without a decimal point, so the key tells money from energy. */
static bool is_money(const char *key)
{
    const char *unit = strrchr(key, '_');
    return unit != NULL && strcmp(unit, "_fen") == 0;
}

static bool add_object(Till *till, json_t *sum, const json_t *day);

static bool add_field(Till *till, json_t *sum, const char *key, const json_t *value)
{
    if (json_is_object(value)) {
        if (json_object_get(sum, key) == NULL)
            json_object_set_new(sum, key, json_object());
        return add_object(till, json_object_get(sum, key), value);
    }
    const json_t *so_far = json_object_get(sum, key);
    if (is_money(key)) {
        set_fen(sum, key, fen_add(till, json_integer_value(so_far), json_integer_value(value)));
        return json_is_integer(value);
    }
    json_object_set_new(sum, key, mwh_json(json_number_value(so_far) + json_number_value(value)));
    return json_is_number(value);
}

static bool add_object(Till *till, json_t *sum, const json_t *day)
{
    bool valid = json_is_object(sum) && json_is_object(day);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)day, key, value) {
        valid = valid && add_field(till, sum, key, value);
    }
    return valid;
}

static bool add_day(Till *till, json_t *sum, const json_t *day)
{
    json_t *date = json_object_get(day, "date");
    const json_t *corridors = json_object_get(day, "corridors"); /* release 1 has none */
    return json_is_string(date) && json_array_append(json_object_get(sum, "days"), date) == 0 &&
           add_object(till, json_object_get(sum, "areas"), json_object_get(day, "areas")) &&
           add_object(till, json_object_get(sum, "lines"), json_object_get(day, "lines")) &&
           (corridors == NULL || add_object(till, json_object_get(sum, "corridors"), corridors)) &&
           add_object(till, json_object_get(sum, "totals"), json_object_get(day, "totals"));
}

json_t *settlement_sum(const json_t *days, Problems *problems)
{
    Till till = {0};
    json_t *sum = new_statement(&(Settlement){0});
    json_object_set_new(sum, "days", json_array());
    for (size_t d = 0; d < json_array_size(days); d++) {
        if (add_day(&till, sum, json_array_get(days, d)) && !till.overflowed)
            continue;
        problems_add(problems, arena_printf(problems->arena, "/%zu", d), "%s",
                     till.overflowed ? "takes a sum beyond 9.2e18 fen"
                                     : "is not a day's settlement");
        json_decref(sum);
        return NULL;
    }
    return sum;
}

json_t *settlement_area_view(const json_t *statement, const char *area_id)
{
    json_t *view = json_deep_copy(json_object_get(json_object_get(statement, "areas"), area_id));
    if (view == NULL)
        return NULL;
    const char *when = json_object_get(statement, "days") != NULL ? "days" : "date";
    json_object_set_new(view, when, json_deep_copy(json_object_get(statement, when)));
    json_object_set_new(view, "area", json_string(area_id));
    return view;
}
