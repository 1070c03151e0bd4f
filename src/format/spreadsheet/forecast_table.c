#include "forecast_table.h"

#include <string.h>

#include "base/text.h"
#include "format/fields.h"

enum { NOTES_MAX = 20 };

void table_refuse(ForecastTable *table, const Row *row, const char *format, ...)
{
    if (table->problems->count >= PROBLEMS_KEPT_MAX) {
        table->problems->count++;
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    const char *cause = arena_vprintf(table->arena, format, arguments);
    va_end(arguments);
    if (row != NULL)
        problems_add(table->problems, "", "row %d: %s", row->number, cause);
    else
        problems_add(table->problems, "", "%s", cause);
}

void table_note(ForecastTable *table, const char *format, ...)
{
    if (json_array_size(table->notes) >= NOTES_MAX)
        return;
    va_list arguments;
    va_start(arguments, format);
    json_array_append_new(table->notes,
                          json_string(arena_vprintf(table->arena, format, arguments)));
    va_end(arguments);
}

const char *table_quote(const ForecastTable *table, const char *text)
{
    return table->problems->count < PROBLEMS_KEPT_MAX ? text_excerpt(table->arena, text) : "";
}

bool table_is_hopeless(const ForecastTable *table)
{
    return table->problems->count >= PROBLEMS_KEPT_MAX ||
           table->other_cell_count > FORECAST_CSV_OTHER_CELLS_MAX;
}

static void count_other_cells(ForecastTable *table, const Row *row)
{
    if (table_is_hopeless(table))
        return;
    table->other_cell_count += row->cell_count;
    if (table_is_hopeless(table))
        table_refuse(table, row, "more than the limit of %d cells are no part of a forecast",
                     FORECAST_CSV_OTHER_CELLS_MAX);
}

void table_take_summary(ForecastTable *table, const Row *row)
{
    count_other_cells(table, row);
    table_note(table, "row %d is a summary, and was passed over", row->number);
}

void table_take_remark(ForecastTable *table, const Row *row)
{
    count_other_cells(table, row);
    for (int c = 0; c < row->cell_count && !table_is_hopeless(table); c++) {
        bool follows_name = c > 0 && heading_kind(row->cells[c - 1]) == HEADING_UNIT;
        const PowerUnit *unit = (follows_name ? heading_unit : remark_unit)(row->cells[c]);
        if (unit == NULL || unit == table->stated_unit)
            continue;
        /* Titles that disagree leave no clear unit, which matters only to a heading without one. */
        static const PowerUnit disputed = {NULL, 0};
        table->stated_unit = table->stated_unit == NULL ? unit : &disputed;
    }
}

static const PowerUnit *own_unit(ForecastTable *table, const Series *series, const char *unit_text)
{
    const PowerUnit *unit = heading_unit(series->heading);
    const PowerUnit *beside = heading_unit(unit_text);
    const char *heading = table_quote(table, series->heading);
    if (unit != NULL && beside != NULL && unit != beside)
        table_refuse(table, series->row, "\"%s\" is also said to be in \"%s\"", heading,
                     table_quote(table, unit_text));
    unit = unit != NULL ? unit : beside;
    if (unit != NULL && unit->name == NULL)
        table_refuse(table, series->row,
                     "the unit of \"%s\" must be one of power: MW, kW, GW or 万千瓦", heading);
    return unit;
}

/* Why two series cannot both be read, or NULL. */
static const char *clash(const Series *a, const Series *b)
{
    if (a->kind == HEADING_LOAD || b->kind == HEADING_LOAD)
        return a->kind == b->kind ? "both look like the load; keep one" : NULL;
    if (strcmp(a->name, b->name) == 0)
        return "have the same name; keep one, or rename it";
    if (a->kind == HEADING_ALL_RENEWABLES || b->kind == HEADING_ALL_RENEWABLES)
        return "may count the same power twice; remove the total, or head each \"renewable: NAME\"";
    return NULL;
}

static void add_series(ForecastTable *table, const Series *series)
{
    for (const Series *other = table->series; other < table->series + table->series_count;
         other++) {
        if (clash(other, series) != NULL) {
            table_refuse(table, series->row, "\"%s\" and \"%s\" %s",
                         table_quote(table, other->heading), table_quote(table, series->heading),
                         clash(other, series));
            return;
        }
    }
    if (id_fault(series->name) != NULL)
        table_refuse(table, series->row, "the name in \"%s\" %s",
                     table_quote(table, series->heading), id_fault(series->name));
    else if (table->series_count == SERIES_MAX)
        table_refuse(table, series->row, "there are more than the limit of %d series", SERIES_MAX);
    else
        table->series[table->series_count++] = *series;
}

void table_take_series(ForecastTable *table, const Row *row, int column, const char *heading,
                       const char *unit_text)
{
    Series series = {row, column, heading, "load_mw", heading_kind(heading), NULL};
    if (series.kind == HEADING_IRRELEVANT) {
        count_other_cells(table, &(Row){.number = row->number, .cell_count = 1});
        table_note(table, "\"%s\" is not forecast power, and was passed over",
                   table_quote(table, heading));
        return;
    }
    if (series.kind == HEADING_RENEWABLE || series.kind == HEADING_ALL_RENEWABLES) {
        series.name = heading_name(table->arena, heading);
    } else if (series.kind != HEADING_LOAD) {
        table_refuse(table, row,
                     "cannot tell what the numbers of \"%s\" are; head them load, wind, solar "
                     "or \"renewable: NAME\", or remove them",
                     table_quote(table, heading));
        return;
    }
    series.unit = own_unit(table, &series, unit_text);
    add_series(table, &series);
}
