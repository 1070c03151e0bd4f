#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "case_reader.h"
#include "format/input_limits.h"

enum { MONTH_DAYS_MAX = 31 };

static const Field FORECAST_FIELDS[] = {
    {FIELD(Area, load_mw, FIELD_SERIES), .range = &POWER_MW, .required = true},
    {FIELD(Area, reserve_mw, FIELD_SERIES), .range = &POWER_MW},
    {.name = "renewables_mw"},
    {.name = "daily_mwh"},
    {0},
};

static int compare_series(const void *a, const void *b, void *period_count)
{
    return memcmp(*(double *const *)a, *(double *const *)b, *(int *)period_count * sizeof(double));
}

/* Returns how many kinds it read into `kinds`. */
static int read_renewable_kinds(CaseReader *reader, const Node *node, double **kinds)
{
    if (!field_is_object(&reader->fields, node))
        return 0;
    if (json_object_size(node->json) > AREA_RENEWABLES_MAX) {
        field_problem(&reader->fields, node, NULL, "has %zu series, and the limit is %d",
                      json_object_size(node->json), AREA_RENEWABLES_MAX);
        return 0;
    }
    int count = 0;
    Node kind = {.parent = node};
    json_object_foreach ((json_t *)node->json, kind.key, kind.json) {
        if (id_fault(kind.key) != NULL)
            field_problem(&reader->fields, &kind, NULL, "the name %s", id_fault(kind.key));
        kinds[count++] = field_series(&reader->fields, &kind, &POWER_MW);
    }
    return count;
}

/* Summed in order of content, so that not even the last bit depends on the kinds' names. */
static double *read_renewables(CaseReader *reader, const Node *forecast)
{
    int period_count = reader->market->period_count;
    Node node = node_member(forecast, "renewables_mw");
    double *kinds[AREA_RENEWABLES_MAX];
    int count = read_renewable_kinds(reader, &node, kinds);
    qsort_r(kinds, count, sizeof *kinds, compare_series, &period_count);
    double *total_mw = ARENA_ARRAY(reader->fields.arena, double, period_count);
    for (int k = 0; k < count; k++)
        for (int t = 0; t < period_count; t++)
            total_mw[t] += kinds[k][t];
    return total_mw;
}

static double read_today_share(CaseReader *reader, const Node *forecast)
{
    Node node = node_member(forecast, "daily_mwh");
    Date date = reader->market->date;
    int count = field_list_length(&reader->fields, &node, MONTH_DAYS_MAX);
    double daily_mwh[MONTH_DAYS_MAX] = {0};
    field_numbers(&reader->fields, &node, &ENERGY_MWH, daily_mwh, count);
    if (!reader->has_date)
        return 1;
    int days_left = date_days_in_month(date) - date.day + 1;
    bool was_read = json_is_array(node.json) && json_array_size(node.json) == (size_t)count;
    if (was_read && count != days_left)
        field_problem(&reader->fields, &node, NULL,
                      "has %d values, but needs %d: one for each day from %s to the month's last",
                      count, days_left, date_format(date).text);
    double total_mwh = sum_of(daily_mwh, count);
    return total_mwh > 0 ? daily_mwh[0] / total_mwh : 1.0 / days_left;
}

void case_read_forecast(CaseReader *reader, const Node *node, Area *area)
{
    fields_read(&reader->fields, node, FORECAST_FIELDS, area);
    area->renewables_mw = read_renewables(reader, node);
    area->today_share = read_today_share(reader, node);
}
