#include "support/markets.h"

#include <math.h>
#include <string.h>

#include "contracts/contracts.h"
#include "format/case_json.h"

int open_test_arena(void **state)
{
    *state = arena_new();
    return 0;
}

int close_test_arena(void **state)
{
    arena_free(*state);
    return 0;
}

void assert_near_at(double value, double wanted, double slack, const char *file, int line)
{
    if (fabs(value - wanted) <= slack)
        return;
    print_error("%.12g is not within %g of %.12g\n", value, slack, wanted);
    _fail(file, line);
}

json_t *case_with(Arena *arena, const char *members)
{
    char *text = arena_printf(arena, "{'date': '2026-06-21', %s}", members);
    for (char *letter = text; *letter != '\0'; letter++)
        *letter = *letter == '\'' ? '"' : *letter;
    json_error_t error;
    json_t *document = json_loads(text, 0, &error);
    if (document == NULL)
        fail_msg("%s at %d", error.text, error.position);
    return document;
}

Market *market_of(Arena *arena, json_t *document)
{
    Problems problems = {.arena = arena};
    Market *market = case_read(arena, document, &problems);
    json_decref(document);
    assert_string_equal(problems_text(&problems), "");
    return market;
}

Market *market_with(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *members = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return market_of(arena, case_with(arena, members));
}

Result *with_contracts(Arena *arena, const Market *market)
{
    Result *result = result_new(arena, market);
    contracts_schedule(arena, market, result);
    return result;
}

Result *cleared_by(Arena *arena, const Market *market, Method method)
{
    Problems problems = {.arena = arena};
    ClearingOptions options = {
        .method = method, .thread_count = 1, .no_fallback = method != METHOD_CENTRAL};
    Result *result = clear_market(arena, market, &options, &problems);
    assert_string_equal(problems_text(&problems), "");
    assert_int_equal(result->method, method);
    return result;
}

/* For arrays of structures that start with their id. */
static int index_of(const void *items, int count, size_t size, const char *id)
{
    for (int i = 0; i < count; i++) {
        if (strcmp(*(const char *const *)((const char *)items + i * size), id) == 0)
            return i;
    }
    fail_msg("nothing has the id %s", id);
    return 0;
}

int area_index(const Market *market, const char *id)
{
    return index_of(market->areas, market->area_count, sizeof(Area), id);
}

int line_index(const Market *market, const char *id)
{
    return index_of(market->lines, market->line_count, sizeof(Line), id);
}

int unit_index(const Area *area, const char *id)
{
    return index_of(area->units, area->unit_count, sizeof(Unit), id);
}

const char *warning_text(const Result *result, const char *code)
{
    for (const Warning *warning = result->warnings; warning != NULL; warning = warning->next) {
        if (strcmp(warning->code, code) == 0)
            return warning->message;
    }
    return "";
}

const char *problems_text(const Problems *problems)
{
    const char *text = "";
    for (const Problem *problem = problems->first; problem != NULL; problem = problem->next)
        text = arena_printf(problems->arena, "%s%s: %s\n", text, problem->path, problem->cause);
    return text;
}

void assert_mentions(const char *text, const char *part)
{
    if (strstr(text, part) == NULL)
        fail_msg("\"%s\" is not in \"%s\"", part, text);
}

const char *series_with(Arena *arena, double outside, int first, int end, double inside)
{
    const char *series = "";
    for (int t = 0; t < 24; t++)
        series = arena_printf(arena, "%s%s%g", series, t > 0 ? "," : "",
                              t >= first && t < end ? inside : outside);
    return series;
}
