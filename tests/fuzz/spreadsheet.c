#include "spreadsheet.h"

#include <string.h>

#include "format/bid_file.h"
#include "format/bulk_file.h"
#include "format/case_json.h"
#include "format/forecast_file.h"

static const Date DAY = {2030, 7, 2};

static void check_outcome(const InputFile *file, const Problems *problems)
{
    assert((file->document != NULL) == (problems->count == 0));
    assert(file->document == NULL || json_is_string(json_object_get(file->read_as, "summary")));
}

static bool is_valid(CasePart part, const json_t *document, json_int_t periods, Problems *problems)
{
    json_auto_t *rules = json_pack("{sI}", "period_minutes", 24 * 60 / periods);
    return case_part_check(problems->arena, part, document, &(PartContext){rules, &DAY}, problems);
}

void fuzz_as_forecast(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    const ForecastNaming named = {
        .load = "B", .renewables = "C,wind", .time = "A", .unit = "kW", .labels = "end"};
    ForecastWishes wishes = {DAY, size % 4 == 0 ? 24 : 0, 8 * 60,
                             size % 7 == 0 ? named : (ForecastNaming){0}};
    InputFile file = forecast_file_read(arena, bytes, size, &wishes, problems);
    check_outcome(&file, problems);
    /* What is wrong with a sheet must be told by row, never left to the check of its JSON. */
    json_int_t periods = json_integer_value(json_object_get(file.read_as, "periods"));
    assert(periods == 0 || is_valid(PART_FORECAST, file.document, periods, problems));
    input_file_release(&file);
}

static void check_round_trip(Arena *arena, const json_t *bid, bool in_chinese)
{
    size_t size = 0;
    const char *csv =
        tables_csv(bid_template(arena, bid, (BidTemplateForm){in_chinese, false, 24}), &size);
    InputFile again = bid_file_read(arena, csv, size, NULL, &(Problems){.arena = arena});
    assert(json_equal(again.document, bid));
    input_file_release(&again);
}

void fuzz_as_bid(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    InputFile file = bid_file_read(arena, bytes, size, NULL, problems);
    check_outcome(&file, problems);
    if (file.document != NULL && file.places != NULL) {
        if (is_valid(PART_BID, file.document, 24, problems))
            check_round_trip(arena, file.document, size % 2 == 0);
        input_file_locate(file.places, "", problems);
    }
    input_file_release(&file);
}

void fuzz_as_bulk(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    BulkKind kind =
        memmem(bytes, size, "date", strlen("date")) != NULL ? BULK_DELIVERIES : BULK_CONTRACTS;
    InputFile file = bulk_file_read(arena, bytes, size, kind, NULL, problems);
    check_outcome(&file, problems);
    input_file_release(&file);
}

void fuzz_as_anything(Arena *arena, const char *bytes, size_t size)
{
    static void (*const ways[])(Arena *, const char *, size_t,
                                Problems *) = {fuzz_as_forecast, fuzz_as_bid, fuzz_as_bulk};
    for (size_t w = 0; w < sizeof ways / sizeof *ways; w++) {
        Problems problems = {.arena = arena};
        ways[w](arena, bytes, size, &problems);
        fuzz_check_problems(&problems);
    }
}
