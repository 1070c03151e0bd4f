/* What the operator does with a day: read its case, clear it and correct it. */
#include "days/assembly.h"
#include "days/correction.h"
#include "days/dry_run.h"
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
    if (day->status == DAY_SKIPPED) {
        refuse(request, CONFLICT, "%s was given up; reopen it first", request->parameters.day);
        return;
    }
    gate_close(request->transaction, &request->settings.calendar, day);
    request->awaited = 1;
    follow_clearing(request);
}

/* The revision to correct; NULL once the request has been refused. */
static const Publication *correctable(Request *request)
{
    const Day *day = day_find(request->transaction, request->parameters.date);
    const Publication *latest = publication_find(request->transaction, request->parameters.date, 0);
    if (day != NULL && latest != NULL && day->status != DAY_CLEARING)
        return latest;
    refuse(request, CONFLICT, "%s %s", request->parameters.day,
           latest == NULL ? "is not published, so there is nothing to correct"
                          : "has a correction that is still clearing");
    return NULL;
}

void prepare_revision(Request *request)
{
    const Publication *latest = correctable(request);
    json_t *body = latest != NULL ? request_json(request) : NULL;
    if (body == NULL)
        return;
    Problems problems = {.arena = request->arena};
    request->prepared = correction_apply(request->transaction, latest, body, &problems);
    if (request->prepared == NULL)
        refuse_problems(request, INVALID_INPUT, &problems);
}

void post_revision(Request *request)
{
    const FrozenCase *correction = request->prepared;
    const Publication *latest = correctable(request);
    if (latest == NULL)
        return;
    if (latest->revision >= correction->revision) {
        refuse(request, CONFLICT, "%s was corrected meanwhile; send this correction again",
               request->parameters.day);
    } else if (request->parameters.dry_run) {
        /* Unlike other dry runs it has something to keep: the draft, and its entry in the log. */
        request->parameters.dry_run = false;
        dry_run_start(request->transaction, correction);
        get_draft(request);
    } else {
        gate_correct(request->transaction, day_find(request->transaction, request->parameters.date),
                     correction);
        request->awaited = correction->revision;
        follow_clearing(request);
    }
}
