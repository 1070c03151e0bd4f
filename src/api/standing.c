/* Lists of the standing data, and what the parties to a contract may read of it. */
#include "days/contract_book.h"
#include "days/contract_terms.h"
#include "days/fields.h"
#include "handlers.h"

/* What a list shows of a document, as a new reference; NULL to leave it out. */
typedef json_t *Shown(const Request *request, json_t *document);

static void list(Request *request, const char *name, Shown *shown)
{
    Submissions all =
        submissions_current(request->transaction, request->route->kind, "", THROUGH_NOW);
    json_t *items = json_array();
    for (int i = 0; i < all.count && (int)json_array_size(items) <= request->parameters.limit; i++)
        if (strcmp(all.at[i].key.name, request->parameters.cursor) > 0)
            json_array_append_new(
                items, shown(request, submission_document(request->transaction, &all.at[i])));
    reply_json(request, 200, page_of(request, name, items, "id"));
}

static json_t *id_and_name(const Request *request, json_t *area)
{
    (void)request;
    return json_pack("{ss ss}", "id", id_of(area), "name", name_of(area));
}

static json_t *whole(const Request *request, json_t *document)
{
    (void)request;
    return json_incref(document);
}

static json_t *standing_document(const Request *request, InputKind kind, const char *id)
{
    InputKey key = {kind, "", id};
    return submission_document(request->transaction,
                               submission_current(request->transaction, key, THROUGH_NOW));
}

static bool is_party(const Request *request, const json_t *contract)
{
    return reads_all(&request->caller) ||
           line_touches(standing_document(request, INPUT_LINE, text_field(contract, "line")),
                        request->caller.area);
}

static json_t *if_party(const Request *request, json_t *contract)
{
    return is_party(request, contract) ? json_incref(contract) : NULL;
}

void list_areas(Request *request)
{
    list(request, "areas", id_and_name);
}

void list_lines(Request *request)
{
    list(request, "lines", whole);
}

void list_corridors(Request *request)
{
    list(request, "corridors", whole);
}

void list_contracts(Request *request)
{
    list(request, "contracts", if_party);
}

static void refuse_outsider(Request *request)
{
    refuse(request, FORBIDDEN, "only the operator and the areas on its line may read a contract");
}

/* An earlier version may have been between other parties. */
void get_contract(Request *request)
{
    if (!is_party(request, standing_document(request, INPUT_CONTRACT, request->parameters.id)))
        refuse_outsider(request);
    else if (request->parameters.version != 0 && !reads_all(&request->caller))
        refuse(request, FORBIDDEN, "only the operator may read a contract's versions");
    else
        get_input(request);
}

void get_progress(Request *request)
{
    const Parameters *asked = &request->parameters;
    const json_t *contract =
        *asked->month
            ? contract_terms(request->transaction, asked->id, asked->month, THROUGH_NOW).document
            : standing_document(request, INPUT_CONTRACT, asked->id);
    if (!is_party(request, contract)) {
        refuse_outsider(request);
    } else if (contract == NULL) {
        refuse(request, NOT_FOUND, "there is no contract %s", request->parameters.id);
    } else {
        const ContractBook *book =
            contract_book_open(request->transaction, text_field(contract, "month"), THROUGH_NOW);
        reply_json(request, 200, json_incref(contract_book_progress(book, contract)));
    }
}
