#include "draft.h"

#include "base/grid.h"

static json_t *number(double value)
{
    return json_real(on_grid(value, STEPS_PER_PRICE));
}

void set_number(json_t *object, const char *key, double value)
{
    json_object_set_new(object, key, number(value));
}

json_t *new_item(const char *prefix, int index)
{
    return json_pack("{so}", "id", json_sprintf("%s%d", prefix, index + 1));
}

json_t *smooth_series(const Draft *draft, const double *hourly)
{
    json_t *series = json_array();
    int per_hour = draft->period_count / HOURS;
    for (int hour = 0; hour < HOURS; hour++) {
        double rise = hour + 1 < HOURS ? hourly[hour + 1] - hourly[hour] : 0;
        for (int part = 0; part < per_hour; part++)
            json_array_append_new(series, number(hourly[hour] + rise * part / per_hour));
    }
    return series;
}

json_t *series_with_spell(Draft *draft, double usual, double during)
{
    int first_hour = rng_below(&draft->rng, HOURS);
    int end_hour = first_hour + 1 + rng_below(&draft->rng, HOURS / 3);
    json_t *series = json_array();
    for (int t = 0; t < draft->period_count; t++) {
        int hour = t * HOURS / draft->period_count;
        json_array_append_new(series,
                              number(hour >= first_hour && hour < end_hour ? during : usual));
    }
    return series;
}
