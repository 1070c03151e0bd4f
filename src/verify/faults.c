#include <string.h>

#include "base/grid.h"
#include "base/numbers.h"
#include "checks.h"

/* Appends a token to an RFC 6901 pointer. Ids have no slash, so only the tilde needs escaping. */
static const char *extend(Arena *arena, const char *path, const char *token)
{
    if (token == NULL)
        return path;
    char *escaped = ARENA_ARRAY(arena, char, 2 * strlen(token) + 1);
    for (char *end = escaped; *token != '\0'; token++) {
        *end++ = *token;
        if (*token == '~')
            *end++ = '0';
    }
    return arena_printf(arena, "%s/%s", path, escaped);
}

const char *place_path(const Place *place, const char *field)
{
    const char *tokens[] = {place->list, place->id, place->inner_list, place->inner_id, field};
    const char *path = "";
    for (int i = 0; i < COUNT_OF(tokens); i++)
        path = extend(place->problems->arena, path, tokens[i]);
    return path;
}

static bool is_news(Place *place, const char *what)
{
    for (int i = 0; i < place->reported_count; i++) {
        if (strcmp(place->reported[i], what) == 0)
            return false;
    }
    if (place->reported_count < RULES_REPORTED_MAX)
        place->reported[place->reported_count++] = what;
    return true;
}

void report_fault(Place *place, Rule rule, int period, double value, Range range)
{
    if (!is_news(place, rule.what))
        return;
    Arena *arena = place->problems->arena;
    const char *path = place_path(place, rule.field);
    const char *when = period == WHOLE_DAY ? "" : arena_printf(arena, " in period %d", period + 1);
    if (!isfinite(value)) {
        problems_add(place->problems, path, "%s%s is not a finite number", rule.what, when);
        return;
    }
    const char *side = value < range.low ? "at least " : "at most ";
    problems_add(place->problems, path, "%s%s is %.12g, but must be %s%.12g", rule.what, when,
                 on_grid(value, STEPS_PER_SHADOW_PRICE), range.low == range.high ? "" : side,
                 on_grid(value < range.low ? range.low : range.high, STEPS_PER_SHADOW_PRICE));
}
