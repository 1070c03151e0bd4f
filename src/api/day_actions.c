/* What the operator does with a day: read its case, clear it and correct it. */
#include "days/assembly.h"
#include "days/correction.h"
#include "days/fields.h"
#include "days/gate.h"
#include "format/json_text.h"
#include "handlers.h"

static const char *frozen_text(const Request *request, int64_t sequence)
{
    const FrozenCase *frozen = frozen_case_find(request->transaction, sequence);
    return frozen != NULL ? frozen->text : NULL;
}

const char *current_case_text(const Request *request)
{
    Date date = request->parameters.date;
    const Publication *latest = publication_find(request->transaction, date, 0);
    const Day *day = day_find(request->transaction, date);
    if (latest != NULL || (day != NULL && day->frozen != 0))
        return frozen_text(request, latest != NULL ? latest->frozen : day->frozen);
    bool queued = day != NULL && day->status == DAY_CLEARING;
    Assembly assembly =
        assemble_day(request->transaction, date, queued ? day->inputs_through : THROUGH_NOW);
    return json_array_size(field(assembly.document, "areas")) > 0
               ? json_text_write(request->arena, assembly.document, NULL)
               : NULL;
}

static void reply_case(Request *request, const char *text)
{
    if (text != NULL)
        reply_text(request, JSON_TYPE, text);
    else
        refuse(request, NOT_FOUND, "%s has no case, and there are no standing areas",
               request->parameters.day);
}

void get_case(Request *request)
{
    if (request->parameters.version != 0) {
        get_input(request);
    } else if (request->parameters.revision == 0) {
        reply_case(request, current_case_text(request));
    } else {
        const Publication *publication = requested_publication(request);
        if (publication != NULL)
            reply_case(request, frozen_text(request, publication->frozen));
    }
}

static void follow_clearing(Request *request)
{
    const Day *day = day_find(request->transaction, request->parameters.date);
    bool published = day != NULL && day->revision >= request->awaited;
    reply_json(request, published ? 200 : 202, day_status(request, day));
    if (!published && day != NULL && day->status == DAY_CLEARING &&
        store_state(request->service->store).failure == NULL)
        request->follow_up = follow_clearing;
}

void post_clear(Request *request)
{
    Day *day = day_find(request->transaction, request->parameters.date);
    if (day == NULL) {
        refuse(request, CONFLICT, "%s has no inputs, so there is nothing to clear",
               request->parameters.day);
        return;
    }
    gate_close(request->transaction, &request->settings.calendar, day);
    request->awaited = 1;
    follow_clearing(request);
}

void post_revision(Request *request)
{
    Day *day = day_find(request->transaction, request->parameters.date);
    const Publication *latest = publication_find(request->transaction, request->parameters.date, 0);
    if (day == NULL || latest == NULL || day->status == DAY_CLEARING) {
        refuse(request, CONFLICT, "%s %s", request->parameters.day,
               latest == NULL ? "is not published, so there is nothing to correct"
                              : "has a correction that is still clearing");
        return;
    }
    json_t *body = request_json(request);
    if (body == NULL)
        return;
    Problems problems = {.arena = request->arena};
    const FrozenCase *correction = correction_apply(request->transaction, latest, body, &problems);
    if (correction == NULL) {
        refuse_problems(request, INVALID_INPUT, &problems);
        return;
    }
    gate_correct(request->transaction, day, correction);
    request->awaited = correction->revision;
    follow_clearing(request);
}
