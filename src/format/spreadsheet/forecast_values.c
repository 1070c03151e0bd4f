/* The cells of the series that are taken, as numbers in MW. */
#include <string.h>

#include "../case_reader.h"
#include "cell_number.h"
#include "forecast.h"
#include "xlsx.h"

typedef struct {
    const Row *row;
    const char *text;
} Cell;

static Cell cell_of(const Series *series, int period)
{
    const Label *label = series->timeline->periods[period];
    return series->column != NONE ? (Cell){label->row, row_cell(label->row, series->column)}
                                  : (Cell){series->row, row_cell(series->row, label->column)};
}

static void settle_decimal_mark(Forecast *forecast)
{
    MarkPoll poll = {0};
    const Row *doubtful_row = NULL;
    EACH_SERIES (series, forecast) {
        for (int t = 0; t < forecast->wishes.period_count && series->use == USE_TAKEN; t++) {
            Cell cell = cell_of(series, t);
            doubtful_row = poll.doubtful == NULL ? cell.row : doubtful_row;
            mark_poll_add(&poll, cell.text);
        }
    }
    forecast->decimal_mark =
        mark_poll_settle(&poll, forecast->first->table->sheet, doubtful_row, forecast->problems);
}

/* The unit that a column of units gives for every period, or NULL. */
static const PowerUnit *unit_in_column(Forecast *forecast, const Series *series)
{
    const PowerUnit *unit = NULL;
    int column = series->table->unit_column;
    for (int t = 0; t < forecast->wishes.period_count && column != NONE; t++) {
        const Row *row = series->timeline->periods[t]->row;
        const PowerUnit *here = heading_unit(row_cell(row, column));
        if (here != NULL && unit != NULL && here != unit) {
            SERIES_REFUSE(forecast, series, row,
                          "the unit changes; give every row in the same one");
            break;
        }
        unit = here != NULL ? here : unit;
    }
    return unit;
}

/* With no unit anywhere it is MW; beside another series in kW, that would be a guess. */
static const PowerUnit *unstated_unit(const Forecast *forecast, const Series *series)
{
    if (series->table->stated_unit != NULL)
        return series->table->stated_unit;
    EACH_SERIES (other, forecast) {
        const PowerUnit *unit = other->unit != NULL ? other->unit : other->table->stated_unit;
        if (other->use == USE_TAKEN && unit != NULL && unit != &MEGAWATT)
            return &UNCLEAR_UNIT;
    }
    return &MEGAWATT;
}

static const PowerUnit *unit_of(Forecast *forecast, const Series *series)
{
    const char *heading = forecast_quote(forecast, series->heading);
    const PowerUnit *beside = heading_unit(series->unit_text);
    const PowerUnit *own = series->unit != NULL ? series->unit : unit_in_column(forecast, series);
    const char *named = forecast->wishes.naming.unit;
    if (named != NULL && (own == NULL || own == &UNCLEAR_UNIT))
        return heading_unit(named);
    const PowerUnit *unit = own != NULL ? own : unstated_unit(forecast, series);
    if (beside != NULL && beside != own)
        SERIES_REFUSE(forecast, series, series->row, "\"%s\" is also said to be in \"%s\"", heading,
                      forecast_quote(forecast, series->unit_text));
    else if (own == &UNCLEAR_UNIT)
        SERIES_REFUSE(forecast, series, series->row,
                      "the unit of \"%s\" must be one of power: MW, kW, GW or 万千瓦", heading);
    else if (unit == &UNCLEAR_UNIT)
        SERIES_REFUSE(forecast, series, series->row,
                      "cannot tell the unit of \"%s\"; give it as MW, kW, GW or 万千瓦", heading);
    return unit;
}

/* All are found before any is set, so that one series' guess is no evidence for the next. */
static void settle_units(Forecast *forecast)
{
    const PowerUnit **units =
        ARENA_ARRAY(forecast->arena, const PowerUnit *, forecast->series_count);
    int s = 0;
    EACH_SERIES (series, forecast)
        units[s++] = series->use == USE_TAKEN ? unit_of(forecast, series) : NULL;
    s = 0;
    EACH_SERIES (series, forecast)
        series->unit = units[s++];
}

static double read_value(Forecast *forecast, const Series *series, int period)
{
    Cell cell = cell_of(series, period);
    double mw = 0;
    bool is_number = cell_number(cell.text, forecast->decimal_mark, series->unit->shift, &mw);
    if (is_number && mw >= POWER_MW.low && mw <= POWER_MW.high)
        return mw;
    const char *text = forecast_quote(forecast, cell.text);
    const char *heading = forecast_quote(forecast, series->heading);
    const char *label = series->timeline->periods[period]->text;
    label = *label != '\0' ? forecast_quote(forecast, label)
                           : arena_printf(forecast->arena, "#%d", period + 1);
    if (*text == '\0')
        SERIES_REFUSE(forecast, series, cell.row,
                      "the value \"\" of %s at %s is empty; write 0 if there is none", heading,
                      label);
    else if (strcmp(text, UNSAVED_FORMULA) == 0)
        SERIES_REFUSE(forecast, series, cell.row,
                      "the formula of %s at %s has no saved value; open the workbook and save it",
                      heading, label);
    else if (!is_number && cell_is_number(cell.text))
        SERIES_REFUSE(
            forecast, series, cell.row,
            "the value \"%s\" of %s at %s has another decimal mark than the rest of the file", text,
            heading, label);
    else if (!is_number)
        SERIES_REFUSE(forecast, series, cell.row, "the value \"%s\" of %s at %s is not a number",
                      text, heading, label);
    else if (mw < POWER_MW.low)
        SERIES_REFUSE(forecast, series, cell.row, "the value \"%s\" of %s at %s is negative", text,
                      heading, label);
    else
        SERIES_REFUSE(forecast, series, cell.row,
                      "the value \"%s\" of %s at %s is too large; is the unit right?", text,
                      heading, label);
    return 0;
}

void forecast_read_values(Forecast *forecast)
{
    const Problems *problems = forecast->problems;
    EACH_SERIES (series, forecast)
        if (series->use == USE_TAKEN && problems->count == 0)
            series_place(forecast, series);
    if (problems->count == 0)
        settle_units(forecast);
    if (problems->count == 0)
        settle_decimal_mark(forecast);
    if (problems->count > 0)
        return;
    EACH_SERIES (series, forecast) {
        if (series->use != USE_TAKEN)
            continue;
        series->mw = ARENA_ARRAY(forecast->arena, double, forecast->wishes.period_count);
        for (int t = 0; t < forecast->wishes.period_count; t++)
            series->mw[t] = read_value(forecast, series, t);
    }
}
