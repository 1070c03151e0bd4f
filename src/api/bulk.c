/* Many contracts or meter readings from one file: all are stored, or none. */
#include "days/admission.h"
#include "days/fields.h"
#include "format/bulk_file.h"
#include "handlers.h"
#include "upload.h"

typedef struct {
    json_t *receipts, *warnings;
    Problems problems;
    bool has_own_fault; /* rather than only conflicts with what is stored */
} Outcome;

/* Leaves the request a document of {rows, places}, as the transaction's JSON ends with this step.
 */
static void read_bulk(Request *request)
{
    BulkKind kind = request->route->kind == INPUT_CONTRACT ? BULK_CONTRACTS : BULK_DELIVERIES;
    Problems problems = {.arena = request->arena};
    Upload upload = upload_keep(request,
                                bulk_file_read(request->arena, request->body, request->body_size,
                                               kind, request_query(request, "sheet"), &problems),
                                &problems);
    request->document = json_pack("{sO* sO*}", "rows", upload.document, "places", upload.places);
    request->read_as = json_incref(upload.read_as);
}

/* A reading's id and date are its key, and no part of what is stored. */
static Proposal proposal_of(const Request *request, const json_t *row)
{
    Proposal proposal = {
        .key = {request->route->kind, "", arena_strdup(request->arena, id_of(row))},
        .document = transaction_keep(request->transaction, json_deep_copy(row))};
    if (proposal.key.kind == INPUT_DELIVERY) {
        (void)date_parse(text_field(row, "date"), &proposal.date);
        proposal.key.day = day_text(request->arena, proposal.date);
        json_object_del(proposal.document, "date");
    }
    return proposal;
}

/* True if the row is admitted. */
static bool take_row(Request *request, size_t index, bool only_check, Outcome *outcome)
{
    Proposal proposal =
        proposal_of(request, json_array_get(field(request->document, "rows"), index));
    Problems found = {.arena = request->arena};
    Submission receipt;
    Admission verdict = only_check ? admission_check(request->transaction, &proposal, &found)
                                   : admit(request->transaction, &request->settings.calendar,
                                           &proposal, &receipt, &found);
    const char *prefix = arena_printf(request->arena, "/%zu", index);
    input_file_locate(field(request->document, "places"), prefix, &found);
    for (const Problem *problem = found.first; problem != NULL; problem = problem->next)
        problems_add(&outcome->problems,
                     arena_printf(request->arena, "%s%s", prefix, problem->path), "%s",
                     problem->cause);
    outcome->has_own_fault |= verdict == REFUSED_INVALID || verdict == REFUSED_UNKNOWN;
    if (verdict != ADMITTED || only_check)
        return verdict == ADMITTED;
    admission_warnings(request->transaction, &receipt, outcome->warnings);
    if (!request->parameters.dry_run)
        json_array_append_new(outcome->receipts, receipt_of(request, &receipt));
    return true;
}

/* A refused row may be left in the transaction, so those after it can only be checked alone. */
static void post_bulk(Request *request)
{
    json_t *reply = json_pack("{sb sI s[] s[] sO}", "dry_run", request->parameters.dry_run, "count",
                              (json_int_t)json_array_size(field(request->document, "rows")),
                              "receipts", "warnings", "read_as", request->read_as);
    Outcome outcome = {
        field(reply, "receipts"), field(reply, "warnings"), {.arena = request->arena}, false};
    bool is_refused = false;
    for (size_t i = 0; i < json_array_size(field(request->document, "rows")); i++)
        is_refused |= !take_row(request, i, is_refused, &outcome);
    if (!is_refused) {
        reply_json(request, 200, reply);
        return;
    }
    json_decref(reply);
    refuse_problems(request, outcome.has_own_fault ? INVALID_INPUT : CONFLICT, &outcome.problems);
}

// clang-format off
const Route bulk_routes[] = {
    {POST, "/v1/contracts", ACCESS_OPERATOR, post_bulk, .traits = BODY | Q_DRY_RUN, .kind = INPUT_CONTRACT, .query = "sheet", .prepare = read_bulk},
    {POST, "/v1/deliveries", ACCESS_OPERATOR, post_bulk, .traits = BODY | Q_DRY_RUN, .kind = INPUT_DELIVERY, .query = "sheet", .prepare = read_bulk},
    {0},
};
// clang-format on
