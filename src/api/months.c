/* A month's settlement and statements, and its closing. */
#include "days/months.h"

#include "days/documents.h"
#include "days/fields.h"
#include "handlers.h"
#include "store/audit_log.h"

void get_month_status(Request *request)
{
    const char *month = request->parameters.month;
    const ClosedMonth *closed = closed_month_find(request->transaction, month);
    Publications published = publications_of_month(request->transaction, month);
    json_t *days = json_array();
    for (int i = 0; i < published.count; i++)
        json_array_append_new(days, json_string(published.at[i].day));
    reply_json(request, 200,
               json_pack("{ss so ss ss? ss?}", "month", month, "days", days, "status",
                         closed != NULL ? "closed" : "open", "closed_at",
                         request_time(request, closed != NULL ? closed->closed_at_s : 0), "reason",
                         closed != NULL ? closed->reason : NULL));
}

static void reply_closed(Request *request, const ClosedMonth *closed)
{
    const char *area_id = request->parameters.id;
    const Document *document = closed_month_document(
        request->transaction, closed,
        *area_id ? arena_printf(request->arena, DOCUMENT_AREA "%s", area_id) : DOCUMENT_SETTLEMENT);
    if (document == NULL)
        return;
    reply_text(request, JSON_TYPE, document->text);
    request->reply.etag = etag_of_hash(request->arena, document->sha256);
}

static void reply_open(Request *request)
{
    const char *area_id = request->parameters.id;
    json_t *settlement = month_so_far(request->transaction, request->parameters.date);
    json_t *shown =
        *area_id ? month_statement(request->transaction, settlement, area_id) : settlement;
    if (shown != NULL)
        reply_json(request, 200, json_incref(shown));
}

void get_month(Request *request)
{
    const Parameters *asked = &request->parameters;
    const ClosedMonth *closed = closed_month_find(request->transaction, asked->month);
    if (closed != NULL)
        reply_closed(request, closed);
    else
        reply_open(request);
    if (request->reply.status == 0)
        refuse(request, NOT_PUBLISHED, "nothing is published for area %s in %s", asked->id,
               asked->month);
}

/* NULL once the request has been refused. */
static const char *reason_to_close(Request *request)
{
    const char *obstacle =
        month_obstacle(request->transaction, &request->settings.calendar, request->parameters.date);
    if (obstacle == NULL)
        return requested_reason(request);
    refuse(request, CONFLICT, "%s", obstacle);
    return NULL;
}

void prepare_close(Request *request)
{
    if (reason_to_close(request) == NULL)
        return;
    int64_t through = audit_log_last(request->transaction);
    request->prepared = arena_copy(request->arena, &through, 1, sizeof through);
    request->document = json_incref(month_final(request->transaction, request->parameters.date));
    if (request->parameters.dry_run)
        reply_json(request, 200, json_incref(request->document));
}

void post_close(Request *request)
{
    Transaction *transaction = request->transaction;
    const char *reason = reason_to_close(request);
    if (reason == NULL)
        return;
    json_t *settlement = months_changed_after(transaction, *(const int64_t *)request->prepared)
                             ? month_final(transaction, request->parameters.date)
                             : request->document;
    month_close(transaction, settlement, reason);
    reply_json(request, 200, json_incref(settlement));
}
