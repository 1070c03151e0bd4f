/* The routes of studies, on a day or on a range of published days. */
#include <limits.h>
#include <stdlib.h>

#include "days/fields.h"
#include "format/json_text.h"
#include "handlers.h"
#include "study/document.h"
#include "study/study.h"

/* A range's cases wait in memory for their turn. */
enum { RANGE_DAYS_MAX = 366, RANGE_MEBIBYTES_MAX = 256 };

static void reply_file(Request *request, const StudyStatus *study, const char *format)
{
    bool is_workbook = strcmp(format, "xlsx") == 0;
    const Tables *tables =
        study_tables(request->arena, transaction_parse(request->transaction, study->table));
    size_t size = 0;
    const char *bytes = is_workbook ? tables_xlsx(tables, &size) : tables_csv(tables, &size);
    if (bytes == NULL) {
        refuse(request, INTERNAL_ERROR, "the workbook could not be made");
        return;
    }
    request->reply = (Reply){
        .status = 200,
        .type = is_workbook ? XLSX_TYPE : CSV_TYPE,
        .body = bytes,
        .size = size,
        .header = "Content-Disposition",
        .header_value =
            arena_printf(request->arena, "attachment; filename=\"study-%d.%s\"", study->id, format),
    };
}

static void reply_status(Request *request, const StudyStatus *study)
{
    const char *ended = study->table != NULL ? "done" : "failed";
    json_t *dates = json_array();
    for (int d = 0; d < study->day_count; d++)
        json_array_append_new(dates, json_string(study->dates[d]));
    reply_json(request, study->running ? 202 : 200,
               json_pack("{si ss so si ss ss? sO?}", "id", study->id, "date", study->dates[0],
                         "dates", dates, "days_done", study->days_done, "status",
                         study->running ? "running" : ended, "reason", study->failure, "table",
                         transaction_parse(request->transaction, study->table)));
    request->reply.header = "Location";
    request->reply.header_value = arena_printf(request->arena, "/v1/studies/%d", study->id);
}

static void follow_study(Request *request)
{
    const char *format = request_query(request, "format");
    bool wants_file = format != NULL && strcmp(format, "json") != 0;
    StudyStatus study;
    if (!studies_find(request->studies, request->awaited, request->arena, &study)) {
        refuse(request, NOT_FOUND, "there is no such study; only the last few are kept");
    } else if (!wants_file || study.running) {
        reply_status(request, &study);
        request->follow_up = study.running ? follow_study : NULL;
    } else if (study.table == NULL) {
        refuse(request, CONFLICT, "the study has failed, so it has no table");
    } else {
        reply_file(request, &study, format);
    }
}

/* False once the request has been refused. */
static bool study_is_valid(Request *request, const StudyDay *day, const json_t *spec)
{
    const json_t *document = transaction_parse(request->transaction, day->case_text);
    bool complete = document != NULL;
    FOR_EACH (area, field(document, "areas"))
        complete = complete && field(area, "forecast") != NULL && field(area, "bid") != NULL;
    Problems problems = {.arena = request->arena};
    if (!complete)
        refuse(request, CONFLICT, "%s lacks inputs; its status says which", day->date);
    else if (!study_check(request->arena, document, spec, &problems))
        refuse_problems(request, INVALID_INPUT, &problems);
    return request->reply.status == 0;
}

/* The spec is checked against the first day; a later day that it does not fit fails by itself. */
static void start(Request *request, StudyOrder order, const json_t *spec)
{
    if (!study_is_valid(request, &order.days[0], spec))
        return;
    order.spec_text = json_text_write(request->arena, spec, NULL);
    request->awaited = studies_start(request->studies, &order);
    if (request->awaited == 0)
        refuse(request, CONFLICT, "another study is running; wait for it, or DELETE it");
    else
        follow_study(request);
}

static void post_study(Request *request)
{
    const json_t *spec = request_json(request);
    if (spec == NULL)
        return;
    StudyDay day = {request->parameters.day, current_case_text(request)};
    start(request, (StudyOrder){.day_count = 1, .days = &day}, spec);
}

/* Takes the date out of the body, so that the spec is what is left. */
static Date take_date(json_t *body, const char *name, Problems *problems)
{
    Date date = {0};
    if (!date_parse(text_field(body, name), &date))
        problems_add(problems, arena_printf(problems->arena, "/%s", name),
                     "must be a date such as 2030-07-02");
    json_object_del(body, name);
    return date;
}

static StudyOrder published_days(Request *request, Date from, Date to, Problems *problems)
{
    StudyDay *days = ARENA_ARRAY(request->arena, StudyDay, RANGE_DAYS_MAX);
    StudyOrder order = {.is_range = true, .days = days};
    size_t size = 0;
    for (Date date = from; date_compare(date, to) <= 0; date = date_add_days(date, 1)) {
        const Publication *publication = publication_find(request->transaction, date, 0);
        const FrozenCase *frozen =
            publication ? frozen_case_find(request->transaction, publication->frozen) : NULL;
        if (frozen == NULL)
            continue;
        size += strlen(frozen->text);
        if (size > (size_t)RANGE_MEBIBYTES_MAX << 20) {
            problems_add(problems, "/to", "must be before %s, where the cases pass %d MiB",
                         frozen->day, RANGE_MEBIBYTES_MAX);
            break;
        }
        days[order.day_count++] = (StudyDay){frozen->day, frozen->text};
    }
    return order;
}

static void post_range_study(Request *request)
{
    json_t *body = request_json(request);
    if (body == NULL)
        return;
    Problems problems = {.arena = request->arena};
    Date from = take_date(body, "from", &problems);
    Date to = take_date(body, "to", &problems);
    if (problems.count == 0 &&
        (date_compare(to, from) < 0 || date_compare(to, date_add_days(from, RANGE_DAYS_MAX)) >= 0))
        problems_add(&problems, "/to", "must make a range of 1 to %d days", RANGE_DAYS_MAX);
    StudyOrder order =
        problems.count == 0 ? published_days(request, from, to, &problems) : (StudyOrder){0};
    if (problems.count > 0)
        refuse_problems(request, INVALID_INPUT, &problems);
    else if (order.day_count == 0)
        refuse(request, NOT_PUBLISHED, "no day from %s to %s is published", date_format(from).text,
               date_format(to).text);
    else
        start(request, order, body);
}

static int study_id(const Request *request)
{
    char *end = NULL;
    long id = strtol(request->parameters.id, &end, 10);
    return *end == '\0' && id > 0 && id < INT_MAX ? (int)id : 0;
}

static void get_study(Request *request)
{
    const char *format = request_query(request, "format");
    if (format != NULL && strcmp(format, "json") != 0 && strcmp(format, "csv") != 0 &&
        strcmp(format, "xlsx") != 0) {
        refuse(request, BAD_REQUEST, "format must be json, csv or xlsx");
        return;
    }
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
    {POST, "/v1/days/{date}/studies", ACCESS_ANALYST, post_study, .traits = BODY | Q_WAIT | READS_ONLY},
    {POST, "/v1/studies", ACCESS_ANALYST, post_range_study, .traits = BODY | Q_WAIT | READS_ONLY},
    {GET, "/v1/studies/{id}", ACCESS_ANALYST, get_study, .traits = Q_WAIT, .query = "format"},
    {DELETE, "/v1/studies/{id}", ACCESS_ANALYST, delete_study, .traits = READS_ONLY},
    {0},
};
// clang-format on
