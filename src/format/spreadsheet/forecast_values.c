/* The placed cells as numbers in MW. */
#include "../case_reader.h"
#include "cell_number.h"
#include "forecast_table.h"

typedef struct {
    const Row *row;
    const char *text;
} Cell;

static Cell cell_of(const ForecastTable *table, const Series *series, int period)
{
    const Label *label = table->periods[period];
    return series->column != NONE ? (Cell){label->row, row_cell(label->row, series->column)}
                                  : (Cell){series->row, row_cell(series->row, label->column)};
}

/* One mark holds for the whole file, so a single 950.5 tells how to read every 5,368. */
static bool settle_decimal_mark(ForecastTable *table)
{
    int votes_for_comma = 0;
    Cell doubtful = {0};
    for (const Series *series = table->series; series < table->series + table->series_count;
         series++) {
        for (int t = 0; t < table->period_count; t++) {
            Cell cell = cell_of(table, series, t);
            double with_point = 0;
            double with_comma = 0;
            bool point_fits = cell_number(cell.text, '.', 0, &with_point);
            bool comma_fits = cell_number(cell.text, ',', 0, &with_comma);
            votes_for_comma += comma_fits - point_fits;
            if (point_fits && comma_fits && with_point != with_comma && doubtful.text == NULL)
                doubtful = cell;
        }
    }
    table->decimal_mark = votes_for_comma > 0 ? ',' : '.';
    /* A spreadsheet separates cells by commas only where the decimal mark is a point. */
    if (votes_for_comma != 0 || doubtful.text == NULL || table->sheet.separator == ',')
        return true;
    table_refuse(
        table, doubtful.row,
        "cannot tell whether the mark in \"%s\" parts thousands or "
        "decimals; save the numbers without thousands separators and with 1, 2 or 4 decimals",
        table_quote(table, doubtful.text));
    return false;
}

/* The unit that a column of units gives for every period, or NULL. */
static const PowerUnit *unit_in_column(ForecastTable *table)
{
    const PowerUnit *unit = NULL;
    for (int t = 0; t < table->period_count && table->unit_column != NONE; t++) {
        const Row *row = table->periods[t]->row;
        const PowerUnit *here = heading_unit(row_cell(row, table->unit_column));
        if (here != NULL && unit != NULL && here != unit) {
            table_refuse(table, row, "the unit changes; give every row in the same one");
            break;
        }
        unit = here != NULL ? here : unit;
    }
    return unit;
}

/* With no unit anywhere it is MW; beside another series in kW, that would be a guess. */
static bool settle_units(ForecastTable *table)
{
    size_t known_problems = table->problems->count;
    const PowerUnit *common = unit_in_column(table);
    common = common != NULL ? common : table->stated_unit;
    bool is_unclear = common != NULL && common->name == NULL;
    Series *end = table->series + table->series_count;
    for (const Series *series = table->series; series < end && common == NULL; series++)
        is_unclear |= series->unit != NULL && series->unit != &MEGAWATT;
    for (Series *series = table->series; series < end; series++) {
        if (series->unit == NULL && is_unclear)
            table_refuse(table, series->row,
                         "cannot tell the unit of \"%s\"; add (MW), (kW) or (万千瓦) to it",
                         table_quote(table, series->heading));
        else if (series->unit == NULL)
            series->unit = common != NULL ? common : &MEGAWATT;
    }
    return table->problems->count == known_problems;
}

static double read_value(ForecastTable *table, const Series *series, int period)
{
    Cell cell = cell_of(table, series, period);
    double mw = 0;
    const char *fault = NULL;
    if (*cell.text == '\0')
        fault = "is empty; write 0 if there is none";
    else if (!cell_number(cell.text, table->decimal_mark, series->unit->shift, &mw))
        fault = cell_is_number(cell.text) ? "has another decimal mark than the rest of the file"
                                          : "is not a number";
    else if (mw < POWER_MW.low)
        fault = "is negative";
    else if (mw > POWER_MW.high)
        fault = "is too large; is the unit right?";
    if (fault == NULL)
        return mw;
    const char *label = table_quote(table, table->periods[period]->text);
    table_refuse(table, cell.row, "the value \"%s\" of %s%s%s %s", table_quote(table, cell.text),
                 table_quote(table, series->heading), *label != '\0' ? " at " : "", label, fault);
    return 0;
}

json_t *table_read_values(ForecastTable *table)
{
    if (!settle_units(table) || !settle_decimal_mark(table))
        return NULL;
    json_t *forecast = json_object();
    json_t *renewables = json_object();
    for (const Series *series = table->series; series < table->series + table->series_count;
         series++) {
        json_t *values = json_array();
        for (int t = 0; t < table->period_count; t++)
            json_array_append_new(values, json_real(read_value(table, series, t)));
        json_object_set_new(series->kind == HEADING_LOAD ? forecast : renewables, series->name,
                            values);
    }
    if (json_object_size(renewables) > 0)
        json_object_set(forecast, "renewables_mw", renewables);
    json_decref(renewables);
    return forecast;
}
