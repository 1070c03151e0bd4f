#include "upload.h"

#include <time.h>

#include "days/fields.h"
#include "days/frame.h"
#include "days/plausibility.h"
#include "format/bid_file.h"
#include "format/forecast_file.h"

/* The market's offset from UTC on a day, by when the next day's gate closes. */
static int zone_minutes(const Calendar *calendar, Date date)
{
    struct tm gate = {.tm_year = date.year - 1900,
                      .tm_mon = date.month - 1,
                      .tm_mday = date.day,
                      .tm_sec = calendar->gate_second};
    return (int)((timegm(&gate) - calendar_gate_s(calendar, date_add_days(date, 1))) / 60);
}

static InputFile read_forecast(const Request *request, Problems *problems)
{
    Date date = request->parameters.date;
    Frame frame = frame_of_day(request->transaction, date, THROUGH_NOW);
    ForecastWishes wishes = {date,
                             24 * 60 / period_minutes_of(frame.document),
                             zone_minutes(&request->settings.calendar, date),
                             {request_query(request, "sheet"), request_query(request, "load"),
                              request_query(request, "renewables"),
                              request_query(request, "reserve"), request_query(request, "time"),
                              request_query(request, "unit"), request_query(request, "labels")}};
    return forecast_file_read(request->arena, request->body, request->body_size, &wishes, problems);
}

/* The sheets and columns come with a refusal too, for the trader to choose among. */
Upload upload_keep(Request *request, InputFile file, const Problems *problems)
{
    Transaction *transaction = request->transaction;
    Upload upload = {transaction_keep(transaction, file.document),
                     transaction_keep(transaction, file.read_as),
                     transaction_keep(transaction, file.places)};
    if (upload.document != NULL)
        return upload;
    refuse_problems(request, INVALID_INPUT, problems);
    Reply refusal = request->reply;
    json_t *problem = json_loadb(refusal.body, refusal.size, 0, NULL);
    if (upload.read_as != NULL)
        json_object_set(problem, "read_as", upload.read_as);
    reply_json(request, refusal.status, problem);
    request->reply.type = refusal.type;
    return upload;
}

Upload upload_read(Request *request)
{
    InputKind kind = request->route->kind;
    Problems problems = {.arena = request->arena};
    if (kind == INPUT_FORECAST)
        return upload_keep(request, read_forecast(request, &problems), &problems);
    if (kind != INPUT_BID || request->body_size == 0 || request->body[0] == '{')
        return (Upload){.document = request_json(request)};
    Upload upload = upload_keep(request,
                                bid_file_read(request->arena, request->body, request->body_size,
                                              request_query(request, "sheet"), &problems),
                                &problems);
    return upload.document != NULL && upload.places == NULL
               ? (Upload){.document = request_json(request)}
               : upload;
}

void upload_locate(const Upload *upload, Problems *problems)
{
    input_file_locate(upload->places, "", problems);
}

void upload_describe(const Request *request, const Upload *upload, json_t *reply)
{
    InputKey key = {request->route->kind, request->parameters.day, request->parameters.id};
    if (upload->read_as != NULL)
        json_object_set(reply, "read_as", upload->read_as);
    if (upload->document != NULL && (key.kind == INPUT_BID || key.kind == INPUT_FORECAST))
        json_object_set_new(reply, "warnings",
                            plausibility_of_input(request->transaction, request->parameters.date,
                                                  key, upload->document));
}
