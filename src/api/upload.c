#include "upload.h"

#include "days/fields.h"
#include "days/frame.h"
#include "days/plausibility.h"
#include "format/forecast_csv.h"

Upload upload_read(Request *request)
{
    if (request->route->kind != INPUT_FORECAST)
        return (Upload){.document = request_json(request)};
    Date date = request->parameters.date;
    Frame frame = frame_of_day(request->transaction, date, THROUGH_NOW);
    Problems problems = {.arena = request->arena};
    ForecastFile file = forecast_file_read(request->arena, request->body, request->body_size, date,
                                           24 * 60 / period_minutes_of(frame.document), &problems);
    if (file.forecast == NULL)
        refuse_problems(request, INVALID_INPUT, &problems);
    return (Upload){transaction_keep(request->transaction, file.forecast),
                    transaction_keep(request->transaction, file.read_as), NULL};
}

void upload_locate(const Upload *upload, Problems *problems)
{
    (void)upload;
    (void)problems;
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
