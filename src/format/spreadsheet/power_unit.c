#include "power_unit.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

#include "base/numbers.h"

/* Longer text is prose, and is not searched. */
enum { REMARK_BYTES_MAX = 1000 };

/* Lists of words, each followed by a bar. An English one may have a plural s. */
static const char UNIT[] = "unit|uom|单位|";
static const char MULTIPLES[] = "thousand|million|万|萬|亿|十|百|千|";
static const char VAGUE_UNITS[] = "w|watt|tw|pu|p.u|mva|kva|瓦|万|萬|标幺|电量|";

const PowerUnit MEGAWATT = {"MW", 0};
static const PowerUnit KILOWATT = {"kW", -3};
static const PowerUnit TEN_MEGAWATTS = {"万千瓦", 1};
static const PowerUnit GIGAWATT = {"GW", 3};
const PowerUnit UNCLEAR_UNIT = {NULL, 0};

/* Where one spelling holds another, the longer comes first. */
static const struct {
    const char *spellings;
    const PowerUnit *unit;
} UNITS[] = {
    {"wh|kwh|mwh|gwh|w·h|w.h|w-h|w h|瓦时|", &UNCLEAR_UNIT},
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
    const PowerUnit *unit =
        strlen(text) <= REMARK_BYTES_MAX ? find_unit(text, &span) : &UNCLEAR_UNIT;
    if (unit == NULL)
        return has_any(text, VAGUE_UNITS) ? &UNCLEAR_UNIT : NULL;
    return span.start != NULL && !is_multiplied(text, span.start) ? unit : &UNCLEAR_UNIT;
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
    if (unit == NULL || unit == &UNCLEAR_UNIT)
        return has_any(text, UNIT) ? heading_unit(text) : NULL;
    if (!follows_digit(text, span.start) && !is_multiplied(text, span.start))
        return unit;
    return unit == &MEGAWATT && !has_any(text, UNIT) ? NULL : &UNCLEAR_UNIT;
}

char *heading_without_unit(Arena *arena, const char *text)
{
    Span unit = {0};
    if (find_unit(text, &unit) == NULL)
        return arena_strdup(arena, text);
    while (unit.start > text && strchr(" _-/,:([", unit.start[-1]) != NULL)
        unit.start--;
    const char *rest = unit.end + strspn(unit.end, " )]");
    return arena_printf(arena, "%.*s%s%s", (int)(unit.start - text), text,
                        unit.start > text && *rest != '\0' ? " " : "", rest);
}
