/* Which label belongs to which period of the day. */
#include <limits.h>
#include <stdlib.h>

#include "forecast_table.h"
#include "format/forecast_csv.h"

enum { MISSING_NAMED_MAX = 6 };

static int period_minutes(const ForecastTable *table)
{
    return MINUTES_A_DAY / table->period_count;
}

int forecast_nearest_period_count(size_t value_count)
{
    if (value_count <= 36)
        return 24;
    return value_count <= 72 ? 48 : 96;
}

bool label_read(const char *text, Label *label)
{
    if (cell_moment(text, &label->moment))
        return true;
    label->moment = (Moment){0};
    label->is_number = cell_period_number(text, &label->number);
    return label->is_number;
}

/* Days since a fixed day long ago, by a year that starts in March and so ends with any leap day. */
static long day_number(Date date)
{
    long year = date.year - (date.month <= 2);
    long month = (date.month + 9) % 12;
    return 365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + date.day;
}

static bool are_neighbours(Date a, Date b)
{
    return labs(day_number(a) - day_number(b)) == 1;
}

/* A reading fails if some date is no real day by it, or if only the other makes days follow on. */
bool table_settle_dates(ForecastTable *table, Label *labels, int count)
{
    bool month_first = true;
    bool day_first = true;
    const Label *doubtful = NULL;
    for (const Label *label = labels; label < labels + count; label++) {
        const Moment *moment = &label->moment;
        month_first &= !moment->has_date || moment->month_first.year != 0;
        day_first &= !moment->has_date || moment->day_first.year != 0;
        const Moment *before = label > labels ? &label[-1].moment : moment;
        bool months_follow = are_neighbours(before->month_first, moment->month_first);
        bool days_follow = are_neighbours(before->day_first, moment->day_first);
        month_first &= months_follow || !days_follow;
        day_first &= days_follow || !months_follow;
        if (doubtful == NULL && date_compare(moment->month_first, moment->day_first) != 0)
            doubtful = label;
    }
    if (doubtful != NULL && month_first == day_first) {
        table_refuse(table, doubtful->row,
                     "cannot tell whether the dates put the day or the month "
                     "first; write them as 2030-07-02");
        return false;
    }
    for (int i = 0; i < count && !month_first; i++)
        labels[i].moment.month_first = labels[i].moment.day_first;
    return true;
}

void table_refuse_other_days(ForecastTable *table, const Label *labels, int count)
{
    const Label *first = labels;
    while (first + 1 < labels + count && !first->moment.has_date)
        first++;
    table_refuse(table, first->row, "the file has nothing for %s; it starts with %s",
                 date_format(table->date).text, date_format(first->moment.month_first).text);
}

/* Minutes from the start of the day of delivery. */
static long offset_of(const ForecastTable *table, const Label *label)
{
    const Moment *moment = &label->moment;
    long days = moment->has_date ? day_number(moment->month_first) - day_number(table->date) : 0;
    return days * MINUTES_A_DAY + moment->minute;
}

/* Why a label cannot be placed, or NULL. */
static const char *label_fault(const ForecastTable *table, const Label *label)
{
    if (label->moment.has_zone)
        return "has a time zone, or spans more than a period; give the market's local time alone";
    if (label->moment.has_date != table->labels[0].moment.has_date)
        return "must have a date if any other label has one, and none otherwise";
    if (label->is_number != table->labels[0].is_number)
        return "mixes times with period numbers";
    if (label->moment.minute > MINUTES_A_DAY || label->moment.minute % period_minutes(table) != 0)
        return arena_printf(table->arena,
                            "does not fit the market's day of %d periods of %d minutes",
                            table->period_count, period_minutes(table));
    return NULL;
}

static bool labels_fit(ForecastTable *table)
{
    for (const Label *label = table->labels; label < table->labels + table->label_count; label++) {
        const char *fault = label_fault(table, label);
        if (fault != NULL) {
            table_refuse(table, label->row, "\"%s\" %s", table_quote(table, label->text), fault);
            return false;
        }
    }
    return true;
}

/* Excel shows 24:00 as 0:00. Such a label gives itself away by its neighbours: it stands beside the
 * day's last time, and not beside its first. */
static void mend_midnights(ForecastTable *table)
{
    Label *labels = table->labels;
    long step = period_minutes(table);
    for (int i = 0; i < table->label_count; i++) {
        long at = offset_of(table, &labels[i]);
        long before = i > 0 ? offset_of(table, &labels[i - 1]) - at : LONG_MIN;
        long after = i + 1 < table->label_count ? offset_of(table, &labels[i + 1]) - at : LONG_MIN;
        bool beside_last = before == MINUTES_A_DAY - step || after == MINUTES_A_DAY - step;
        if (labels[i].moment.minute == 0 && !labels[i].is_number && beside_last && before != step &&
            after != step)
            labels[i].moment.minute = MINUTES_A_DAY;
    }
}

/* A file labelled by start begins at midnight, and one labelled by end finishes at it. Returns how
 * far a label is from its period's start, or NONE. */
static int find_label_lag(ForecastTable *table, const Label *first, const Label *last)
{
    bool by_start = first->moment.minute == 0;
    bool by_end = last->moment.minute % MINUTES_A_DAY == 0;
    if (by_start != by_end) {
        table->labelled_by = by_end ? "end" : "start";
        return by_end ? period_minutes(table) : 0;
    }
    if (first->is_number)
        table_refuse(
            table, last->row, "periods are numbered from %s to %s, but the market's day has %d",
            table_quote(table, first->text), table_quote(table, last->text), table->period_count);
    else
        table_refuse(table, last->row,
                     "the labels run from \"%s\" to \"%s\", so may mark either the "
                     "start or the end of a period; a day needs 00:00 or 24:00, and not both",
                     table_quote(table, first->text), table_quote(table, last->text));
    return NONE;
}

static const char *period_name(const ForecastTable *table, int period, int lag)
{
    int minute = period * period_minutes(table) + lag;
    return table->labels[0].is_number
               ? arena_printf(table->arena, "number %d", minute / period_minutes(table))
               : arena_printf(table->arena, "%02d:%02d", minute / 60, minute % 60);
}

static void refuse_missing(ForecastTable *table, int placed, int lag)
{
    int missing = table->period_count - placed;
    const Row *row = NULL;
    for (int t = 0, named = 0; t < table->period_count && named < MISSING_NAMED_MAX; t++) {
        if (table->periods[t] != NULL) {
            row = table->periods[t]->row;
            continue;
        }
        table_refuse(table, row, "the period %s is missing%s", period_name(table, t, lag),
                     row != NULL && row != table->header ? " after this row" : "");
        named++;
    }
    if (missing > MISSING_NAMED_MAX)
        table_refuse(table, NULL, "the file has %d periods of %s, but the market's day has %d",
                     placed, date_format(table->date).text, table->period_count);
}

static void place(ForecastTable *table, int lag)
{
    int placed = 0;
    bool has_other_days = false;
    for (const Label *label = table->labels; label < table->labels + table->label_count; label++) {
        long start = offset_of(table, label) - lag;
        has_other_days |= start < 0 || start >= MINUTES_A_DAY;
        if (start < 0 || start >= MINUTES_A_DAY)
            continue;
        const Label **slot = &table->periods[start / period_minutes(table)];
        if (*slot != NULL)
            table_refuse(table, label->row, "\"%s\" repeats the period of row %d",
                         table_quote(table, label->text), (*slot)->row->number);
        placed += *slot == NULL;
        *slot = *slot == NULL ? label : *slot;
    }
    if (placed == 0)
        table_refuse_other_days(table, table->labels, table->label_count);
    else if (placed < table->period_count)
        refuse_missing(table, placed, lag);
    else if (has_other_days)
        table_note(table, "the file has other days too; only %s was taken",
                   date_format(table->date).text);
}

static void place_in_order(ForecastTable *table)
{
    int count = 0;
    for (const Label *label = table->labels; label < table->labels + table->label_count; label++)
        if (offset_of(table, label) == 0 && count++ < table->period_count)
            table->periods[count - 1] = label;
    if (count != table->period_count)
        table_refuse(table, table->header,
                     "no column gives the time, and there are %d rows for %s where "
                     "the market's day has %d periods",
                     count, date_format(table->date).text, table->period_count);
}

/* By the labels of the busiest date, which is the only one of an undated file. */
static int own_period_count(const ForecastTable *table)
{
    const Label *labels = table->labels;
    size_t run = 0;
    size_t longest = 0;
    for (int i = 0; i < table->label_count; i++) {
        bool same_day = i > 0 && date_compare(labels[i].moment.month_first,
                                              labels[i - 1].moment.month_first) == 0;
        run = same_day ? run + 1 : 1;
        longest = run > longest ? run : longest;
    }
    return forecast_nearest_period_count(longest);
}

void table_place_periods(ForecastTable *table)
{
    if (!table_settle_dates(table, table->labels, table->label_count))
        return;
    if (table->period_count == 0)
        table->period_count = own_period_count(table);
    for (Label *label = table->labels; label < table->labels + table->label_count; label++)
        label->moment.minute += label->is_number ? label->number * period_minutes(table) : 0;
    if (table->labelled_by != NULL || table->label_count == 0) {
        place_in_order(table);
        return;
    }
    if (!labels_fit(table))
        return;
    mend_midnights(table);
    const Label *first = table->labels;
    const Label *last = table->labels;
    for (const Label *label = first; label < table->labels + table->label_count; label++) {
        first = offset_of(table, label) < offset_of(table, first) ? label : first;
        last = offset_of(table, label) > offset_of(table, last) ? label : last;
    }
    int lag = find_label_lag(table, first, last);
    if (lag != NONE)
        place(table, lag);
    if (first->is_number)
        table->labelled_by = "number";
}
