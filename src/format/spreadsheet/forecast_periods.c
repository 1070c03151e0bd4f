/* Which label belongs to which period of the day. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "forecast.h"

enum { MISSING_NAMED_MAX = 3, SPAN_MINUTES_MAX = 60 };

typedef struct {
    Forecast *forecast;
    const Table *table;
    Timeline *timeline;
    Label *labels, *end;
    int count, minutes; /* of the day's periods */
    DateText day;
} Placing;

#define REFUSE(placing, row, ...)                                                                  \
    sheet_refuse((placing)->forecast->problems, (placing)->table->sheet, row, __VA_ARGS__)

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
bool labels_settle_dates(Problems *problems, const Sheet *sheet, Label *labels, int count)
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
        sheet_refuse(problems, sheet, doubtful->row,
                     "cannot tell whether the dates put the day or the month "
                     "first; write them as 2030-07-02");
        return false;
    }
    for (int i = 0; i < count && !month_first; i++)
        labels[i].moment.month_first = labels[i].moment.day_first;
    return true;
}

static const char *quoted(const Placing *placing, const Label *label)
{
    return forecast_quote(placing->forecast, label->text);
}

/* How far the market's clock is ahead of a label's. */
static int zone_shift(const Placing *placing, const Label *label)
{
    return label->moment.has_zone
               ? placing->forecast->wishes.zone_minutes - label->moment.zone_minutes
               : 0;
}

/* Minutes from the start of the day of delivery. */
static long offset_of(const Placing *placing, const Label *label)
{
    const Moment *moment = &label->moment;
    long days = moment->has_date
                    ? day_number(moment->month_first) - day_number(placing->forecast->wishes.date)
                    : 0;
    return days * MINUTES_A_DAY + moment->minute + zone_shift(placing, label);
}

static bool label_fits(const Placing *placing, const Label *label)
{
    const Moment *moment = &label->moment;
    if (moment->span_minutes > SPAN_MINUTES_MAX)
        REFUSE(placing, label->row, "\"%s\" spans more than a period", quoted(placing, label));
    else if (zone_shift(placing, label) != 0 && !moment->has_date)
        REFUSE(placing, label->row,
               "\"%s\" is in another time zone than the market's, so needs a date",
               quoted(placing, label));
    else if (moment->has_date != placing->labels->moment.has_date)
        REFUSE(placing, label->row,
               "\"%s\" must have a date if any other label has one, and none otherwise",
               quoted(placing, label));
    else if (label->is_number != placing->labels->is_number)
        REFUSE(placing, label->row, "\"%s\" mixes times with period numbers",
               quoted(placing, label));
    else if (moment->minute > MINUTES_A_DAY || offset_of(placing, label) % placing->minutes != 0)
        REFUSE(placing, label->row,
               "\"%s\" does not fit the market's day of %d periods of %d minutes",
               quoted(placing, label), placing->count, placing->minutes);
    else
        return true;
    return false;
}

/* Excel shows 24:00 as 0:00. Such a label gives itself away by its neighbours: it stands beside the
 * day's last time, and not beside its first. */
static void mend_midnights(const Placing *placing)
{
    long step = placing->minutes;
    for (Label *label = placing->labels; label < placing->end; label++) {
        long at = offset_of(placing, label);
        long before = label > placing->labels ? offset_of(placing, label - 1) - at : LONG_MIN;
        long after = label + 1 < placing->end ? offset_of(placing, label + 1) - at : LONG_MIN;
        bool beside_last = before == MINUTES_A_DAY - step || after == MINUTES_A_DAY - step;
        if (label->moment.minute == 0 && !label->is_number && beside_last && before != step &&
            after != step)
            label->moment.minute = MINUTES_A_DAY;
    }
}

/* A file labelled by start begins at midnight, and one labelled by end finishes at it. */
static Edge edge_by_midnight(long first_minute, long last_minute)
{
    bool by_start = first_minute % MINUTES_A_DAY == 0;
    if (by_start == (last_minute % MINUTES_A_DAY == 0))
        return EDGE_UNKNOWN;
    return by_start ? EDGE_START : EDGE_END;
}

/* By the best evidence that there is. */
static Edge find_edge(const Placing *placing, const Label *first, const Label *last)
{
    const char *named = placing->forecast->wishes.naming.labels;
    const Edge evidence[] = {
        first->moment.span_minutes > 0 ? EDGE_END : EDGE_UNKNOWN,
        named == NULL || first->is_number ? EDGE_UNKNOWN
        : strcmp(named, "end") == 0       ? EDGE_END
                                          : EDGE_START,
        placing->timeline->stated_edge,
        edge_by_midnight(offset_of(placing, first), offset_of(placing, last)),
        edge_by_midnight(first->moment.minute, last->moment.minute),
        placing->timeline->implied_edge,
    };
    for (int e = 0; e < COUNT_OF(evidence); e++)
        if (evidence[e] != EDGE_UNKNOWN)
            return evidence[e];
    if (first->is_number)
        REFUSE(placing, last->row,
               "periods are numbered from %s to %s, but the market's day has %d",
               quoted(placing, first), quoted(placing, last), placing->count);
    else
        REFUSE(placing, last->row,
               "the labels run from \"%s\" to \"%s\", so may mark either the start or the end of a "
               "period; give labels as start or end",
               quoted(placing, first), quoted(placing, last));
    return EDGE_UNKNOWN;
}

static void refuse_missing(const Placing *placing, int placed, int lag)
{
    const Row *row = NULL;
    for (int t = 0, named = 0; t < placing->count && named < MISSING_NAMED_MAX; t++) {
        const Label *label = placing->timeline->periods[t];
        int minute = t * placing->minutes + lag;
        row = label != NULL ? label->row : row;
        named += label == NULL;
        if (label == NULL && placing->labels->is_number)
            REFUSE(placing, row, "the period number %d is missing", minute / placing->minutes);
        else if (label == NULL && (row == NULL || placing->table->by_rows))
            REFUSE(placing, row, "the period %02d:%02d is missing", minute / 60, minute % 60);
        else if (label == NULL)
            REFUSE(placing, row, "the period %02d:%02d is missing after this row", minute / 60,
                   minute % 60);
    }
    if (placing->count - placed > MISSING_NAMED_MAX)
        REFUSE(placing, NULL, "the file has %d periods of %s, but the market's day has %d", placed,
               placing->day.text, placing->count);
}

/* `lag` is how far a label is from its period's start. */
static void place(const Placing *placing, int lag)
{
    int placed = 0;
    bool has_other_days = false;
    for (const Label *label = placing->labels; label < placing->end; label++) {
        long start = offset_of(placing, label) - lag;
        has_other_days |= start < 0 || start >= MINUTES_A_DAY;
        if (start < 0 || start >= MINUTES_A_DAY)
            continue;
        const Label **slot = &placing->timeline->periods[start / placing->minutes];
        if (*slot != NULL) {
            REFUSE(placing, label->row, "\"%s\" repeats the period of row %d",
                   quoted(placing, label), (*slot)->row->number);
            return;
        }
        placed++;
        *slot = label;
    }
    if (placed == 0 && placing->labels->moment.has_date)
        REFUSE(placing, placing->labels->row, "the file has nothing for %s; it starts with %s",
               placing->day.text, date_format(placing->labels->moment.month_first).text);
    else if (placed < placing->count)
        refuse_missing(placing, placed, lag);
    else if (has_other_days)
        forecast_note(placing->forecast, "the file has other days too; only %s was taken",
                      placing->day.text);
}

static void place_by_label(const Placing *placing)
{
    for (Label *label = placing->labels; label < placing->end; label++) {
        label->moment.minute += label->is_number ? label->number * placing->minutes : 0;
        if (!label_fits(placing, label))
            return;
    }
    mend_midnights(placing);
    const Label *first = placing->labels;
    const Label *last = placing->labels;
    for (const Label *label = first; label < placing->end; label++) {
        first = offset_of(placing, label) < offset_of(placing, first) ? label : first;
        last = offset_of(placing, label) > offset_of(placing, last) ? label : last;
    }
    Edge edge = find_edge(placing, first, last);
    if (edge == EDGE_UNKNOWN)
        return;
    if (zone_shift(placing, first) != 0)
        forecast_note(placing->forecast, "the times were moved by %g hours, into the market's zone",
                      zone_shift(placing, first) / 60.0);
    place(placing, edge == EDGE_END ? placing->minutes : 0);
    placing->timeline->labelled_by = first->is_number   ? "number"
                                     : edge == EDGE_END ? "end"
                                                        : "start";
    if (zone_shift(placing, first) != 0 && placing->forecast->problems->count > 0)
        REFUSE(placing, first->row, "\"%s\" is in another time zone, %g hours from the market's",
               quoted(placing, first), zone_shift(placing, first) / 60.0);
}

static void place_in_order(const Placing *placing)
{
    int count = 0;
    for (const Label *label = placing->labels; label < placing->end; label++)
        if (offset_of(placing, label) == 0 && count++ < placing->count)
            placing->timeline->periods[count - 1] = label;
    placing->timeline->labelled_by = "order";
    if (count != placing->count)
        REFUSE(placing, placing->table->header,
               "no column gives the time, and there are %d rows for %s where the market's day has "
               "%d periods",
               count, placing->day.text, placing->count);
}

/* By the labels of the busiest date, which is the only one of an undated file. */
static int own_period_count(const Timeline *timeline)
{
    const Label *labels = timeline->labels;
    size_t run = 0;
    size_t longest = 0;
    for (int i = 0; i < timeline->label_count; i++) {
        bool same_day = i > 0 && date_compare(labels[i].moment.month_first,
                                              labels[i - 1].moment.month_first) == 0;
        run = same_day ? run + 1 : 1;
        longest = run > longest ? run : longest;
    }
    /* Another zone's midnight cuts the day in two, so there the step between labels tells. */
    int step =
        timeline->label_count > 1 && labels->moment.has_zone
            ? (labels[1].moment.minute - labels[0].moment.minute + MINUTES_A_DAY) % MINUTES_A_DAY
            : 0;
    longest = step > 0 && step <= SPAN_MINUTES_MAX ? (size_t)(MINUTES_A_DAY / step) : longest;
    return forecast_nearest_period_count(longest);
}

void series_place(Forecast *forecast, const Series *series)
{
    Timeline *timeline = series->timeline;
    ForecastWishes *wishes = &forecast->wishes;
    if (timeline->labelled_by != NULL ||
        !labels_settle_dates(forecast->problems, series->table->sheet, timeline->labels,
                             timeline->label_count))
        return;
    if (wishes->period_count == 0)
        wishes->period_count = own_period_count(timeline);
    Placing placing = {forecast,
                       series->table,
                       timeline,
                       timeline->labels,
                       timeline->labels + timeline->label_count,
                       wishes->period_count,
                       MINUTES_A_DAY / wishes->period_count,
                       date_format(wishes->date)};
    (timeline->by_order || timeline->label_count == 0 ? place_in_order : place_by_label)(&placing);
}
