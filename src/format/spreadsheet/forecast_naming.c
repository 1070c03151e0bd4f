/* The trader's own word on which series are which, which overrules their headings. */
#include <string.h>

#include "forecast.h"

/* A heading may hold line breaks, and full-width signs that a keyboard gives as plain ones. */
bool is_typed_as(Arena *arena, const char *text, const char *typed)
{
    static const char spaces[] = " \n";
    text = cell_folded(arena, text);
    typed = cell_folded(arena, typed);
    while (strncasecmp(text += strspn(text, spaces), typed += strspn(typed, spaces), 1) == 0) {
        if (*text++ == '\0')
            return true;
        typed++;
    }
    return false;
}

/* Headings go before references, so that "A" is the column of that name if there is one. */
static int count_named(const Forecast *forecast, const char *typed, Series **found)
{
    Arena *scratch = arena_new();
    int count = 0;
    for (int by_reference = 0; by_reference <= 1 && count == 0; by_reference++) {
        EACH_SERIES (series, forecast) {
            if (series->timeline != NULL && (by_reference || series->use != PASSED_OTHER_DAY) &&
                is_typed_as(scratch, by_reference ? series->reference : series->heading, typed)) {
                *found = count++ == 0 ? series : *found;
            }
        }
    }
    arena_free(scratch);
    return count;
}

static void name_one(Forecast *forecast, const char *typed, Subject subject)
{
    Series *series = NULL;
    int count = count_named(forecast, typed, &series);
    const char *quoted = forecast_quote(forecast, typed);
    if (series == NULL) {
        problems_add(forecast->problems, "", "no series has the heading or reference \"%s\"",
                     quoted);
    } else if (count > 1) {
        problems_add(forecast->problems, "",
                     "%d series are headed \"%s\"; name one by its reference, such as %s", count,
                     quoted, forecast_quote(forecast, series->reference));
    } else if (series->is_named) {
        problems_add(forecast->problems, "", "\"%s\" is named twice", quoted);
    } else {
        series->is_named = true;
        series->subject = subject;
        series->use = series->table->has_dated_rows && series->table->other_day != NULL
                          ? PASSED_OTHER_DAY
                          : USE_TAKEN;
    }
}

static void name_all(Forecast *forecast, const char *list, Subject subject)
{
    if (list == NULL || (subject != SUBJECT_LOAD && strcasecmp(list, "none") == 0))
        return;
    if (subject != SUBJECT_NAMED_RENEWABLE || count_named(forecast, list, &(Series *){NULL}) > 0) {
        name_one(forecast, list, subject);
        return;
    }
    for (const char **typed = names_listed(forecast->arena, list);
         *typed != NULL && forecast->problems->count == 0; typed++)
        name_one(forecast, *typed, subject);
}

/* Having named the load, the trader has seen the columns: those with no known word are not meant.
 */
static bool is_ruled_out(const ForecastNaming *naming, Subject subject)
{
    switch (subject) {
    case SUBJECT_NONE:
        return naming->load != NULL || naming->renewables != NULL;
    case SUBJECT_LOAD:
        return naming->load != NULL;
    case SUBJECT_RESERVE:
        return naming->reserve != NULL;
    default:
        return naming->renewables != NULL;
    }
}

void forecast_apply_naming(Forecast *forecast)
{
    const ForecastNaming *naming = &forecast->wishes.naming;
    name_all(forecast, naming->load, SUBJECT_LOAD);
    name_all(forecast, naming->reserve, SUBJECT_RESERVE);
    name_all(forecast, naming->renewables, SUBJECT_NAMED_RENEWABLE);
    if (naming->time != NULL && !forecast->has_named_time)
        problems_add(forecast->problems, "", "no column has the heading or reference \"%s\"",
                     forecast_quote(forecast, naming->time));
    EACH_SERIES (series, forecast)
        if (!series->is_named && (series->use <= USE_UNSURE || series->use == PASSED_OTHER_DAY) &&
            is_ruled_out(naming, series->subject))
            series->use = PASSED_NOT_NAMED;
}
