#include "heading.h"

#include <ctype.h>
#include <string.h>

#include "base/numbers.h"

/* Longer text is prose, and is not searched. */
enum { HEADING_BYTES_MAX = 200, REMARK_BYTES_MAX = 1000 };

/* Lists of words, each followed by a bar. An English one may have a plural s. */
static const char LOAD[] = "load|demand|负荷|負荷|用电|";
static const char NOT_GROSS[] = "net|residual|净|剩余|";
static const char RENEWABLE[] =
    "wind|windpower|windfarm|solar|pv|photovoltaic|csp|hydro|hydropower|"
    "biomass|geothermal|tidal|风|風|光伏|光热|光电|太阳|水电|生物质|地热|";
static const char ANY_RENEWABLE[] = "renewable|新能源|可再生|";
static const char TOTAL[] = "total|sum|合计|总计|小计|总加|总和|";
static const char STATISTIC[] =
    "average|avg|mean|max|maximum|min|minimum|peak|平均|最大|最小|最高|最低|";
static const char PERIOD[] = "period|time|timestamp|hour|interval|slot|index|no|t|#|时段|时刻|时间|"
                             "时点|小时|序号|点|";
static const char DATE[] = "date|ymd|日期|";
static const char UNIT[] = "unit|uom|单位|";
static const char IRRELEVANT[] =
    "speed|direction|temperature|temp|humidity|irradiance|price|capacity|installed|factor|actual|"
    "error|note|remark|comment|id|version|%|风速|风向|温度|气温|湿度|辐照|价|装机|容量|负荷率|"
    "利用率|准确率|实际|误差|备注|编号|版本|";
static const char MULTIPLES[] = "thousand|million|万|萬|亿|十|百|千|";
static const char VAGUE_UNITS[] = "w|watt|tw|pu|p.u|mva|kva|瓦|万|萬|标幺|电量|";

const PowerUnit MEGAWATT = {"MW", 0};
static const PowerUnit KILOWATT = {"kW", -3};
static const PowerUnit TEN_MEGAWATTS = {"万千瓦", 1};
static const PowerUnit GIGAWATT = {"GW", 3};
static const PowerUnit UNCLEAR = {NULL, 0};

/* Where one spelling holds another, the longer comes first. */
static const struct {
    const char *spellings;
    const PowerUnit *unit;
} UNITS[] = {
    {"wh|kwh|mwh|gwh|w·h|w.h|w-h|w h|瓦时|", &UNCLEAR},
    {"gw|gigawatt|吉瓦|百万千瓦|", &GIGAWATT},
    {"万千瓦|萬千瓦|万kw|万 kw|", &TEN_MEGAWATTS},
    {"mw|megawatt|兆瓦|", &MEGAWATT},
    {"kw|kilowatt|千瓦|", &KILOWATT},
};

typedef struct {
    const char *start, *end; /* NULL if not found */
} Span;

static bool is_letter(char byte)
{
    return isalpha((unsigned char)byte) != 0;
}

/* Words also meet where the case changes, as in SystemLoadMW. */
static bool is_word_edge(const char *text, const char *at)
{
    return at == text || !is_letter(at[-1]) || !is_letter(at[0]) ||
           (islower((unsigned char)at[-1]) && isupper((unsigned char)at[0]));
}

/* With `may_be_glued` a word is also found at the end of another, as kw is in loadkw. */
static Span find_any(const char *text, const char *words, bool may_be_glued)
{
    for (size_t length = 0; *words != '\0'; words += length + 1) {
        length = strcspn(words, "|");
        for (const char *at = text; *at != '\0'; at++) {
            if (tolower((unsigned char)*at) != (unsigned char)*words ||
                strncasecmp(at, words, length) != 0)
                continue;
            const char *end = at + length;
            end += length > 2 && tolower((unsigned char)*end) == 's';
            if ((may_be_glued || is_word_edge(text, at)) && is_word_edge(text, end))
                return (Span){at, end};
        }
    }
    return (Span){NULL, NULL};
}

static bool has_any(const char *text, const char *words)
{
    return find_any(text, words, false).start != NULL;
}

/* What follows the prefix in renewable:NAME or renewables_mw.NAME; NULL for other headings. */
static const char *declared_name(const char *text)
{
    static const char *const prefixes[] = {"renewable:", "renewables:", "renewables_mw.",
                                           "新能源:"};
    for (int i = 0; i < COUNT_OF(prefixes); i++)
        if (strncasecmp(text, prefixes[i], strlen(prefixes[i])) == 0)
            return text + strlen(prefixes[i]);
    return NULL;
}

HeadingKind heading_kind(const char *text)
{
    /* With a semicolon or tab it is several headings, in a file split at the wrong separator. */
    if (strlen(text) > HEADING_BYTES_MAX || strpbrk(text, ";\t") != NULL)
        return HEADING_UNKNOWN;
    if (declared_name(text) != NULL)
        return HEADING_RENEWABLE;
    if (has_any(text, IRRELEVANT))
        return HEADING_IRRELEVANT;
    bool is_kind = has_any(text, RENEWABLE);
    bool is_renewable = is_kind || has_any(text, ANY_RENEWABLE);
    if (has_any(text, LOAD))
        return is_renewable || has_any(text, NOT_GROSS) ? HEADING_UNKNOWN : HEADING_LOAD;
    if (is_renewable)
        return is_kind && !has_any(text, TOTAL) && !has_any(text, "风光|") ? HEADING_RENEWABLE
                                                                           : HEADING_ALL_RENEWABLES;
    if (has_any(text, PERIOD))
        return HEADING_PERIOD;
    return has_any(text, UNIT) ? HEADING_UNIT : HEADING_UNKNOWN;
}

static const PowerUnit *find_unit(const char *text, Span *span)
{
    for (int i = 0; i < COUNT_OF(UNITS); i++) {
        *span = find_any(text, UNITS[i].spellings, true);
        if (span->start != NULL)
            return UNITS[i].unit;
    }
    return NULL;
}

/* True for such as 10MW, (10^4 kW) and 亿千瓦, but not for Wind 2 MW. */
static bool is_multiplied(const char *text, const char *unit)
{
    const char *end = unit;
    while (end > text && end[-1] == ' ')
        end--;
    bool in_brackets = text + strcspn(text, "([") < end;
    if (end > text && isdigit((unsigned char)end[-1]))
        return end == unit || in_brackets || strpbrk(text, "^:*") != NULL || end[-1] == '0';
    const size_t superscript_bytes = strlen("⁴");
    if ((size_t)(end - text) >= superscript_bytes &&
        strncmp(end - superscript_bytes, "⁴", superscript_bytes) == 0)
        return true;
    for (Span word = {text, text}; word.start != NULL && word.end < end;) {
        word = find_any(word.end, MULTIPLES, false);
        if (word.end == end)
            return true;
    }
    return false;
}

const PowerUnit *heading_unit(const char *text)
{
    Span span = {0};
    const PowerUnit *unit = strlen(text) <= REMARK_BYTES_MAX ? find_unit(text, &span) : &UNCLEAR;
    if (unit == NULL)
        return has_any(text, VAGUE_UNITS) ? &UNCLEAR : NULL;
    return span.start != NULL && !is_multiplied(text, span.start) ? unit : &UNCLEAR;
}

static bool follows_digit(const char *text, const char *at)
{
    while (at > text && at[-1] == ' ')
        at--;
    return at > text && isdigit((unsigned char)at[-1]);
}

/* A figure such as "500万千瓦 installed" states no unit for the table, but puts MW in doubt. */
const PowerUnit *remark_unit(const char *text)
{
    if (strlen(text) > REMARK_BYTES_MAX)
        return NULL;
    Span span = {0};
    const PowerUnit *unit = find_unit(text, &span);
    if (unit == NULL || unit == &UNCLEAR)
        return has_any(text, UNIT) ? heading_unit(text) : NULL;
    if (!follows_digit(text, span.start) && !is_multiplied(text, span.start))
        return unit;
    return unit == &MEGAWATT && !has_any(text, UNIT) ? NULL : &UNCLEAR;
}

const char *heading_name(Arena *arena, const char *text)
{
    static const char filler[] = " _-/,:([";
    char *name = arena_strdup(arena, declared_name(text) != NULL ? declared_name(text) : text);
    name += strspn(name, " ");
    Span unit = {0};
    if (find_unit(name, &unit) != NULL && unit.end[strspn(unit.end, " )]")] == '\0') {
        size_t length = unit.start - name;
        while (length > 0 && strchr(filler, name[length - 1]) != NULL)
            length--;
        name[length] = '\0';
    }
    for (char *at = name; *at != '\0'; at++)
        *at = (char)(*at == '/' || *at == '\n' ? ' ' : tolower((unsigned char)*at));
    return name;
}

bool heading_is_date(const char *text)
{
    return strlen(text) <= HEADING_BYTES_MAX && has_any(text, DATE);
}

bool heading_is_summary(const char *text)
{
    return strlen(text) <= HEADING_BYTES_MAX && (has_any(text, TOTAL) || has_any(text, STATISTIC));
}
