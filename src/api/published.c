/* What was published, served as it was stored. */
#include "days/documents.h"
#include "days/fields.h"
#include "handlers.h"

const Publication *requested_publication(Request *request)
{
    const Parameters *asked = &request->parameters;
    const Publication *found = publication_find(request->transaction, asked->date, asked->revision);
    if (found == NULL && asked->revision != 0)
        refuse(request, NOT_PUBLISHED, "%s has no revision %d", asked->day, asked->revision);
    else if (found == NULL)
        refuse(request, NOT_PUBLISHED, "%s is not published; /v1/days/%s has its status",
               asked->day, asked->day);
    return found;
}

json_t *publication_summary(const Request *request, const Publication *publication)
{
    json_t *summary = publication_json(request->transaction, publication, DOCUMENT_SUMMARY);
    json_object_update_new(summary, json_pack("{ss? sI}", "published_at",
                                              request_time(request, publication->published_at_s),
                                              "sequence", (json_int_t)publication->sequence));
    return json_incref(summary);
}

/* The path's area, if it has one, completes the name. */
static void reply_document(Request *request, const char *name)
{
    Arena *arena = request->arena;
    const Parameters *asked = &request->parameters;
    const Publication *publication = requested_publication(request);
    if (publication == NULL)
        return;
    const Document *document = publication_document(
        request->transaction, publication,
        arena_printf(arena, "%s%s%s", name, asked->id, asked->csv ? DOCUMENT_AS_CSV : ""));
    if (document == NULL) {
        refuse(request, NOT_FOUND, "area %s had no part in %s", asked->id, asked->day);
        return;
    }
    reply_text(request, asked->csv ? CSV_TYPE : JSON_TYPE, document->text);
    request->reply.etag = etag_of_hash(arena, document->sha256);
    if (!asked->csv)
        return;
    request->reply.header = "Content-Disposition";
    request->reply.header_value = arena_printf(arena, "attachment; filename=\"%s-%s-r%d.csv\"",
                                               name, asked->day, publication->revision);
}

void get_prices(Request *request)
{
    reply_document(request, DOCUMENT_PRICES);
}

void get_schedules(Request *request)
{
    reply_document(request, DOCUMENT_SCHEDULES);
}

void get_result(Request *request)
{
    reply_document(request, DOCUMENT_RESULT);
}

void get_settlement(Request *request)
{
    reply_document(request, DOCUMENT_SETTLEMENT);
}

void get_area_day(Request *request)
{
    reply_document(request, DOCUMENT_AREA);
}

void get_area_check(Request *request)
{
    reply_document(request, DOCUMENT_AREA_CHECK);
}

void list_revisions(Request *request)
{
    Publications all = publications_of_day(request->transaction, request->parameters.day);
    json_t *revisions = json_array();
    for (int i = 0; i < all.count; i++)
        json_array_append_new(revisions, publication_summary(request, &all.at[i]));
    reply_json(request, 200, json_pack("{so}", "revisions", revisions));
}
