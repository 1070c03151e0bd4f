#include "record_field.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <time.h>

#include "base/numbers.h"
#include "base/text.h"
#include "cell_moment.h"
#include "cell_number.h"
#include "xlsx.h"

/* The first of each kind is the one that a Chinese template shows. */
static const struct {
    ValueKind kind;
    int shift;
    const char *spellings;
} UNITS[] = {
    {AS_MW, 0, "MW|兆瓦|"},
    {AS_MW, -3, "kW|千瓦|"},
    {AS_MW, 1, "万千瓦|万kW|"},
    {AS_MW, 3, "GW|"},
    {AS_MW_PER_HOUR, 0, "MW/h|MW/hour|MW/小时|兆瓦/小时|"},
    {AS_MWH, 0, "MWh|兆瓦时|千千瓦时|"},
    {AS_MWH, -3, "kWh|千瓦时|度|"},
    {AS_MWH, 1, "万千瓦时|万kWh|"},
    {AS_MWH, 3, "GWh|"},
    {AS_MWH, 5, "亿千瓦时|亿kWh|"},
    {AS_PRICE, 0, "元/MWh|元/兆瓦时|元/千千瓦时|yuan/MWh|CNY/MWh|RMB/MWh|¥/MWh|$/MWh|per MWh|"},
    {AS_PRICE, 3, "元/kWh|元/千瓦时|元/度|yuan/kWh|CNY/kWh|RMB/kWh|¥/kWh|$/kWh|per kWh|"},
    {AS_MONEY, 0, "元|元/次|yuan|CNY|RMB|¥|$|"},
    {AS_MONEY, 4, "万元|万元/次|"},
    {AS_MONEY_PER_HOUR, 0, "元/h|元/小时|yuan/h|CNY/h|RMB/h|¥/h|$/h|"},
    {AS_MONEY_PER_HOUR, 4, "万元/h|万元/小时|"},
    {AS_HOURS, 0, "h|hours|小时|"},
    {AS_FRACTION, 0, "0-1|"},
    {AS_FRACTION, -2, "%|"},
};

static const char YES[] = "yes|true|y|on|是|开|开机|运行|√|";
static const char NO[] = "no|false|n|off|否|停|停机|停运|×|";

static bool is_name(const char *text, const char *name)
{
    static const char fillers[] = " _.-\n";
    while (true) {
        text += strspn(text, fillers);
        name += strspn(name, fillers);
        if (*name == '|' || *name == '\0')
            return *text == '\0';
        if (tolower((unsigned char)*text++) != tolower((unsigned char)*name++))
            return false;
    }
}

bool name_matches(const char *text, const char *names)
{
    for (; names != NULL && *names != '\0'; names += *names == '|') {
        if (is_name(text, names))
            return true;
        names += strcspn(names, "|");
    }
    return false;
}

FieldHeading field_by_heading(Arena *arena, const RecordField *fields, const char *heading)
{
    enum { HEADING_BYTES_MAX = 100 };
    FieldHeading found = {.unit = ""};
    if (*heading == '\0' || strnlen(heading, HEADING_BYTES_MAX) == HEADING_BYTES_MAX)
        return found;
    char *name = arena_strdup(arena, heading);
    sheet_fold_widths(name);
    char *bracket = strpbrk(name, "([");
    if (bracket != NULL) {
        found.unit = cell_trimmed(arena, bracket + 1, strcspn(bracket + 1, ")]"));
        *bracket = '\0';
    }
    for (; fields->english != NULL && found.field == NULL; fields++)
        if (is_name(name, fields->english) || is_name(name, fields->chinese) ||
            name_matches(name, fields->aliases))
            found.field = fields;
    found.unit_fits = found.field == NULL || found.field->kind < AS_MW || *found.unit == '\0';
    for (int u = 0; u < COUNT_OF(UNITS) && !found.unit_fits; u++) {
        found.unit_fits =
            UNITS[u].kind == found.field->kind && name_matches(found.unit, UNITS[u].spellings);
        found.shift = UNITS[u].shift;
    }
    return found;
}

const char *field_heading(Arena *arena, const RecordField *field, bool in_chinese)
{
    for (int u = 0; u < COUNT_OF(UNITS) && in_chinese; u++)
        if (UNITS[u].kind == field->kind)
            return arena_printf(arena, "%s(%.*s)", field->chinese,
                                (int)strcspn(UNITS[u].spellings, "|"), UNITS[u].spellings);
    return in_chinese ? field->chinese : field->english;
}

static const char *own_key(const RecordField *field)
{
    return field->english + (field->within != NULL ? strlen(field->within) + 1 : 0);
}

const char *field_path(Arena *arena, const RecordField *field)
{
    return field->within != NULL ? arena_printf(arena, "%s/%s", field->within, own_key(field))
                                 : field->english;
}

json_t *field_get(const RecordField *field, const json_t *record)
{
    return json_object_get(field->within != NULL ? json_object_get(record, field->within) : record,
                           own_key(field));
}

void field_set(const RecordField *field, json_t *record, json_t *value)
{
    if (field->within != NULL && json_object_get(record, field->within) == NULL)
        json_object_set_new(record, field->within, json_object());
    json_object_set_new(field->within != NULL ? json_object_get(record, field->within) : record,
                        own_key(field), value);
}

static bool read_date(const char *text, Date *date)
{
    Moment moment;
    if (!cell_moment_or_serial(text, &moment) || !moment.has_date || moment.minute != 0)
        return false;
    *date = moment.month_first.year != 0 ? moment.month_first : moment.day_first;
    return moment.day_first.year == 0 || date_compare(*date, moment.day_first) == 0;
}

/* Excel makes a date of a month that is typed, and saves that as Jul-30. */
static bool read_month(const char *text, Date *date)
{
    static const char *const formats[] = {"%Y-%m", "%Y/%m", "%Y年%m月", "%Y%m", "%b-%y", "%b %Y"};
    if (read_date(text, date))
        return date->day == 1;
    for (int f = 0; f < COUNT_OF(formats); f++) {
        struct tm parts = {0};
        const char *rest = strptime(text, formats[f], &parts);
        *date = (Date){parts.tm_year + 1900, parts.tm_mon + 1, 1};
        if (rest != NULL && *rest == '\0')
            return true;
    }
    return false;
}

static json_t *parse_number(const FieldHeading *heading, const char *text, char decimal_mark,
                            Problems *problems)
{
    Arena *arena = problems->arena;
    size_t size = strlen(text);
    bool is_percent = heading->field->kind == AS_FRACTION && size > 0 && text[size - 1] == '%';
    double number = 0;
    if (cell_number(is_percent ? cell_trimmed(arena, text, size - 1) : text, decimal_mark,
                    is_percent ? -2 : heading->shift, &number) &&
        isfinite(number))
        return json_real(number);
    if (cell_is_number(text))
        problems_add(problems, "", "\"%s\" is too large, or has another decimal mark than the rest",
                     text_excerpt(arena, text));
    else
        problems_add(problems, "", "\"%s\" is not a number", text_excerpt(arena, text));
    return NULL;
}

static json_t *parse_flag(const char *text, char decimal_mark, Problems *problems)
{
    double number = NAN;
    (void)cell_number(text, decimal_mark, 0, &number);
    bool is_yes = number == 1 || name_matches(text, YES);
    if (is_yes || number == 0 || name_matches(text, NO))
        return json_boolean(is_yes);
    problems_add(problems, "", "\"%s\" is neither yes nor no", text_excerpt(problems->arena, text));
    return NULL;
}

json_t *field_parse(const FieldHeading *heading, const char *text, char decimal_mark,
                    Problems *problems)
{
    Arena *arena = problems->arena;
    ValueKind kind = heading->field->kind;
    const char *plain = cell_folded(arena, text);
    Date date;
    if (strcmp(text, UNSAVED_FORMULA) == 0)
        problems_add(problems, "", "the formula has no saved value; open the workbook and save it");
    else if (kind >= AS_MW)
        return parse_number(heading, plain, decimal_mark, problems);
    else if (kind <= AS_TEXT)
        return json_string(text);
    else if (kind == AS_FLAG)
        return parse_flag(plain, decimal_mark, problems);
    else if (kind == AS_DATE && read_date(plain, &date))
        return json_string(date_format(date).text);
    else if (kind == AS_DATE)
        problems_add(problems, "", "\"%s\" is not a date such as 2030-07-02",
                     text_excerpt(arena, text));
    else if (read_month(plain, &date))
        return json_sprintf("%04d-%02d", date.year, date.month);
    else
        problems_add(problems, "", "\"%s\" is not a month such as 2030-07",
                     text_excerpt(arena, text));
    return NULL;
}

void field_write(Tables *tables, const json_t *value, bool in_chinese)
{
    static const char *const flags[2][2] = {{"no", "yes"}, {"否", "是"}};
    if (json_is_number(value))
        tables_number(tables, json_number_value(value), DECIMALS_EXACT);
    else if (json_is_boolean(value))
        tables_text(tables, flags[in_chinese][json_is_true(value)]);
    else
        tables_text(tables, json_is_string(value) ? json_string_value(value) : "");
}
