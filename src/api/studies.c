/* The routes of studies on a stored day. */
#include <limits.h>
#include <stdlib.h>

#include "days/fields.h"
#include "format/json_text.h"
#include "handlers.h"
#include "study/study.h"

static void follow_study(Request *request)
{
    StudyStatus study;
    if (!studies_find(request->studies, request->awaited, &study)) {
        refuse(request, NOT_FOUND, "there is no such study; only the last few are kept");
        return;
    }
    const char *status = study.running ? "running" : study.table != NULL ? "done" : "failed";
    reply_json(request, study.running ? 202 : 200,
               json_pack("{si ss ss ss? sO?}", "id", study.id, "date", study.day, "status", status,
                         "reason", study.failure, "table",
                         transaction_parse(request->transaction, study.table)));
    request->reply.header = "Location";
    request->reply.header_value = arena_printf(request->arena, "/v1/studies/%d", study.id);
    if (study.running)
        request->follow_up = follow_study;
}

/* False once the request has been refused. */
static bool study_is_valid(Request *request, const char *case_text, const json_t *spec)
{
    const json_t *document = transaction_parse(request->transaction, case_text);
    bool complete = document != NULL;
    FOR_EACH (area, field(document, "areas"))
        complete = complete && field(area, "forecast") != NULL && field(area, "bid") != NULL;
    Problems problems = {.arena = request->arena};
    if (!complete)
        refuse(request, CONFLICT, "%s lacks inputs; its status says which",
               request->parameters.day);
    else if (!study_check(request->arena, document, spec, &problems))
        refuse_problems(request, INVALID_INPUT, &problems);
    return request->reply.status == 0;
}

static void post_study(Request *request)
{
    const json_t *spec = request_json(request);
    const char *case_text = spec != NULL ? current_case_text(request) : NULL;
    if (spec == NULL || !study_is_valid(request, case_text, spec))
        return;
    request->awaited = studies_start(request->studies, request->parameters.day, case_text,
                                     json_text_write(request->arena, spec, NULL));
    if (request->awaited == 0)
        refuse(request, CONFLICT, "another study is running; wait for it, or DELETE it");
    else
        follow_study(request);
}

static int study_id(const Request *request)
{
    char *end = NULL;
    long id = strtol(request->parameters.id, &end, 10);
    return *end == '\0' && id > 0 && id < INT_MAX ? (int)id : 0;
}

static void get_study(Request *request)
{
    request->awaited = study_id(request);
    follow_study(request);
}

static void delete_study(Request *request)
{
    studies_stop(request->studies, study_id(request));
    get_study(request);
}

// clang-format off
const Route study_routes[] = {
    {POST, "/v1/days/{date}/studies", ACCESS_OPERATOR, post_study, .traits = BODY | Q_WAIT},
    {GET, "/v1/studies/{id}", ACCESS_OPERATOR, get_study, .traits = Q_WAIT},
    {DELETE, "/v1/studies/{id}", ACCESS_OPERATOR, delete_study, .traits = 0},
    {0},
};
// clang-format on
