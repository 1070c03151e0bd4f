#include "days/contract_book.h"

#include <math.h>

#include "base/numbers.h"
#include "days/contract_terms.h"
#include "days/documents.h"
#include "days/fields.h"
#include "store/submissions.h"

typedef struct {
    const Publication *publication;
    json_t *scheduled, *metered; /* MWh by contract */
} BookDay;

struct ContractBook {
    Transaction *transaction;
    int64_t through;
    int day_count;
    BookDay *days;
};

static double tidy(double value)
{
    return round(value * 1e6) / 1e6;
}

json_t *contract_book_day_entry(const Market *market, const Result *result)
{
    json_t *entry = json_object();
    for (int c = 0; c < market->contract_count; c++) {
        double mwh = sum_of(result->contracts[c].mw, market->period_count) * market->period_hours;
        json_object_set_new(entry, market->contracts[c].id, json_real(tidy(mwh)));
    }
    return entry;
}

static json_t *metered_on(Transaction *transaction, const char *day, int64_t through)
{
    json_t *metered = transaction_keep(transaction, json_object());
    Submissions found = submissions_current(transaction, INPUT_DELIVERY, day, through);
    for (int i = 0; i < found.count; i++)
        json_object_set(metered, found.at[i].key.name,
                        field(submission_document(transaction, &found.at[i]), "energy_mwh"));
    return metered;
}

const ContractBook *contract_book_open(Transaction *transaction, const char *month, int64_t through)
{
    Publications published = publications_of_month(transaction, month);
    ContractBook *book = ARENA_ARRAY(transaction->arena, ContractBook, 1);
    *book = (ContractBook){transaction, through, published.count,
                           ARENA_ARRAY(transaction->arena, BookDay, published.count)};
    for (int i = 0; i < published.count; i++) {
        const Publication *publication = &published.at[i];
        book->days[i] = (BookDay){
            publication, publication_json(transaction, publication, DOCUMENT_CONTRACT_ENERGY),
            metered_on(transaction, publication->day, through)};
    }
    return book;
}

json_t *contract_book_progress(const ContractBook *book, const json_t *contract)
{
    ContractTerms terms = contract_terms(book->transaction, id_of(contract),
                                         text_field(contract, "month"), book->through);
    double delivered_mwh = terms.stated_mwh;
    json_t *days = json_array();
    for (int i = 0; i < book->day_count; i++) {
        const BookDay *day = &book->days[i];
        json_t *scheduled = field(day->scheduled, id_of(contract));
        json_t *metered = field(day->metered, id_of(contract));
        if (scheduled == NULL && metered == NULL)
            continue;
        bool counted = day->publication->first_sequence > terms.stated_sequence;
        if (counted)
            delivered_mwh += json_number_value(metered != NULL ? metered : scheduled);
        json_array_append_new(days, json_pack("{ss sf sO? sb}", "date", day->publication->day,
                                              "scheduled_mwh", json_number_value(scheduled),
                                              "metered_mwh", metered, "counted", counted));
    }
    double energy_mwh = number_field(contract, "energy_mwh");
    return transaction_keep(
        book->transaction,
        json_pack("{ss ss sf sf sf sf so}", "id", id_of(contract), "month",
                  text_field(contract, "month"), "energy_mwh", energy_mwh, "stated_mwh",
                  terms.stated_mwh, "delivered_mwh", tidy(delivered_mwh), "progress",
                  energy_mwh > 0 ? tidy(delivered_mwh / energy_mwh) : 1.0, "days", days));
}
