/* Where the days stand: for anyone, and in more detail for the operator. */
#include <math.h>

#include "days/assembly.h"
#include "days/fields.h"
#include "days/gate.h"
#include "days/plausibility.h"
#include "handlers.h"

static int64_t gate_of(const Request *request, Date date, const Day *day)
{
    return gate_time_s(&request->settings.calendar, date, day);
}

typedef struct {
    const char *status, *reason;
} Standing;

/* The stored status can lag the clock by a moment, or for as long as nothing can be stored. */
static Standing standing_of(const Request *request, Date date, const Day *day)
{
    bool passed = request->transaction->now_s >= gate_of(request, date, day);
    if (day == NULL)
        return passed ? (Standing){"skipped", "nothing was submitted before the gate closed"}
                      : (Standing){"open", NULL};
    DayStatus status = day->status == DAY_OPEN && passed ? DAY_CLEARING : day->status;
    const char *failure = store_state(request->service->store).failure;
    if (status == DAY_CLEARING && failure != NULL)
        return (Standing){"failed",
                          arena_printf(request->arena,
                                       "%s; the day goes on as soon as it can be stored", failure)};
    return (Standing){day_status_name(status), status == day->status ? day->reason : NULL};
}

static json_t *brief_status(const Request *request, Date date, const Day *day)
{
    bool published = day != NULL && day->revision > 0;
    Standing standing = published ? (Standing){"published", NULL} : standing_of(request, date, day);
    return json_pack("{ss ss ss? ss? so?}", "date", day_text(request->arena, date), "status",
                     standing.status, "reason", standing.reason, "gate_closure",
                     request_time(request, gate_of(request, date, day)), "revision",
                     published ? json_integer(day->revision) : NULL);
}

static json_t *progress_of(const Request *request, const Day *day)
{
    if (day == NULL || strcmp(standing_of(request, day->date, day).status, "clearing") != 0)
        return NULL;
    Activity activity = service_activity(request->service);
    if (strcmp(activity.day.text, request->parameters.day) != 0)
        activity = (Activity){.phase = "waiting", .gap = NAN};
    return json_pack("{ss si so?}", "phase", activity.phase, "round", activity.round, "gap",
                     json_real(activity.gap));
}

static json_t *correction_of(const Request *request, const Day *day)
{
    if (day == NULL || day->revision == 0 || day->status == DAY_PUBLISHED)
        return NULL;
    Standing standing = standing_of(request, day->date, day);
    return json_pack("{si ss ss?}", "revision", day->revision + 1, "status", standing.status,
                     "reason", standing.reason);
}

static int64_t inputs_through(const Day *day)
{
    return day != NULL && day->inputs_through != 0 ? day->inputs_through : THROUGH_NOW;
}

/* Adds what comes from the day's publication, or else from its inputs. */
static void add_content(const Request *request, const Day *day, json_t *status)
{
    Date date = request->parameters.date;
    const Publication *publication = publication_find(request->transaction, date, 0);
    if (publication != NULL) {
        json_t *summary = publication_summary(request, publication);
        json_object_update_new(status, json_pack("{si s[] so?}", "period_minutes",
                                                 period_minutes_of(summary), "missing",
                                                 "publication", summary));
        return;
    }
    const char *name = text_field(status, "status");
    bool wanting = strcmp(name, "open") == 0 || strcmp(name, "blocked") == 0;
    Assembly outline = assemble_outline(request->transaction, date, inputs_through(day), wanting);
    json_object_update_new(status, json_pack("{si sO sn}", "period_minutes",
                                             period_minutes_of(outline.document), "missing",
                                             outline.missing, "publication"));
}

json_t *day_status(const Request *request, const Day *day)
{
    json_t *status = brief_status(request, request->parameters.date, day);
    json_object_update_new(
        status, json_pack("{ss? ss ss? ss? so? so?}", "now",
                          request_time(request, request->transaction->now_s), "timezone",
                          request->settings.calendar.timezone, "closed_at",
                          request_time(request, day != NULL ? day->closed_at_s : 0), "retry_at",
                          request_time(request, day != NULL ? day->retry_at_s : 0), "progress",
                          progress_of(request, day), "correction", correction_of(request, day)));
    if (day != NULL && day->status == DAY_REVIEW)
        json_object_set_new(status, "review_until",
                            json_string(request_time(request, day->review_until_s)));
    add_content(request, day, status);
    return status;
}

/* True while the day, or its correction, will get further with nobody's help. */
static bool is_under_way(const Request *request, const Day *day)
{
    const char *status = standing_of(request, request->parameters.date, day).status;
    return strcmp(status, "open") == 0 || strcmp(status, "clearing") == 0 ||
           strcmp(status, "review") == 0;
}

void get_day(Request *request)
{
    const Day *day = day_find(request->transaction, request->parameters.date);
    if (request->may_wait && is_under_way(request, day))
        request->follow_up = get_day;
    else
        reply_json(request, 200, day_status(request, day));
}

Date next_open_date(const Request *request)
{
    const Calendar *calendar = &request->settings.calendar;
    Date date = calendar_date_at(calendar, request->transaction->now_s);
    for (;; date = date_add_days(date, 1)) {
        const Day *day = day_find(request->transaction, date);
        if (request->transaction->now_s < gate_time_s(calendar, date, day) &&
            (day == NULL || day->status == DAY_OPEN))
            return date;
    }
}

void list_days(Request *request)
{
    const Parameters *asked = &request->parameters;
    if (*asked->status && !day_status_parse(asked->status, &(DayStatus){0})) {
        refuse(request, BAD_REQUEST,
               "status must be open, clearing, published, blocked, failed, review or skipped");
        return;
    }
    if (*asked->cursor && !date_parse(asked->cursor, &(Date){0})) {
        refuse(request, BAD_REQUEST, "cursor must be a page's next_cursor");
        return;
    }
    Days days = days_before(request->transaction, *asked->cursor ? asked->cursor : AFTER_ALL_DAYS,
                            *asked->status ? asked->status : NULL, asked->limit + 1);
    json_t *items = json_array();
    for (int i = 0; i < days.count; i++)
        json_array_append_new(items, brief_status(request, days.at[i].date, &days.at[i]));
    json_t *page = page_of(request, "days", items, "date");
    const Publication *latest = publication_before(request->transaction, AFTER_ALL_DAYS);
    json_object_update_new(
        page, json_pack("{ss? ss? ss}", "now", request_time(request, request->transaction->now_s),
                        "latest_published", latest != NULL ? latest->day : NULL, "next_open",
                        day_text(request->arena, next_open_date(request))));
    reply_json(request, 200, page);
}

static json_t *receipt_or_null(const Request *request, InputKind kind, const char *id)
{
    InputKey key = {kind, request->parameters.day, id};
    const Submission *submission = submission_current(request->transaction, key, THROUGH_NOW);
    return submission != NULL ? receipt_of(request, submission) : json_null();
}

static json_t *problem_lines(const Request *request, const Day *day, const Problems *problems)
{
    const char *text = day != NULL && day->status != DAY_OPEN
                           ? day->detail
                           : problems_as_lines(request->arena, problems);
    json_t *lines = json_array();
    while (text != NULL && *text != '\0') {
        size_t size = strcspn(text, "\n");
        json_array_append_new(lines, json_stringn(text, size));
        text += size + (text[size] == '\n');
    }
    return lines;
}

/* Kept bids are left out, as they stand with their areas. */
static json_t *market_warnings(const Assembly *assembly)
{
    json_t *warnings = json_array();
    FOR_EACH (warning, field(assembly->notes, "warnings"))
        if (strcmp(text_field(warning, "code"), "bid_carried") != 0)
            json_array_append_new(warnings, json_pack("{sO sO}", "code", field(warning, "code"),
                                                      "message", field(warning, "message")));
    return warnings;
}

void get_day_inputs(Request *request)
{
    Date date = request->parameters.date;
    const Day *day = day_find(request->transaction, date);
    Assembly assembly = assemble_day(request->transaction, date, inputs_through(day));
    /* What only the inputs together can show is best learnt before the gate. */
    if (day != NULL && day->status == DAY_OPEN)
        (void)assembly_obstacle(request->arena, &assembly);
    json_t *areas = json_array();
    FOR_EACH (area, field(assembly.document, "areas")) {
        const char *id = id_of(area);
        json_array_append_new(
            areas, json_pack("{ss ss so so sO? so}", "id", id, "name", name_of(area), "forecast",
                             receipt_or_null(request, INPUT_FORECAST, id), "bid",
                             receipt_or_null(request, INPUT_BID, id), "bid_carried_from",
                             field(field(assembly.notes, "carried_bids"), id), "warnings",
                             plausibility_of_area(request->transaction, date, id)));
    }
    reply_json(request, 200,
               json_pack("{ss so so so so}", "date", request->parameters.day, "case",
                         receipt_or_null(request, INPUT_CASE, ""), "areas", areas, "problems",
                         problem_lines(request, day, &assembly.problems), "warnings",
                         market_warnings(&assembly)));
}
