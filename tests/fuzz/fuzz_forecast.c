#include "format/case_json.h"
#include "format/forecast_csv.h"
#include "fuzz.h"

void fuzz_one(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    const Date date = {2030, 7, 2};
    int period_count = size % 4 == 0 ? 24 : 0;
    ForecastFile file = forecast_file_read(arena, bytes, size, date, period_count, problems);
    assert((file.forecast != NULL) == (problems->count == 0));
    assert((file.forecast != NULL) == (file.read_as != NULL));
    /* What is wrong with a sheet must be told by row, never left to the check of its JSON. */
    json_int_t periods = json_integer_value(json_object_get(file.read_as, "periods"));
    if (periods > 0) {
        json_t *rules = json_pack("{sI}", "period_minutes", 24 * 60 / periods);
        assert(case_part_check(arena, PART_FORECAST, file.forecast, &(PartContext){rules, &date},
                               problems));
        json_decref(rules);
    }
    json_decref(file.forecast);
    json_decref(file.read_as);
}
