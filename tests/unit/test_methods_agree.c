/* The game against the central method, and against itself on the same market told differently. */
#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "base/rng.h"
#include "format/json_text.h"
#include "format/result_json.h"
#include "support/markets.h"

static const double AGREEMENT = 1e-3, ROUNDING = 2e-5; /* of the cost */

/* Markets that clear quickly, with and without Cbc's help. */
static const Recipe RETOLD[] = {
    {0, SHAPE_MIXED, 3, 6, 60},       {1, SHAPE_MIXED, 3, 6, 60},
    {1, SHAPE_NEAR_TIES, 3, 6, 60},   {1, SHAPE_REALISTIC, 5, 200, 60},
    {3, SHAPE_REALISTIC, 5, 200, 60},
};

static void both_methods_verify_and_agree_on_cost(void **state)
{
    for (int seed = 0; seed < 13; seed++) {
        Recipe recipe = {seed, SHAPE_MIXED, 2 + seed % 2, 3, 60};
        const Market *market = market_of(*state, generate_case(&recipe));
        const Result *game = cleared_by(*state, market, METHOD_GAME);
        const Result *central = cleared_by(*state, market, METHOD_CENTRAL);
        double scale = larger(fabs(central->cost), 1e6);
        assert_true(game->game.converged);
        ASSERT_NEAR(game->cost, central->cost, AGREEMENT * scale);
        assert_true(game->lower_bound <= central->cost + ROUNDING * scale);
        assert_true(central->lower_bound <= game->cost + ROUNDING * scale);
    }
}

/* On, the unit serves 60 of the 100 MW, and breaks the limit at twice the price of lost load. */
static void load_is_not_spared_by_a_dearer_last_resort(void **state)
{
    const struct {
        double limit_mw, lost_mw;
    } days[] = {{0, 100}, {25, 100}, {35, 40}, {50, 40}};
    const Method methods[] = {METHOD_GAME, METHOD_CENTRAL};
    for (int d = 0; d < COUNT_OF(days); d++) {
        const Market *market =
            market_with(*state,
                        "'areas':[{'id':'A','forecast':{'load_mw':100},"
                        "'security':[{'id':'s','thermal':1,'limit_mw':%g}],"
                        "'bid':{'units':[{'id':'g','min_mw':60,'max_mw':200,'price':300,"
                        "'start_cost':5e7,'initial':{'on':false,'hours':9}}]}}]",
                        days[d].limit_mw);
        for (int m = 0; m < COUNT_OF(methods); m++)
            ASSERT_NEAR(cleared_by(*state, market, methods[m])->areas[0].lost_load_mw[12],
                        days[d].lost_mw, 1e-3);
    }
}

static const char *result_text(Arena *arena, json_t *document, Method method, int thread_count)
{
    const Market *market = market_of(arena, json_incref(document));
    Problems problems = {.arena = arena};
    ClearingOptions options = {.method = method, .thread_count = thread_count};
    const Result *result = clear_market(arena, market, &options, &problems);
    assert_string_equal(problems_text(&problems), "");
    return result_write(arena, market, result, NULL);
}

/* Shuffles every list of things with ids, at any depth. */
static void shuffle(Rng *rng, json_t *tree)
{
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach (tree, key, member)
        shuffle(rng, member);
    for (size_t i = 0; json_object_get(json_array_get(tree, i), "id") != NULL; i++) {
        json_t *item = json_incref(json_array_get(tree, i));
        shuffle(rng, item);
        json_array_remove(tree, i);
        json_array_insert_new(tree, rng_below(rng, (int)i + 1), item);
    }
}

static void assert_same_bytes(Arena *arena, Recipe recipe, Method method)
{
    json_t *document = generate_case(&recipe);
    const char *first = result_text(arena, document, method, 1);
    shuffle(&(Rng){recipe.seed}, document);
    assert_true(strcmp(first, result_text(arena, document, method, 1)) == 0);
    if (method == METHOD_GAME)
        assert_true(strcmp(first, result_text(arena, document, method, 2 + (int)recipe.seed % 3)) ==
                    0);
    json_decref(document);
}

static void neither_order_nor_threads_change_a_byte(void **state)
{
    for (int i = 0; i < COUNT_OF(RETOLD); i++)
        assert_same_bytes(*state, RETOLD[i], METHOD_GAME);
    assert_same_bytes(*state, (Recipe){0, SHAPE_NEAR_TIES, 2, 2, 60}, METHOD_CENTRAL);
}

/* Turns the digits of generated ids such as "P3" into letters that sort the other way, or back. */
static char *renamed(Arena *arena, const char *text, const char *from, const char *to)
{
    char *copy = arena_strdup(arena, text);
    for (char *quote = strchr(copy, '"'); quote != NULL; quote = strchr(quote + 1, '"')) {
        if (quote[1] == '\0' || strchr("PLKg", quote[1]) == NULL)
            continue;
        for (char *letter = quote + 2; *letter != '\0' && strchr(from, *letter) != NULL; letter++)
            *letter = to[strchr(from, *letter) - from];
    }
    return copy;
}

/* Warnings quote ids in their prose, so they are left out. */
static json_t *without_warnings(const char *text)
{
    json_t *result = json_loads(text, 0, NULL);
    assert_int_equal(json_object_del(result, "warnings"), 0);
    json_object_del(result, "warning_details");
    return result;
}

static void names_change_nothing(void **state)
{
    for (int r = 0; r < COUNT_OF(RETOLD); r++) {
        json_t *document = generate_case(&RETOLD[r]);
        const char *text = json_text_write(*state, document, NULL);
        json_t *other = json_loads(renamed(*state, text, "0123456789", "ZYXWVUTSRQ"), 0, NULL);
        assert_false(json_equal(document, other));
        json_t *first = without_warnings(result_text(*state, document, METHOD_GAME, 1));
        json_t *second = without_warnings(renamed(
            *state, result_text(*state, other, METHOD_GAME, 1), "ZYXWVUTSRQ", "0123456789"));
        assert_true(json_equal(first, second));
        json_t *all[] = {document, other, first, second};
        for (int i = 0; i < COUNT_OF(all); i++)
            json_decref(all[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(both_methods_verify_and_agree_on_cost),
        ARENA_TEST(load_is_not_spared_by_a_dearer_last_resort),
        ARENA_TEST(neither_order_nor_threads_change_a_byte),
        ARENA_TEST(names_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
