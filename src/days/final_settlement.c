#include "final_settlement.h"

#include "base/numbers.h"
#include "days/documents.h"
#include "days/fields.h"
#include "format/settlement_json.h"
#include "settlement/money.h"
#include "store/submissions.h"

static void fail_to_add(Transaction *transaction)
{
    if (transaction->error == NULL)
        transaction->error = "the month's settlements cannot be added up";
}

static bool has_itemised_totals(const json_t *settlement)
{
    return field(field(settlement, "totals"), "energy_fen") != NULL;
}

static json_t *total_of(json_t *by_id, const char *part, const char *name)
{
    Till till = {0};
    Fen total_fen = 0;
    const char *id = NULL;
    json_t *item = NULL;
    json_object_foreach (by_id, id, item)
        total_fen =
            fen_add(&till, total_fen,
                    json_integer_value(field(part != NULL ? field(item, part) : item, name)));
    return json_integer(total_fen);
}

static void itemise_totals(json_t *settlement)
{
    static const char *const items[] = {"energy_fen", "certificates_fen", "contracts_fen"};
    json_t *totals = field(settlement, "totals");
    for (int i = 0; i < COUNT_OF(items); i++)
        json_object_set_new(totals, items[i], total_of(field(settlement, "lines"), NULL, items[i]));
    json_object_set_new(totals, "out_of_pocket_fen",
                        total_of(field(settlement, "areas"), "out_of_pocket", "total_fen"));
}

static void drop_fields_beyond(json_t *sum, const json_t *day)
{
    const char *name = NULL;
    json_t *value = NULL;
    void *next = NULL;
    json_object_foreach_safe (field(sum, "totals"), next, name, value)
        if (field(field(day, "totals"), name) == NULL)
            json_object_del(field(sum, "totals"), name);
    json_object_del(sum, "corridors");
}

/* Release 1 did not itemise its totals. A sum of its days alone keeps their shape; in any other sum
 * the items are taken from the lines and areas, so that they add up to the payments. */
json_t *settlements_added(Transaction *transaction, const json_t *days)
{
    json_t *sum = settlement_sum(days, &(Problems){.arena = transaction->arena});
    if (sum == NULL)
        fail_to_add(transaction);
    bool itemised = json_array_size(days) == 0;
    FOR_EACH (day, days)
        itemised = itemised || has_itemised_totals(day);
    if (itemised)
        itemise_totals(sum);
    else
        drop_fields_beyond(sum, json_array_get(days, 0));
    return transaction_keep(transaction, sum);
}

static void multiply(json_t *object, int factor)
{
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (object, name, value) {
        if (json_is_integer(value))
            json_integer_set(value, json_integer_value(value) * factor);
        else if (json_is_real(value))
            json_real_set(value, json_real_value(value) * factor);
        else
            multiply(value, factor);
    }
}

json_t *settlement_times(Transaction *transaction, const json_t *settlement, int factor)
{
    json_t *copy = transaction_keep(transaction, json_deep_copy(settlement));
    multiply(copy, factor);
    return copy;
}

/* By how much a reading exceeds a contract's schedule. */
typedef struct {
    const json_t *contract, *line;
    double mwh;
    json_int_t fen;
} Excess;

static json_t *trade_of(const Excess *excess)
{
    return json_pack("{sf sI}", "contract_mwh", excess->mwh, "contracts_fen", excess->fen);
}

static json_t *side_of(const Excess *excess)
{
    bool priced = field(excess->contract, "price") != NULL;
    json_t *side = trade_of(excess);
    json_object_update_new(side, json_pack("{s{so} s{s{sf so*}}}", "lines", id_of(excess->line),
                                           trade_of(excess), "contracts", id_of(excess->contract),
                                           "energy_mwh", excess->mwh, "amount_fen",
                                           priced ? json_integer(excess->fen) : NULL));
    return side;
}

/* A settlement that, added to the day's, books the excess everywhere that the contract counts. */
static json_t *booking_of(const Excess *excess, const char *day)
{
    json_int_t fen = excess->fen;
    json_t *seller =
        json_pack("{sI sI so}", "received_fen", fen, "net_fen", fen, "sales", side_of(excess));
    json_t *buyer =
        json_pack("{sI sI so}", "paid_fen", fen, "net_fen", -fen, "purchases", side_of(excess));
    return json_pack("{ss s{so so} s{so} s{sI sI}}", "date", day, "areas",
                     text_field(excess->line, "from"), seller, text_field(excess->line, "to"),
                     buyer, "lines", id_of(excess->line), trade_of(excess), "totals",
                     "payments_fen", fen, "receipts_fen", fen);
}

static Excess excess_of(Transaction *transaction, const json_t *cleared_case,
                        const json_t *settlement, const Submission *reading)
{
    Excess excess = {.contract = find_by_id(field(cleared_case, "contracts"), reading->key.name)};
    excess.line = find_by_id(field(cleared_case, "lines"), text_field(excess.contract, "line"));
    const json_t *seller = field(field(settlement, "areas"), text_field(excess.line, "from"));
    const json_t *scheduled = field(field(field(seller, "sales"), "contracts"), reading->key.name);
    double metered_mwh = number_field(submission_document(transaction, reading), "energy_mwh");
    Till till = {0};
    Bill bill = {0};
    bill_add(&till, &bill, metered_mwh, 60, number_field(excess.contract, "price"));
    excess.mwh = metered_mwh - number_field(scheduled, "energy_mwh");
    excess.fen = fen_subtract(&till, bill_total(&till, bill),
                              json_integer_value(field(scheduled, "amount_fen")));
    if (till.overflowed)
        fail_to_add(transaction);
    return excess;
}

json_t *final_settlement(Transaction *transaction, const Publication *publication, int64_t through)
{
    json_t *settlement = publication_json(transaction, publication, DOCUMENT_SETTLEMENT);
    Submissions readings =
        submissions_current(transaction, INPUT_DELIVERY, publication->day, through);
    const FrozenCase *frozen =
        readings.count > 0 ? frozen_case_find(transaction, publication->frozen) : NULL;
    if (frozen == NULL)
        return settlement;
    /* Not kept, as a month of large cases would be. */
    json_auto_t *cleared_case = json_loads(frozen->text, 0, NULL);
    json_auto_t *parts = json_pack("[O]", settlement);
    for (int i = 0; i < readings.count; i++) {
        Excess excess = excess_of(transaction, cleared_case, settlement, &readings.at[i]);
        if (excess.line != NULL)
            json_array_append_new(parts, booking_of(&excess, publication->day));
    }
    json_t *sum = settlements_added(transaction, parts);
    json_object_del(sum, "days");
    json_object_set(sum, "date", field(settlement, "date"));
    return sum;
}
