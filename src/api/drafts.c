/* Results that are not published: a day in review, or a correction's dry run. */
#include "days/documents.h"
#include "days/dry_run.h"
#include "days/fields.h"
#include "handlers.h"

static void add_outcome(const Request *request, json_t *view)
{
    Transaction *transaction = request->transaction;
    const char *day = request->parameters.day;
    const json_t *result = draft_json(transaction, day, DOCUMENT_RESULT);
    const Publication *published = publication_find(transaction, request->parameters.date, 0);
    json_object_update_new(
        view,
        json_pack("{sO sO sO sO so?}", "concerns", draft_json(transaction, day, DOCUMENT_CONCERNS),
                  "cost", field(result, "cost"), "warnings", field(result, "warnings"), "totals",
                  field(draft_json(transaction, day, DOCUMENT_SETTLEMENT), "totals"), "changes",
                  published != NULL ? dry_run_changes(transaction, published) : NULL));
}

static void refuse_absent(Request *request)
{
    refuse(request, NOT_FOUND, "%s has no result in review, and no dry run of a correction",
           request->parameters.day);
}

void get_draft(Request *request)
{
    const Draft *draft = draft_find(request->transaction, request->parameters.day);
    const Day *day = day_find(request->transaction, request->parameters.date);
    if (draft == NULL || day == NULL) {
        refuse_absent(request);
        return;
    }
    json_t *view =
        json_pack("{ss ss si ss ss? ss? ss? s[] sn s[] sn sn}", "date", draft->day, "kind",
                  draft->revision > 1 ? "dry_run" : "review", "revision", draft->revision, "status",
                  draft_status_name(draft->status), "reason", draft->reason, "failure",
                  draft->failure, "review_until", request_time(request, day->review_until_s),
                  "concerns", "cost", "warnings", "totals", "changes");
    if (draft->status == DRAFT_READY)
        add_outcome(request, view);
    reply_json(request, draft->status == DRAFT_CLEARING ? 202 : 200, view);
    if (draft->status == DRAFT_CLEARING)
        request->follow_up = get_draft;
}

/* The route's last word names the document. */
void get_draft_document(Request *request)
{
    const char *name = strrchr(request->route->pattern, '/') + 1;
    const Draft *draft = draft_find(request->transaction, request->parameters.day);
    if (draft == NULL || draft->status != DRAFT_READY) {
        refuse_absent(request);
        return;
    }
    const FrozenCase *frozen = strcmp(name, DOCUMENT_CASE) == 0
                                   ? frozen_case_find(request->transaction, draft->sequence)
                                   : NULL;
    const char *text =
        frozen != NULL ? frozen->text : draft_text(request->transaction, draft->day, name);
    if (text != NULL)
        reply_text(request, JSON_TYPE, text);
    else
        refuse_absent(request);
}
