/* Which series count, as far as their headings tell. One counts only if every word of its heading
 * is known; one that may count but is not sure to has the file refused. */
#include <string.h>

#include "forecast.h"
#include "format/input_limits.h"
#include "format/text_buffer.h"

enum { HEADINGS_LISTED_MAX = 8 };

static bool is_open(const Series *series)
{
    return series->timeline != NULL && series->use <= USE_UNSURE;
}

static Senses senses_of_table(const Forecast *forecast, const Table *table)
{
    Senses senses = 0;
    EACH_SERIES (series, forecast)
        senses |= series->table == table && series->timeline != NULL ? series->words.senses : 0;
    return senses;
}

/* Where some headings say "forecast", a title's "forecast" is not meant for the others. */
static Senses inherited_horizon(const Table *table, Senses headed)
{
    Senses source =
        table->name_senses & SENSES_OF_A_HORIZON ? table->name_senses : table->title_senses;
    Senses horizon = source & SENSES_OF_A_HORIZON;
    if (horizon & SENSE(NOT_FORECAST))
        return horizon == SENSE(NOT_FORECAST) ? horizon : 0;
    return headed & SENSES_OF_A_HORIZON & ~SENSE(NOT_FORECAST) ? 0 : horizon;
}

/* What a sheet's name or its title adds to a heading that leaves it open. `headed` is what all the
 * table's headings say: a title's "load" belongs to no other column if one says so itself. */
static Senses inherited(const Table *table, Senses own, Senses headed)
{
    Senses name = table->name_senses;
    Senses context = name & SENSES_OF_A_SUBJECT ? name : table->title_senses | name;
    Senses added = own & SENSES_OF_A_HORIZON ? 0 : inherited_horizon(table, headed);
    /* On a sheet named "prices" or "weather", not even "wind" is power. */
    if (!(name & (SENSES_OF_A_SUBJECT | SENSE(UNKNOWN))))
        added |= name & SENSES_OF_NO_USE;
    if (!(own & (SENSES_OF_A_SUBJECT | SENSE(UNKNOWN))) &&
        !(headed & context & SENSES_OF_A_SUBJECT))
        added |= context & (SENSES_OF_A_SUBJECT | SENSES_OF_NO_USE | SENSE(OUTPUT));
    return added;
}

static bool is_doubtful(Senses senses, Subject subject)
{
    if (subject == SUBJECT_NONE ||
        (senses & (SENSE(UNKNOWN) | SENSE(DIRECTION) | SENSE(YEAR) | SENSE(MONTH))))
        return true;
    if (subject == SUBJECT_LOAD)
        return (senses & (SENSE(OUTPUT) | SENSE(SITE) | SENSE(SORT) | SENSE(OTHER))) != 0;
    return subject != SUBJECT_RESERVE && (senses & SENSE(LOAD));
}

static Use use_by_heading(Senses senses, Subject subject)
{
    const Senses of_a_requirement = SENSE(RESERVE) | SENSE(LOAD) | SENSE(POWER) | SENSE(NEUTRAL) |
                                    SENSE(TOTAL) | SENSES_OF_A_HORIZON;
    if (subject == SUBJECT_NAMED_RENEWABLE)
        return USE_TAKEN;
    if (senses & (SENSE(NOT_POWER) | SENSE(EXTREME)))
        return PASSED_NOT_POWER;
    if (senses & SENSE(NOT_FORECAST))
        return PASSED_NOT_FORECAST;
    /* Reserve is a rule of the market, which no disclosed margin must turn on. */
    if ((senses & SENSE(OTHER_SERIES)) || (subject <= SUBJECT_LOAD && (senses & SENSE(SHARE))) ||
        (subject == SUBJECT_RESERVE && (senses & ~of_a_requirement)))
        return PASSED_OTHER_SERIES;
    return is_doubtful(senses, subject) ? USE_UNSURE : USE_TAKEN;
}

static void judge_table(Forecast *forecast, const Table *table)
{
    Senses headed = senses_of_table(forecast, table);
    EACH_SERIES (series, forecast) {
        if (series->table != table || series->timeline == NULL)
            continue;
        Senses *senses = &series->words.senses;
        *senses |= inherited(table, *senses, headed);
        *senses |= heading_senses(series->unit_text) & (SENSE(NOT_POWER) | SENSE(WEATHER));
        series->subject = heading_subject(*senses);
        series->use = use_by_heading(*senses, series->subject);
        series->unit = heading_unit(series->heading);
        series->unit = series->unit != NULL ? series->unit : heading_unit(series->unit_text);
        if (table->other_day != NULL && is_open(series))
            series->use = PASSED_OTHER_DAY;
    }
}

/* A meter's export may call its one series only "active power". */
static void take_lone_series_as_load(Forecast *forecast)
{
    const Senses of_plain_power = SENSE(POWER) | SENSE(NEUTRAL) | SENSE(TOTAL) | SENSE(AVERAGE) |
                                  SENSE(FORECAST) | SENSE(DAY_AHEAD);
    Series *lone = NULL;
    int count = 0;
    EACH_SERIES (series, forecast) {
        bool rivals =
            is_open(series) || (series->timeline != NULL && series->subject != SUBJECT_NONE);
        lone = rivals ? series : lone;
        count += rivals;
    }
    if (count == 1 && is_open(lone) && (lone->words.senses & ~of_plain_power) == 0 &&
        ((lone->words.senses & SENSE(POWER)) || lone->unit != NULL)) {
        lone->subject = SUBJECT_LOAD;
        lone->use = USE_TAKEN;
    }
}

/* Such as a total of all generation, or a sheet of workings beside the forecast's. */
static void pass_over_strangers(Forecast *forecast, const Table *table)
{
    bool has_subject = false;
    bool others_have_load = false;
    EACH_SERIES (series, forecast) {
        has_subject |= series->table == table && series->subject != SUBJECT_NONE;
        others_have_load |= series->use == USE_TAKEN && series->subject == SUBJECT_LOAD;
    }
    EACH_SERIES (series, forecast) {
        Senses senses = series->words.senses;
        bool is_summary = (senses & (SENSE(TOTAL) | SENSE(AVERAGE) | SENSE(PLAN) | SENSE(OTHER))) &&
                          !(senses & SENSE(UNKNOWN));
        if (series->table == table && is_open(series) && series->subject == SUBJECT_NONE &&
            others_have_load && (is_summary || !has_subject))
            series->use = PASSED_OTHER_SERIES;
    }
}

int series_rank(const Series *series)
{
    Senses senses = series->words.senses;
    if (series->unit == &UNCLEAR_UNIT)
        return -1;
    if ((senses & SENSE(PLAN)) && !(senses & SENSE(FORECAST)))
        return 0;
    return 1 + ((senses & SENSE(FORECAST)) != 0) + 2 * ((senses & SENSE(DAY_AHEAD)) != 0);
}

/* A sure series settles a doubtful one of its kind, and there is only one load; but which of two
 * renewables holds the other is for their numbers to tell. */
static bool supersedes(const Series *a, const Series *b)
{
    if (a == b || a->use != USE_TAKEN || a->subject != b->subject || b->is_named ||
        a->subject == SUBJECT_NAMED_RENEWABLE)
        return false;
    bool is_whole = *a->words.part == '\0';
    if (b->use == USE_UNSURE || (a->subject == SUBJECT_LOAD && *b->words.part != '\0'))
        if (is_whole && series_rank(a) >= series_rank(b))
            return true;
    return strcmp(a->words.part, b->words.part) == 0 && series_rank(a) > series_rank(b);
}

static void pass_over_superseded(Forecast *forecast)
{
    EACH_SERIES (series, forecast) {
        for (const Series *other = forecast->first; other != NULL && is_open(series);
             other = other->next)
            if (supersedes(other, series))
                series->use = PASSED_SUPERSEDED;
    }
}

static const Series *first_with(const Forecast *forecast, Subject subject, Use use)
{
    EACH_SERIES (series, forecast)
        if (series->subject == subject && series->use == use && series->timeline != NULL)
            return series;
    return NULL;
}

static void refuse_doubt(Forecast *forecast, const Series *series)
{
    const char *heading = forecast_quote(forecast, series->heading);
    if (*heading == '\0' && series->column != NONE)
        SERIES_REFUSE(forecast, series, series->row, "column %d has numbers but no heading",
                      series->column + 1);
    else if (series->subject != SUBJECT_NONE && series->unit == &UNCLEAR_UNIT)
        SERIES_REFUSE(forecast, series, series->row,
                      "the unit of \"%s\" must be one of power: MW, kW, GW or 万千瓦", heading);
    else
        SERIES_REFUSE(
            forecast, series, series->row,
            "cannot tell what the numbers of \"%s\" are; name the columns to take as load "
            "and as renewables",
            heading);
}

static void refuse_loadless(Forecast *forecast)
{
    const Series *actual = first_with(forecast, SUBJECT_LOAD, PASSED_NOT_FORECAST);
    if (actual != NULL) {
        SERIES_REFUSE(forecast, actual, actual->row,
                      "\"%s\" is not a day-ahead forecast, and no other series is the load; to use "
                      "it all the same, name it as load",
                      forecast_quote(forecast, actual->heading));
        return;
    }
    TextBuffer listed = {.arena = forecast->arena};
    text_buffer_add(&listed, "");
    int count = 0;
    EACH_SERIES (series, forecast)
        if (series->timeline != NULL && count++ < HEADINGS_LISTED_MAX)
            text_buffer_add(&listed,
                            arena_printf(forecast->arena, "%s\"%s\"", count > 1 ? ", " : "",
                                         forecast_quote(forecast, series->heading)));
    if (count == 0)
        problems_add(forecast->problems, "", "the table has no series of numbers");
    else
        problems_add(forecast->problems, "",
                     "found no forecast of the load among %s; name the column to take as load",
                     listed.bytes);
}

/* Another day's sheet may be passed over only for one of the right day. */
static void refuse_other_day(Forecast *forecast)
{
    EACH_SERIES (series, forecast) {
        if (series->use != PASSED_OTHER_DAY || series->subject == SUBJECT_NONE ||
            first_with(forecast, series->subject, USE_TAKEN) != NULL)
            continue;
        SERIES_REFUSE(forecast, series, series->row,
                      "the file has nothing for %s; it starts with %s",
                      date_format(forecast->wishes.date).text, series->table->other_day);
        return;
    }
}

static void report_faults(Forecast *forecast, const Table *table)
{
    bool matters = forecast->table_count == 1;
    EACH_SERIES (series, forecast)
        matters |= series->table == table && is_open(series);
    for (const Problem *fault = table->faults.first; fault != NULL && matters; fault = fault->next)
        problems_add(forecast->problems, "", "%s", fault->cause);
}

static void refuse_unsettled(Forecast *forecast)
{
    for (int t = 0; t < forecast->table_count; t++)
        report_faults(forecast, &forecast->tables[t]);
    if (forecast->problems->count > 0)
        return;
    refuse_other_day(forecast);
    int taken = 0;
    EACH_SERIES (series, forecast) {
        if (series->use == USE_UNSURE)
            refuse_doubt(forecast, series);
        else if (series->use == USE_TAKEN && ++taken == AREA_RENEWABLES_MAX + 1)
            SERIES_REFUSE(forecast, series, series->row,
                          "there are more than the limit of %d series", AREA_RENEWABLES_MAX);
    }
    if (forecast->problems->count == 0 && first_with(forecast, SUBJECT_LOAD, USE_TAKEN) == NULL)
        refuse_loadless(forecast);
}

void forecast_choose(Forecast *forecast)
{
    EACH_SERIES (series, forecast)
        series->words = heading_read(series->heading);
    for (int t = 0; t < forecast->table_count; t++)
        judge_table(forecast, &forecast->tables[t]);
    take_lone_series_as_load(forecast);
    forecast_apply_naming(forecast);
    for (int t = 0; t < forecast->table_count; t++)
        pass_over_strangers(forecast, &forecast->tables[t]);
    pass_over_superseded(forecast);
    if (forecast->problems->count == 0)
        refuse_unsettled(forecast);
}
