/* The columns that say when each row is. An export may have several: the time in UTC beside the
 * local one, a period's start beside its end, the time of issue, or a date in three parts. */
#include <string.h>

#include "base/text.h"
#include "cell_number.h"
#include "forecast.h"

enum { SAMPLE_ROWS = 8 };

typedef enum { HOLDS_OTHER, HOLDS_DATES, HOLDS_TIMES, HOLDS_DATED_TIMES } Content;

typedef struct {
    int column;
    Senses senses;
    Content content;
    bool varies, is_zoned;
} Candidate;

/* A number such as 1500 or 46205 is a time or date only under a heading that says so. */
static bool read_moment(const char *text, Senses senses, Moment *moment)
{
    if (!cell_is_number(text))
        return cell_moment(text, moment);
    if (senses & (SENSES_OF_A_SUBJECT | SENSE(POWER) | SENSE(INDEX)))
        return false;
    if (!(senses & (SENSE(TIME) | SENSE(DATE) | SENSE(DAY))))
        return cell_moment(text, moment) && moment->has_date;
    return !cell_period_number(text, &(int){0}) && cell_moment_or_serial(text, moment);
}

static Candidate survey(const Table *table, const Header *header, int column)
{
    const char *heading = header->headings[column];
    Candidate found = {column, heading_senses(heading), HOLDS_OTHER, false,
                       heading_zone(heading, &(int){0})};
    const char *first = NULL;
    for (const Row *row = header->bottom + 1;
         row < rows_end(table->sheet) && row - header->bottom <= PERIODS_MAX; row++) {
        const char *text = row_cell(row, column);
        Moment moment;
        if (first == NULL && row - header->bottom > SAMPLE_ROWS)
            break;
        if (!read_moment(text, found.senses, &moment))
            continue;
        Content content = moment.minute == 0 ? (moment.has_date ? HOLDS_DATES : HOLDS_OTHER)
                          : moment.has_date  ? HOLDS_DATED_TIMES
                                             : HOLDS_TIMES;
        found.content = content > found.content ? content : found.content;
        found.varies |= first != NULL && strcmp(first, text) != 0;
        found.is_zoned |= moment.has_zone;
        first = first != NULL ? first : text;
    }
    /* One time in every row is the midnight of a date, or the time of issue. */
    if (found.content >= HOLDS_TIMES && !found.varies)
        found.senses |= SENSE(ISSUED);
    return found;
}

static int merit_of_time(const Candidate *time)
{
    return 2 * !time->is_zoned + (time->content == HOLDS_DATED_TIMES);
}

static bool starts_with_period(const Table *table, int column)
{
    for (const Row *row = table->header + 1;
         row < rows_end(table->sheet) && row - table->header <= SAMPLE_ROWS; row++)
        if (cell_period_number(row_cell(row, column), &(int){0}))
            return true;
    return false;
}

/* Where a column with this heading belongs if it holds plain numbers, or NULL. */
static int *place_by_heading(LabelColumns *columns, Senses senses)
{
    if (senses & (SENSES_OF_A_SUBJECT | SENSES_OF_NO_USE | SENSE(POWER) | SENSE(OUTPUT)))
        return NULL;
    if (senses & (SENSE(TIME) | SENSE(INDEX)))
        return &columns->number;
    if (senses & SENSE(DATE))
        return &columns->date;
    switch (senses & ~SENSE(NEUTRAL)) {
    case SENSE(YEAR):
        return &columns->year;
    case SENSE(MONTH):
        return &columns->month;
    case SENSE(DAY):
        return &columns->day;
    case SENSE(MINUTE):
    case SENSE(EXTREME): /* "min" */
        return &columns->minute;
    default:
        return NULL;
    }
}

typedef struct {
    Forecast *forecast;
    Table *table;
    const Header *header;
    LabelColumns columns;
    Candidate time;
    int second_date, zoned_date, twin_time; /* columns, or NONE */
    int number_merit;
} Search;

static void offer_time(Search *search, const Candidate *time)
{
    bool is_better =
        search->time.column == NONE || merit_of_time(time) > merit_of_time(&search->time);
    const Candidate *loser = is_better ? &search->time : time;
    if (loser->is_zoned)
        search->twin_time = loser->column;
    if (is_better)
        search->time = *time;
}

/* A running number may go on through many days, so it serves only if nothing else does. */
static bool offer_number(Search *search, const Candidate *found)
{
    int merit = 2 * ((found->senses & SENSE(TIME)) != 0) + !found->is_zoned;
    if (!starts_with_period(search->table, found->column))
        return false;
    if (search->columns.number == NONE || merit > search->number_merit) {
        search->columns.number = found->column;
        search->number_merit = merit;
    }
    return true;
}

static void offer_date(Search *search, const Candidate *found)
{
    int *place = found->is_zoned ? &search->zoned_date : &search->columns.date;
    *(*place == NONE ? place : &search->second_date) = found->column;
}

/* True if the column labels rows, whether or not it is needed. */
static bool offer(Search *search, const Candidate *found)
{
    LabelColumns *columns = &search->columns;
    bool is_unheaded = found->column == 0 && *search->header->headings[0] == '\0';
    int *place = is_unheaded ? &columns->number : place_by_heading(columns, found->senses);
    if (found->senses & SENSE(ISSUED))
        return found->content != HOLDS_OTHER || place != NULL;
    if (found->content >= HOLDS_TIMES)
        offer_time(search, found);
    else if (found->content == HOLDS_DATES || place == &columns->date)
        offer_date(search, found);
    else if (place == &columns->number)
        return offer_number(search, found);
    else if (place != NULL &&
             (found->senses != SENSE(EXTREME) || found->column == columns->number + 1))
        *place = found->column;
    else
        return false;
    return true;
}

static void take_named_time(Search *search, const char *typed)
{
    Arena *arena = search->forecast->arena;
    for (int c = 0; c < search->header->column_count; c++) {
        if (!is_typed_as(arena, search->header->headings[c], typed) &&
            !is_typed_as(arena, sheet_reference(arena, search->table->sheet, NULL, c), typed))
            continue;
        search->time = survey(search->table, search->header, c);
        if (starts_with_period(search->table, c) && search->time.content < HOLDS_TIMES) {
            search->columns.number = c;
            search->time.column = NONE;
        }
        search->forecast->has_named_time = true;
        return;
    }
}

/* Local times that begin at 08:00 are starts if they begin at midnight in UTC. */
static Edge edge_of_twin(const Table *table, int column)
{
    Moment first = {0};
    Moment last = {0};
    for (const Row *row = table->header + 1; row < rows_end(table->sheet) && column != NONE;
         row++) {
        Moment moment;
        if (cell_moment(row_cell(row, column), &moment)) {
            first = first.has_date || first.has_time ? first : moment;
            last = moment;
        }
    }
    bool by_start = first.minute == 0;
    if (by_start == (last.minute % MINUTES_A_DAY == 0))
        return EDGE_UNKNOWN;
    return by_start ? EDGE_START : EDGE_END;
}

static void finish(Search *search)
{
    LabelColumns *columns = &search->columns;
    columns->time = search->time.column;
    int column = columns->time != NONE ? columns->time : columns->number;
    const char *heading = column != NONE ? search->header->headings[column] : "";
    Senses edges = heading_senses(heading) & (SENSE(START) | SENSE(END));
    if (columns->time != NONE && (edges == SENSE(START) || edges == SENSE(END)))
        columns->stated_edge = edges == SENSE(START) ? EDGE_START : EDGE_END;
    columns->implied_edge = edge_of_twin(search->table, search->twin_time);
    columns->has_zone = heading_zone(heading, &columns->zone_minutes);
    bool is_dated = columns->time != NONE && search->time.content == HOLDS_DATED_TIMES;
    if (is_dated)
        return;
    if (search->second_date != NONE)
        TABLE_REFUSE(
            search->table, search->table->header,
            "\"%s\" is a second column of dates; keep only the day of delivery",
            forecast_quote(search->forecast, search->header->headings[search->second_date]));
    /* The date goes with the time, in whichever zone that is. */
    if (search->zoned_date != NONE && (columns->has_zone || columns->date == NONE)) {
        columns->date = search->zoned_date;
        columns->has_zone =
            heading_zone(search->header->headings[columns->date], &columns->zone_minutes);
    }
}

LabelColumns labels_find_columns(Forecast *forecast, Table *table, const Header *header, Use *uses)
{
    const LabelColumns none = {NONE, NONE, NONE, NONE, NONE, NONE, NONE, .has_zone = false};
    Search search = {forecast, table, header, none, {.column = NONE}, NONE, NONE, NONE, 0};
    for (int c = 0; c < header->column_count; c++) {
        Candidate found = survey(table, header, c);
        if (offer(&search, &found))
            uses[c] = USE_LABEL;
    }
    if (forecast->wishes.naming.time != NULL)
        take_named_time(&search, forecast->wishes.naming.time);
    finish(&search);
    if (search.columns.time != NONE || search.columns.number != NONE)
        uses[search.columns.time != NONE ? search.columns.time : search.columns.number] = USE_TIME;
    return search.columns;
}

bool labels_read_time(Arena *arena, const LabelColumns *columns, Label *label)
{
    int minute = 0;
    label->text = row_cell(label->row, columns->time != NONE ? columns->time : columns->number);
    bool is_read = columns->time != NONE && cell_is_number(label->text)
                       ? cell_moment_or_serial(label->text, &label->moment)
                       : label_read(label->text, label);
    if (is_read && label->is_number && columns->minute != NONE) {
        is_read = cell_period_number(row_cell(label->row, columns->minute), &minute);
        label->text = arena_printf(arena, "%02d:%02d", label->number, minute);
        label->is_number = false;
        is_read = is_read && cell_moment(label->text, &label->moment);
    }
    if (is_read && columns->has_zone && !label->moment.has_zone) {
        label->moment.has_zone = true;
        label->moment.zone_minutes = columns->zone_minutes;
    }
    return is_read;
}

/* A part that is blank, or has no column, is as it was in the row before or on the day of delivery.
 */
static const char *date_part(Arena *arena, const Row *row, int column, int otherwise)
{
    const char *text = row_cell(row, column);
    size_t digits = strspn(text, "0123456789");
    return *text == '\0' ? arena_printf(arena, "%d", otherwise)
                         : arena_printf(arena, "%.*s", digits > 0 ? (int)digits : 9, text);
}

void labels_read_date(Forecast *forecast, Table *table, const LabelColumns *columns,
                      const Moment *before, Label *label)
{
    Arena *arena = forecast->arena;
    if (label->moment.has_date || (columns->date == NONE && columns->day == NONE))
        return;
    const char *text = row_cell(label->row, columns->date);
    Moment day = *before;
    if (columns->day != NONE && columns->date == NONE) {
        Date usual = before->has_date ? before->month_first : forecast->wishes.date;
        text =
            arena_printf(arena, "%s-%s-%s", date_part(arena, label->row, columns->year, usual.year),
                         date_part(arena, label->row, columns->month, usual.month),
                         date_part(arena, label->row, columns->day, usual.day));
    }
    if ((*text != '\0' && !cell_moment_or_serial(text, &day)) || !day.has_date) {
        TABLE_REFUSE(table, label->row, "\"%s\" is not a date such as 2030-07-02",
                     text_excerpt(arena, text));
        return;
    }
    label->moment.has_date = true;
    label->moment.month_first = day.month_first;
    label->moment.day_first = day.day_first;
}
