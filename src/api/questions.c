/* A trader's questions about a published day. */
#include "days/documents.h"
#include "format/area_check.h"
#include "format/case_json.h"
#include "format/reasons.h"
#include "format/result_json.h"
#include "handlers.h"

/* The area's own part of the day that the request asks for; NULL once it has been refused. */
static const json_t *own_part(Request *request, const Publication *publication)
{
    const Parameters *asked = &request->parameters;
    const json_t *part =
        publication_json(request->transaction, publication,
                         arena_printf(request->arena, "%s%s", DOCUMENT_AREA_CHECK, asked->id));
    if (part == NULL)
        refuse(request, NOT_FOUND, "area %s had no part in %s", asked->id, asked->day);
    return part;
}

static void refuse_unreadable(Request *request)
{
    refuse(request, INTERNAL_ERROR, "what was published for %s cannot be read",
           request->parameters.day);
}

/* Only the whole market tells whether a price is set at home or comes over a line. */
static void get_price_reasons(Request *request)
{
    const Publication *publication = requested_publication(request);
    if (publication == NULL || own_part(request, publication) == NULL)
        return;
    Transaction *transaction = request->transaction;
    Arena *scratch = arena_new();
    Problems problems = {.arena = scratch};
    const FrozenCase *frozen = frozen_case_find(transaction, publication->frozen);
    const json_t *case_document = frozen ? transaction_parse(transaction, frozen->text) : NULL;
    const json_t *result_document = publication_json(transaction, publication, DOCUMENT_RESULT);
    const Market *market = case_document ? case_read(scratch, case_document, &problems) : NULL;
    const Result *result =
        market && result_document ? result_read(scratch, market, result_document, &problems) : NULL;
    int area = result != NULL ? area_named(market, request->parameters.id) : NOWHERE;
    if (area == NOWHERE)
        refuse_unreadable(request);
    else
        reply_text(
            request, JSON_TYPE,
            arena_strdup(request->arena, price_reasons_write(scratch, market, result, area)));
    arena_free(scratch);
}

static void get_unit_reasons(Request *request)
{
    const Publication *publication = requested_publication(request);
    const json_t *part = publication != NULL ? own_part(request, publication) : NULL;
    if (part == NULL)
        return;
    Problems problems = {.arena = request->arena};
    const AreaCheck *own = area_check_read(request->arena, part, &problems);
    if (own == NULL) {
        refuse_unreadable(request);
        return;
    }
    const char *id = request_query(request, "unit");
    int unit = unit_named(&own->market->areas[own->area], id);
    if (unit == NOWHERE)
        refuse(request, NOT_FOUND, "area %s bid no unit %s", request->parameters.id, id);
    else
        reply_text(request, JSON_TYPE,
                   unit_reasons_write(request->arena, own->market, own->result, own->area, unit));
}

// clang-format off
const Route question_routes[] = {
    {GET, "/v1/days/{date}/areas/{area}/why/prices", ACCESS_AREA, get_price_reasons, .traits = Q_REVISION},
    {GET, "/v1/days/{date}/areas/{area}/why/units/{unit}", ACCESS_AREA, get_unit_reasons, .traits = Q_REVISION},
    {0},
};
// clang-format on
