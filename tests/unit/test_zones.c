/* Markets so large that they are worked on zone by zone. */
#include <math.h>

#include "game/closing.h"
#include "game/pricing.h"
#include "game/rounds.h"
#include "support/markets.h"

static const Solving ALONE = {.deadline_s = INFINITY};

static const Market *generated(Arena *arena, uint64_t seed, Shape shape, int area_count)
{
    return market_of(arena, generate_case(&(Recipe){seed, shape, area_count, area_count, 15}));
}

static Board *open_board(Arena *arena, const Market *market, const Solving *solving)
{
    return board_new(market, solving, with_contracts(arena, market));
}

static int *zone_of_each_area(Arena *arena, const Board *board)
{
    int *zone_of = ARENA_ARRAY(arena, int, board->market->area_count);
    for (int z = 0; z < board->zones.count; z++) {
        assert_true(board->zones.first[z] < board->zones.first[z + 1]);
        for (int i = board->zones.first[z]; i < board->zones.first[z + 1]; i++) {
            assert_int_equal(zone_of[board->zones.areas[i]], 0);
            zone_of[board->zones.areas[i]] = z + 1;
        }
    }
    return zone_of;
}

static void every_area_has_one_zone_and_few_lines_cross(void **state)
{
    for (int shape = 0; shape < SHAPE_COUNT; shape += 2) {
        const Market *market = generated(*state, shape, (Shape)shape, 50 + 5 * shape);
        Board *board = open_board(*state, market, &ALONE);
        assert_true(board->zones.count >= 3);
        const int *zone_of = zone_of_each_area(*state, board);
        for (int a = 0; a < market->area_count; a++)
            assert_int_not_equal(zone_of[a], 0);
        int crossing = 0;
        for (const Line *line = market->lines; line < market->lines + market->line_count; line++)
            crossing += zone_of[line->from] != zone_of[line->to];
        assert_true(3 * crossing < market->line_count); /* by chance, two in three would */
        board_free(board);
    }
}

/* With every unit left on. */
static double closed_cost(Arena *arena, const Market *market, int thread_count, bool as_one_zone)
{
    Solving solving = {.workers = workers_new(thread_count), .deadline_s = INFINITY};
    Board *board = open_board(arena, market, &solving);
    assert_true(board->zones.count > 1);
    int ends[] = {0, market->area_count};
    if (as_one_zone)
        board->zones = (Zones){1, board->zones.areas, ends};
    assert_true(rounds_play(board, STAGE_CHOSEN, NAN) && board_close(board));
    double cost = board_cost(board);
    board_free(board);
    workers_free(solving.workers);
    return cost;
}

static void zones_and_threads_do_not_change_the_closing(void **state)
{
    const Market *market = generated(*state, 1, SHAPE_REALISTIC, 24);
    double cost = closed_cost(*state, market, 1, false);
    ASSERT_NEAR(closed_cost(*state, market, 3, false), cost, 0);
    ASSERT_NEAR(closed_cost(*state, market, 2, true), cost, 1e-8 * cost);
}

static void buyers_step_alike_on_any_threads(void **state)
{
    const Market *market = generated(*state, 1, SHAPE_REALISTIC, 240);
    Solving together = {.workers = workers_new(3), .deadline_s = INFINITY};
    Board *boards[] = {open_board(*state, market, &ALONE), open_board(*state, market, &together)};
    for (int b = 0; b < 2; b++)
        rounds_play_few(boards[b], STAGE_CHOSEN, 2, NAN);
    for (int l = 0; l < market->line_count; l++)
        assert_memory_equal(boards[0]->lines[l].green_mw, boards[1]->lines[l].green_mw,
                            market->period_count * sizeof(double));
    for (int b = 0; b < 2; b++)
        board_free(boards[b]);
    workers_free(together.workers);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(every_area_has_one_zone_and_few_lines_cross),
        ARENA_TEST(zones_and_threads_do_not_change_the_closing),
        ARENA_TEST(buyers_step_alike_on_any_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
