/* Spreadsheets to download: what was published, and templates to fill in. */
#include <ctype.h>

#include "days/contract_book.h"
#include "days/fields.h"
#include "days/frame.h"
#include "format/bid_file.h"
#include "format/bulk_file.h"
#include "format/published_tables.h"
#include "handlers.h"

typedef struct {
    bool as_csv, in_chinese;
} Form;

/* False once the request has been refused. */
static bool read_form(Request *request, Form *form)
{
    const char *format = request_query(request, "format");
    const char *language = request_query(request, "lang");
    *form = (Form){format != NULL && strcmp(format, "csv") == 0,
                   language != NULL && strcmp(language, "zh") == 0};
    if (format != NULL && !form->as_csv && strcmp(format, "xlsx") != 0)
        refuse(request, BAD_REQUEST, "format must be xlsx or csv");
    else if (language != NULL && !form->in_chinese && strcmp(language, "en") != 0)
        refuse(request, BAD_REQUEST, "lang must be en or zh");
    return request->reply.status == 0;
}

/* RFC 8187: an area's id may be any text, so all but letters and digits is percent-encoded. */
static const char *disposition(const Request *request, const char *name, const char *extension)
{
    const Parameters *asked = &request->parameters;
    const char *when = *asked->month != '\0' ? asked->month : asked->day;
    const char *area = "";
    bool is_plain = true;
    for (const unsigned char *at = (const unsigned char *)asked->id; *at != '\0'; at++) {
        bool is_safe = isalnum(*at) || *at == '-' || *at == '_';
        area = is_safe ? arena_printf(request->arena, "%s%c", area, *at)
                       : arena_printf(request->arena, "%s%%%02X", area, *at);
        is_plain &= is_safe;
    }
    const char *whole =
        arena_printf(request->arena, "%s-%s%s%s.%s", name, area, *area ? "-" : "", when, extension);
    return is_plain ? arena_printf(request->arena, "attachment; filename=\"%s\"", whole)
                    : arena_printf(request->arena,
                                   "attachment; filename=\"%s-%s.%s\"; filename*=UTF-8''%s", name,
                                   when, extension, whole);
}

static void reply_tables(Request *request, const Tables *tables, Form form, const char *name)
{
    size_t size = 0;
    const char *bytes = form.as_csv ? tables_csv(tables, &size) : tables_xlsx(tables, &size);
    if (bytes == NULL) {
        refuse(request, INTERNAL_ERROR, "the workbook could not be made; ask for format=csv");
        return;
    }
    request->reply =
        (Reply){.status = 200,
                .type = form.as_csv ? CSV_TYPE : XLSX_TYPE,
                .body = bytes,
                .size = size,
                .header = "Content-Disposition",
                .header_value = disposition(request, name, form.as_csv ? "csv" : "xlsx")};
}

/* The JSON that another route's handler gives this caller; NULL once the request has been refused.
 */
static const json_t *published_by(Request *request, Handler *handler, Form *form)
{
    if (!read_form(request, form))
        return NULL;
    handler(request);
    return request->reply.status == 200
               ? transaction_parse(request->transaction, request->reply.body)
               : NULL;
}

static void get_dispatch(Request *request)
{
    Form form;
    const json_t *published =
        published_by(request, *request->parameters.id != '\0' ? get_area_day : get_result, &form);
    if (published != NULL)
        reply_tables(request, dispatch_tables(request->arena, published, form.in_chinese), form,
                     "dispatch");
}

static void get_statement(Request *request)
{
    const Parameters *asked = &request->parameters;
    Handler *of_day = *asked->id != '\0' ? get_area_day : get_settlement;
    Handler *source = *asked->month != '\0' ? get_month : of_day;
    Form form;
    const json_t *published = published_by(request, source, &form);
    const json_t *statement = source == get_area_day ? field(published, "settlement") : published;
    if (statement != NULL)
        reply_tables(request, statement_tables(request->arena, statement, form.in_chinese), form,
                     "statement");
}

/* An earlier day's initial states were true only of that day. */
static const json_t *last_bid(const Request *request)
{
    InputKey key = {INPUT_BID, request->parameters.day, request->parameters.id};
    Transaction *transaction = request->transaction;
    const Submission *own = submission_current(transaction, key, THROUGH_NOW);
    if (own != NULL)
        return submission_document(transaction, own);
    json_t *bid =
        submission_document(transaction, submission_before(transaction, key, THROUGH_NOW));
    FOR_EACH (unit, field(bid, "units"))
        json_object_del(unit, "initial");
    return bid;
}

static void get_bid_template(Request *request)
{
    const Parameters *asked = &request->parameters;
    Form form;
    if (!read_form(request, &form))
        return;
    Frame frame = frame_of_day(request->transaction, asked->date, THROUGH_NOW);
    const json_t *bid = last_bid(request);
    if (bid == NULL && find_by_id(field(frame.document, "areas"), asked->id) == NULL) {
        refuse(request, NOT_FOUND, "there is no area %s on %s", asked->id, asked->day);
        return;
    }
    BidTemplateForm layout = {form.in_chinese, !form.as_csv,
                              24 * 60 / period_minutes_of(frame.document)};
    reply_tables(request, bid_template(request->arena, bid, layout), form, "bid");
}

static json_t *contracts_of_month(const Request *request)
{
    Transaction *transaction = request->transaction;
    Submissions all = submissions_current(transaction, INPUT_CONTRACT, "", THROUGH_NOW);
    json_t *contracts = transaction_keep(transaction, json_array());
    for (int i = 0; i < all.count; i++) {
        json_t *contract = submission_document(transaction, &all.at[i]);
        if (strcmp(text_field(contract, "month"), request->parameters.month) == 0)
            json_array_append(contracts, contract);
    }
    return contracts;
}

static void get_contracts_template(Request *request)
{
    Form form;
    if (read_form(request, &form))
        reply_tables(request,
                     bulk_template(request->arena, BULK_CONTRACTS, contracts_of_month(request),
                                   form.in_chinese),
                     form, "contracts");
}

static void get_deliveries_template(Request *request)
{
    Form form;
    if (!read_form(request, &form))
        return;
    const ContractBook *book =
        contract_book_open(request->transaction, request->parameters.month, THROUGH_NOW);
    const json_t *contracts = contracts_of_month(request);
    json_auto_t *readings = json_array();
    FOR_EACH (contract, contracts) {
        const json_t *days = field(contract_book_progress(book, contract), "days");
        FOR_EACH (day, days)
            json_array_append_new(readings, json_pack("{ss sO sO sO?}", "id", id_of(contract),
                                                      "date", field(day, "date"), "scheduled_mwh",
                                                      field(day, "scheduled_mwh"), "energy_mwh",
                                                      field(day, "metered_mwh")));
    }
    reply_tables(request, bulk_template(request->arena, BULK_DELIVERIES, readings, form.in_chinese),
                 form, "deliveries");
}

// clang-format off
const Route download_routes[] = {
    {GET, "/v1/days/{date}/bids/{area}/template", ACCESS_AREA, get_bid_template, .query = "format lang"},
    {GET, "/v1/days/{date}/areas/{area}/dispatch", ACCESS_AREA, get_dispatch, .traits = Q_REVISION, .query = "format lang"},
    {GET, "/v1/days/{date}/areas/{area}/statement", ACCESS_AREA, get_statement, .traits = Q_REVISION, .query = "format lang"},
    {GET, "/v1/months/{month}/areas/{area}/statement", ACCESS_AREA, get_statement, .query = "format lang"},
    {GET, "/v1/days/{date}/dispatch", ACCESS_OPERATOR, get_dispatch, .traits = Q_REVISION, .query = "format lang"},
    {GET, "/v1/days/{date}/statements", ACCESS_OPERATOR, get_statement, .traits = Q_REVISION, .query = "format lang"},
    {GET, "/v1/months/{month}/statements", ACCESS_OPERATOR, get_statement, .query = "format lang"},
    {GET, "/v1/months/{month}/templates/contracts", ACCESS_OPERATOR, get_contracts_template, .query = "format lang"},
    {GET, "/v1/months/{month}/templates/deliveries", ACCESS_OPERATOR, get_deliveries_template, .query = "format lang"},
    {0},
};
// clang-format on
