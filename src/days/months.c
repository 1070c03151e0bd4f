#include "days/months.h"

#include <math.h>

#include "adjustments.h"
#include "days/contract_book.h"
#include "days/contract_terms.h"
#include "days/documents.h"
#include "days/fields.h"
#include "final_settlement.h"
#include "format/json_text.h"
#include "format/settlement_json.h"
#include "store/day_states.h"

/* Gives each area its `due_fen`, and a place even if it has only adjustments in this month. */
static void add_adjustments(Transaction *transaction, json_t *settlement, json_t *adjustments)
{
    json_auto_t *parts = json_pack("[o]", json_copy(settlement));
    json_object_set_new(json_array_get(parts, 0), "date", json_string(""));
    json_array_extend(parts, adjustments);
    json_t *areas = field(settlement, "areas");
    json_t *adjusted = field(settlements_added(transaction, parts), "areas");
    const char *id = NULL;
    json_t *due = NULL;
    json_object_foreach (adjusted, id, due) {
        if (field(areas, id) == NULL)
            json_object_set(areas, id, settlement_times(transaction, due, 0));
        json_object_set(field(areas, id), "due_fen", field(due, "net_fen"));
    }
    json_object_set(settlement, "adjustments", adjustments);
}

static json_t *sum_of_days(Transaction *transaction, Date month, bool final)
{
    const char *name = month_text(transaction->arena, month);
    Publications published = publications_of_month(transaction, name);
    json_auto_t *days = json_array();
    for (const Publication *day = published.at; day < published.at + published.count; day++)
        json_array_append(days, final ? final_settlement(transaction, day, THROUGH_NOW)
                                      : publication_json(transaction, day, DOCUMENT_SETTLEMENT));
    json_t *settlement = settlements_added(transaction, days);
    json_t *adjustments = adjustments_of(transaction, month);
    if (final || json_array_size(adjustments) > 0)
        add_adjustments(transaction, settlement, adjustments);
    json_object_set_new(settlement, "month", json_string(name));
    return settlement;
}

json_t *month_so_far(Transaction *transaction, Date month)
{
    return sum_of_days(transaction, month, false);
}

static json_t *fulfilment(Transaction *transaction, const ContractBook *book,
                          const json_t *contract)
{
    const json_t *line = contract_line(transaction, contract);
    double energy_mwh = number_field(contract, "energy_mwh");
    double delivered_mwh = number_field(contract_book_progress(book, contract), "delivered_mwh");
    return json_pack("{ss ss ss sf sf sf}", "line", text_field(contract, "line"), "from",
                     text_field(line, "from"), "to", text_field(line, "to"), "energy_mwh",
                     energy_mwh, "delivered_mwh", round(delivered_mwh * 1e3) / 1e3,
                     "undelivered_mwh", round(fmax(energy_mwh - delivered_mwh, 0) * 1e3) / 1e3);
}

json_t *month_final(Transaction *transaction, Date month)
{
    const char *name = month_text(transaction->arena, month);
    const ContractBook *book = contract_book_open(transaction, name, THROUGH_NOW);
    const json_t *terms = contracts_of_month(transaction, name, THROUGH_NOW);
    json_t *contracts = json_object();
    FOR_EACH (contract, terms)
        json_object_set_new(contracts, id_of(contract), fulfilment(transaction, book, contract));
    json_t *settlement = sum_of_days(transaction, month, true);
    json_object_update_new(settlement, json_pack("{sb so}", "closed", 1, "contracts", contracts));
    return settlement;
}

static json_t *own_adjustments(const json_t *adjustments, const char *area_id)
{
    json_t *own = json_array();
    FOR_EACH (adjustment, adjustments) {
        json_t *difference = json_copy(field(field(adjustment, "areas"), area_id));
        json_object_update_new(difference,
                               json_pack("{sO sO sO}", "date", field(adjustment, "date"),
                                         "revision", field(adjustment, "revision"), "reason",
                                         field(adjustment, "reason")));
        json_array_append_new(own, difference);
    }
    return own;
}

static json_t *own_contracts(json_t *contracts, const char *area_id)
{
    json_t *own = json_object();
    const char *id = NULL;
    json_t *contract = NULL;
    json_object_foreach (contracts, id, contract)
        if (line_touches(contract, area_id))
            json_object_set(own, id, contract);
    return own;
}

json_t *month_statement(Transaction *transaction, const json_t *settlement, const char *area_id)
{
    json_t *statement = transaction_keep(transaction, settlement_area_view(settlement, area_id));
    json_object_set(statement, "month", field(settlement, "month"));
    if (field(settlement, "adjustments") != NULL)
        json_object_set_new(statement, "adjustments",
                            own_adjustments(field(settlement, "adjustments"), area_id));
    if (field(settlement, "closed") != NULL)
        json_object_update_new(statement,
                               json_pack("{sb so}", "closed", 1, "contracts",
                                         own_contracts(field(settlement, "contracts"), area_id)));
    return statement;
}

const char *month_obstacle(Transaction *transaction, const Calendar *calendar, Date month)
{
    Arena *arena = transaction->arena;
    const char *name = month_text(arena, month);
    if (closed_month_find(transaction, name) != NULL)
        return arena_printf(arena, "%s is closed already", name);
    if (strcmp(month_text(arena, calendar_date_at(calendar, transaction->now_s)), name) <= 0)
        return arena_printf(arena, "%s is not over yet", name);
    for (month.day = 1; month.day <= date_days_in_month(month); month.day++) {
        const Day *day = day_find(transaction, month);
        if (day != NULL && day->status != DAY_PUBLISHED && day->status != DAY_SKIPPED)
            return arena_printf(arena,
                                day->revision > 0
                                    ? "the correction of %s is not published yet"
                                    : "%s is not published; publish it or give it up first",
                                day_text(arena, month));
    }
    return NULL;
}

void month_close(Transaction *transaction, const json_t *settlement, const char *reason)
{
    Arena *arena = transaction->arena;
    if (transaction->error != NULL)
        return;
    Document *documents = document_prepend(arena, NULL, DOCUMENT_SETTLEMENT,
                                           json_text_write(arena, settlement, NULL));
    const char *id = NULL;
    json_t *area = NULL;
    json_object_foreach (field(settlement, "areas"), id, area)
        documents = document_prepend(
            arena, documents, arena_printf(arena, DOCUMENT_AREA "%s", id),
            json_text_write(arena, month_statement(transaction, settlement, id), NULL));
    closed_month_add(transaction, text_field(settlement, "month"), reason, documents);
}
