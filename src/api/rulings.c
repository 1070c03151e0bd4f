/* The operator's last word on a day that has published nothing. */
#include "days/rulings.h"

#include "days/fields.h"
#include "days/gate.h"
#include "days/review.h"
#include "handlers.h"

/* So that a mistyped month or year cannot keep a day from clearing. */
enum { EXTENSION_HOURS_MAX = 24 };

static const char *const ONLY_A_REASON[] = {"reason", NULL};
static const char *const WITH_A_TIME[] = {"reason", "until", NULL};

/* The body's reason; NULL, with problems, if it or any other field is wrong. */
static const char *reason_from(json_t *body, const char *const *fields, Problems *problems)
{
    ruling_check_fields(body, fields, problems);
    ruling_check_reason(body, problems);
    return problems->count == 0 ? text_field(body, "reason") : NULL;
}

const char *requested_reason(Request *request)
{
    json_t *body = request_json(request);
    Problems problems = {.arena = request->arena};
    const char *reason = body != NULL ? reason_from(body, ONLY_A_REASON, &problems) : NULL;
    if (problems.count > 0)
        refuse_problems(request, INVALID_INPUT, &problems);
    return reason;
}

static Day *requested_day(const Request *request)
{
    return day_find(request->transaction, request->parameters.date);
}

static int64_t gate_s_of(const Request *request, const Day *day)
{
    return gate_time_s(&request->settings.calendar, request->parameters.date, day);
}

static bool is_open(const Request *request, const Day *day)
{
    return day != NULL ? day->status == DAY_OPEN
                       : request->transaction->arrived_s < gate_s_of(request, NULL);
}

/* False once the request has been refused. */
static bool is_unpublished(Request *request, const Day *day)
{
    if (day != NULL && day->revision > 0)
        refuse(request, CONFLICT, "%s is published, and can only be corrected",
               request->parameters.day);
    return request->reply.status == 0;
}

static void reply_status(Request *request)
{
    gate_advance(request->transaction, &request->settings.calendar);
    reply_json(request, 200, day_status(request, requested_day(request)));
}

/* A gate that was closed ahead of its time reopens until then, unless the body says otherwise. */
static int64_t until_from(const Request *request, const json_t *body, bool reopens,
                          Problems *problems)
{
    int64_t now_s = request->transaction->now_s;
    int64_t gate_s = gate_s_of(request, requested_day(request));
    if (field(body, "until") == NULL && reopens && gate_s > now_s)
        return gate_s;
    int64_t later_s = gate_s > now_s ? gate_s : now_s;
    int64_t earliest_s = reopens ? now_s : later_s;
    int64_t latest_s = later_s + EXTENSION_HOURS_MAX * 3600L;
    int64_t until_s = calendar_time_parse(&request->settings.calendar, text_field(body, "until"));
    if (until_s == 0)
        problems_add(problems, "/until", "must be the time at which the gate closes, such as %s",
                     request_time(request, later_s / 60 * 60 + 1800));
    else if (until_s <= earliest_s || until_s > latest_s)
        problems_add(problems, "/until", "must be after %s, and no later than %s",
                     request_time(request, earliest_s), request_time(request, latest_s));
    return until_s;
}

static void open_until(Request *request, bool reopens)
{
    json_t *body = request_json(request);
    if (body == NULL)
        return;
    Problems problems = {.arena = request->arena};
    const char *reason = reason_from(body, WITH_A_TIME, &problems);
    int64_t until_s = until_from(request, body, reopens, &problems);
    if (problems.count > 0) {
        refuse_problems(request, INVALID_INPUT, &problems);
        return;
    }
    ruling_open_until(request->transaction, request->parameters.date, reopens, until_s, reason);
    reply_status(request);
}

void post_reopen(Request *request)
{
    const Day *day = requested_day(request);
    if (is_open(request, day))
        refuse(request, CONFLICT, "the gate for %s is open; it can be extended",
               request->parameters.day);
    else if (is_unpublished(request, day))
        open_until(request, true);
}

void post_extend(Request *request)
{
    const Day *day = requested_day(request);
    if (is_open(request, day))
        open_until(request, false);
    else if (is_unpublished(request, day))
        refuse(request, CONFLICT, "the gate for %s has closed; it can be reopened",
               request->parameters.day);
}

void post_give_up(Request *request)
{
    const char *reason =
        is_unpublished(request, requested_day(request)) ? requested_reason(request) : NULL;
    if (reason == NULL)
        return;
    ruling_give_up(request->transaction, &request->settings.calendar, request->parameters.date,
                   reason);
    reply_status(request);
}

void post_approve(Request *request)
{
    Day *day = requested_day(request);
    if (day == NULL || day->status != DAY_REVIEW) {
        refuse(request, CONFLICT, "%s is not in review", request->parameters.day);
        return;
    }
    const char *reason = requested_reason(request);
    if (reason == NULL)
        return;
    review_approve(request->transaction, day, reason);
    reply_status(request);
}
