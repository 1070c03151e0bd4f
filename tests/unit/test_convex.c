/* The solver: one step by arithmetic, repeated steps and pivots against the conditions of an
 * optimum, and the choice among equal solutions. */
#include <math.h>

#include "base/rng.h"
#include "convex/probe.h"
#include "support/markets.h"

static const Scale SCALE = {1, 1};

static void a_step_balances_give_against_stiffness(void **state)
{
    Convex *convex = convex_new(*state);
    double price = 0, mw = 20;
    int row = convex_add_row(convex, &(RowSpec){&price, 100, 100, 30, .stiffness = 0.5});
    convex_add_column(convex, &(ColumnSpec){&mw, 0, 0, 160, .price = 20});
    convex_add_entry(convex, row, 1);
    /* mw = 20 + 2 x (price - 20), and price = 30 + 0.5 x (100 - mw). */
    assert_true(convex_step(convex, (StepSpec){80, 1000, 1, 1e-9, 1, 50, 0, NULL}).solved);
    ASSERT_NEAR(price, 45, 1e-7);
    ASSERT_NEAR(mw, 70, 1e-7);
    ASSERT_NEAR(convex_shortfall_mw(convex, row), 30, 1e-7);
    ASSERT_NEAR(convex_cost(convex, 1), 70 * 20, 1e-5);
}

/* A column that gains 10 and gives 2 MW for each, under one row that allows up to `limit_mw`. */
static double step_under(Arena *arena, double limit_mw)
{
    Convex *convex = convex_new(arena);
    double price = 0, mw = 0;
    int row = convex_add_row(convex, &(RowSpec){&price, -1000, limit_mw, .stiffness = 1e6});
    convex_add_column(convex, &(ColumnSpec){&mw, 0, 0, 160, .price = -10});
    convex_add_entry(convex, row, 1);
    assert_true(convex_step(convex, (StepSpec){80, 160, 1, 1e-9, 1, 50, 0, NULL}).solved);
    return mw;
}

/* Awake, its slack gives as much as the column, and so halves the move. */
static void a_row_holds_nothing_back_until_its_room_is_used_up(void **state)
{
    ASSERT_NEAR(step_under(*state, 21), 20, 1e-4);
    ASSERT_NEAR(step_under(*state, 19), 10, 1e-4);
    ASSERT_NEAR(step_under(*state, 4), 4, 1e-4);
}

/* The first test's row, many times over. Returns the first column. */
static double step_among(Arena *arena, int row_count, double coarse_mw)
{
    Convex *convex = convex_new(arena);
    double *mw = arena_filled(arena, row_count, 20);
    for (int r = 0; r < row_count; r++) {
        convex_add_row(convex, &(RowSpec){NULL, 100, 100, 30, .stiffness = 0.5});
        convex_add_column(convex, &(ColumnSpec){&mw[r], 0, 0, 160, .price = 20});
        convex_add_entry(convex, r, 1);
    }
    assert_true(convex_step(convex, (StepSpec){80, 1000, 1, 1e-9, 1, 50, coarse_mw, NULL}).solved);
    return mw[0];
}

static void only_a_large_step_is_left_coarse(void **state)
{
    ASSERT_NEAR(step_among(*state, 100, 50), 70, 1e-7);
    ASSERT_NEAR(step_among(*state, 16000, 0), 70, 1e-7);
    double missed_mw = fabs(step_among(*state, 16000, 50) - 70);
    assert_true(missed_mw > 1e-3 && missed_mw < 50);
}

/* A chain of places. In each period, a place meets its load from two offers and from the last. */
enum { PLACES = 70, PERIODS = 1000, CHAIN_ROWS = PLACES * PERIODS };

typedef struct {
    double *prices;
    StepOutcome outcome;
} Chain;

static void add_to_chain(Convex *convex, Rng *rng, double *price, double load_mw)
{
    int row = convex_add_row(convex, &(RowSpec){price, load_mw, load_mw, .stiffness = 1});
    for (int offer = 0; offer < 2; offer++) {
        convex_add_column(convex, &(ColumnSpec){.high_mw = 60, .price = rng_between(rng, 5, 50)});
        convex_add_entry(convex, row, 1);
    }
    if (row < PERIODS)
        return;
    convex_add_column(convex, &(ColumnSpec){.low_mw = -30, .high_mw = 30, .price = 0});
    convex_add_entry(convex, row, 1);
    convex_add_entry(convex, row - PERIODS, -1);
}

/* Only the first `loaded` places have any load. */
static Chain step_chain(Arena *arena, int loaded, bool placed, int thread_count)
{
    Convex *convex = convex_new(arena);
    Chain chain = {.prices = arena_filled(arena, CHAIN_ROWS, 0)};
    Rng rng = {7};
    for (int r = 0; r < CHAIN_ROWS; r++) {
        if (placed && r % PERIODS == 0)
            convex_set_place(convex, r / PERIODS);
        add_to_chain(convex, &rng, &chain.prices[r], r / PERIODS < loaded ? 50 + r % 37 : 0);
    }
    Workers *workers = workers_new(thread_count);
    chain.outcome = convex_step(convex, (StepSpec){20, 100, 1, 1e-7, 50, 100, 0, workers});
    workers_free(workers);
    assert_true(chain.outcome.solved);
    return chain;
}

static void zones_reach_the_whole_programmes_answer_on_any_threads(void **state)
{
    Chain whole = step_chain(*state, PLACES, false, 1), zoned = step_chain(*state, PLACES, true, 1);
    for (int r = 0; r < CHAIN_ROWS; r++)
        ASSERT_NEAR(zoned.prices[r], whole.prices[r], 1e-6);
    assert_memory_equal(step_chain(*state, PLACES, true, 3).prices, zoned.prices,
                        CHAIN_ROWS * sizeof *zoned.prices);
}

static void settled_places_cost_no_iterations(void **state)
{
    Chain whole = step_chain(*state, 2, false, 1), zoned = step_chain(*state, 2, true, 1);
    assert_true(zoned.outcome.iterations < 0.6 * whole.outcome.iterations);
    assert_true(zoned.prices[CHAIN_ROWS - 1] == 0);
    ASSERT_NEAR(zoned.prices[PERIODS], whole.prices[PERIODS], 1e-6);
}

/* So many rows to a column that the system fills in, and dense panels finish it. */
enum { ROWS = 60, COLUMNS = 150, ENTRIES_MAX = 9 };

typedef struct {
    double factors[COLUMNS][ROWS], costs[COLUMNS], wanted_mw[ROWS];
    double prices[ROWS], mw[COLUMNS];
    bool barred[COLUMNS];
} Drawn;

static void draw(Rng *rng, Drawn *drawn)
{
    *drawn = (Drawn){0};
    for (int c = 0; c < COLUMNS; c++) {
        double mw = rng_between(rng, 10, 90);
        drawn->costs[c] = rng_between(rng, -50, 50);
        for (int left = 1 + rng_below(rng, ENTRIES_MAX); left > 0; left--)
            drawn->factors[c][rng_below(rng, ROWS)] = rng_between(rng, -1, 1);
        for (int r = 0; r < ROWS; r++)
            drawn->wanted_mw[r] += drawn->factors[c][r] * mw;
    }
}

static void build_drawn(Convex *convex, void *context)
{
    Drawn *drawn = context;
    for (int r = 0; r < ROWS; r++)
        convex_add_row(convex, &(RowSpec){&drawn->prices[r], drawn->wanted_mw[r],
                                          drawn->wanted_mw[r], drawn->prices[r], .stiffness = 1});
    for (int c = 0; c < COLUMNS; c++) {
        convex_add_column(convex, &(ColumnSpec){&drawn->mw[c], 0, 0, drawn->barred[c] ? 0 : 100,
                                                .price = drawn->costs[c]});
        for (int r = 0; r < ROWS; r++)
            convex_add_entry(convex, r, drawn->factors[c][r]);
    }
}

static void solve(Convex *convex, void (*build)(Convex *, void *), void *context)
{
    StepSpec spec = {10, 100, 10, 0.01, 10, 150, 0, NULL};
    StepOutcome outcome = {0};
    for (int step = 0; !convex_is_exact(outcome, SCALE); step++) {
        StepOutcome last = outcome;
        assert_true(step < 60);
        convex_clear(convex);
        build(convex, context);
        outcome = convex_step(convex, spec);
        convex_embolden(&spec, SCALE, outcome, last, false);
    }
}

static void assert_optimal(const Drawn *drawn)
{
    double sums_mw[ROWS] = {0};
    for (int c = 0; c < COLUMNS; c++) {
        double gain = -drawn->costs[c];
        for (int r = 0; r < ROWS; r++) {
            gain += drawn->factors[c][r] * drawn->prices[r];
            sums_mw[r] += drawn->factors[c][r] * drawn->mw[c];
        }
        assert_true(gain < 1e-4 || drawn->mw[c] == 100);
        assert_true(gain > -1e-4 || drawn->mw[c] == 0);
    }
    for (int r = 0; r < ROWS; r++)
        ASSERT_NEAR(sums_mw[r], drawn->wanted_mw[r], 1e-4);
}

static void repeated_steps_end_at_an_optimum(void **state)
{
    Convex *convex = convex_new(*state);
    Drawn *drawn = ARENA_ARRAY(*state, Drawn, 1);
    for (Rng rng = {1}, seeds = {0}; seeds.state < 20; seeds.state++) {
        draw(&rng, drawn);
        solve(convex, build_drawn, drawn);
        assert_optimal(drawn);
    }
}

static PivotOutcome pivot_drawn(Convex *convex, Drawn *drawn, double price_error, double passes_max)
{
    convex_clear(convex);
    build_drawn(convex, drawn);
    return convex_pivot(convex, (PivotSpec){SCALE, price_error, 1e4, passes_max});
}

static void pivots_end_at_an_optimum_from_any_prices(void **state)
{
    Convex *convex = convex_new(*state);
    Drawn *drawn = ARENA_ARRAY(*state, Drawn, 1);
    for (Rng rng = {2}, seeds = {0}; seeds.state < 40; seeds.state++) {
        draw(&rng, drawn);
        for (int r = 0; r < ROWS; r++)
            drawn->prices[r] = rng_between(&rng, -100, 100);
        assert_true(pivot_drawn(convex, drawn, 0, 1e4).solved);
        assert_optimal(drawn);
        assert_true(pivot_drawn(convex, drawn, 0, 1e4).moved_mw < 1e-6);
    }
}

static void pivots_are_few_from_prices_that_are_as_near_as_said(void **state)
{
    Convex *convex = convex_new(*state);
    Drawn *drawn = ARENA_ARRAY(*state, Drawn, 2), *unsaid = drawn + 1;
    Rng rng = {3};
    draw(&rng, drawn);
    solve(convex, build_drawn, drawn);
    for (int r = 0; r < ROWS; r++)
        drawn->prices[r] += rng_between(&rng, -0.01, 0.01);
    *unsaid = *drawn;
    PivotOutcome outcome = pivot_drawn(convex, drawn, 0.1, 1e4);
    assert_optimal(drawn);
    assert_true(outcome.passes < 0.2 * pivot_drawn(convex, unsaid, 0, 1e4).passes);
}

static void pivots_that_do_not_end_change_nothing(void **state)
{
    Convex *convex = convex_new(*state);
    Drawn *drawn = ARENA_ARRAY(*state, Drawn, 1);
    draw(&(Rng){4}, drawn);
    assert_false(pivot_drawn(convex, drawn, 0, 3).solved);
    drawn->wanted_mw[0] = 1e5;
    assert_false(pivot_drawn(convex, drawn, 0, 1e4).solved);
    for (int c = 0; c < COLUMNS; c++)
        assert_true(drawn->mw[c] == 0 && drawn->prices[c % ROWS] == 0);
}

/* Solves a copy from the start; INFINITY if there is no solution. */
static double drawn_cost(Arena *arena, const Drawn *drawn)
{
    Convex *convex = convex_new(arena);
    bool solved = pivot_drawn(convex, arena_copy(arena, drawn, 1, sizeof *drawn), 0, 1e4).solved;
    return solved ? convex_cost(convex, COLUMNS) : INFINITY;
}

/* Bars or frees a column at each depth, on two ways down. Returns how many had no solution. */
static int probe_below(Arena *arena, Probe *probe, Drawn *drawn, Rng *rng, int depth)
{
    double constant = drawn_cost(arena, drawn) - probe_solve(probe, INFINITY);
    int unsolved = 0;
    probe_save(probe, depth);
    for (int way = 0; way < 2; way++) {
        Drawn *changed = arena_copy(arena, drawn, 1, sizeof *drawn);
        for (int left = 12; left > 0; left--) {
            int c = rng_below(rng, COLUMNS);
            changed->barred[c] = !changed->barred[c];
            probe_limit(probe, c, changed->barred[c] ? 0 : 100);
        }
        double cost = drawn_cost(arena, changed);
        if (isinf(cost)) {
            unsolved++;
            assert_true(isinf(probe_solve(probe, INFINITY)));
        } else {
            assert_true(probe_solve(probe, cost - constant - 1) > cost - constant - 1);
            ASSERT_NEAR(probe_solve(probe, INFINITY) + constant, cost, 1e-2);
            unsolved += depth < 2 ? probe_below(arena, probe, changed, rng, depth + 1) : 0;
        }
        probe_restore(probe, depth);
    }
    return unsolved;
}

static void a_probe_answers_as_a_new_programme_would(void **state)
{
    Convex *convex = convex_new(*state);
    Drawn *drawn = ARENA_ARRAY(*state, Drawn, 1);
    int unsolved = 0;
    for (Rng rng = {5}, seeds = {0}; seeds.state < 8; seeds.state++) {
        draw(&rng, drawn);
        convex_clear(convex);
        build_drawn(convex, drawn);
        Probe *probe = probe_begin(convex, (PivotSpec){SCALE, 0, 1e4, 1e6});
        unsolved += probe_below(*state, probe, drawn, &rng, 0);
        probe_end(probe);
    }
    assert_in_range(unsolved, 1, 50);
}

/* An offer without limit at 30 faces a bid at 50. Returns what is sold, or NAN. */
static double sold_mw(Arena *arena, double bid_mw)
{
    Convex *convex = convex_new(arena);
    double price = 40, mw = 0;
    convex_add_row(convex, &(RowSpec){.price = &price});
    convex_add_column(convex, &(ColumnSpec){&mw, .high_mw = INFINITY, .price = 30});
    convex_add_entry(convex, 0, 1);
    convex_add_column(convex, &(ColumnSpec){.high_mw = bid_mw, .price = -50});
    convex_add_entry(convex, 0, -1);
    return convex_pivot(convex, (PivotSpec){SCALE, 0, 1e4, 100}).solved ? mw : NAN;
}

static void a_column_without_limit_is_stopped_by_its_rows_or_not_at_all(void **state)
{
    ASSERT_NEAR(sold_mw(*state, 70), 70, 1e-9);
    assert_true(isnan(sold_mw(*state, INFINITY)));
}

typedef struct {
    double load_mw, price, mw[3];
} Auction;

/* 300 and 100 MW at 280, and 500 MW at 1,200. */
static void build_auction(Convex *convex, void *context)
{
    static const double offered_mw[] = {300, 100, 500}, prices[] = {280, 280, 1200};
    Auction *auction = context;
    convex_add_row(convex, &(RowSpec){&auction->price, auction->load_mw, auction->load_mw,
                                      auction->price, 1, .rank = RANK_SECOND});
    for (int c = 0; c < 3; c++) {
        convex_add_column(convex, &(ColumnSpec){&auction->mw[c], 0, 0, offered_mw[c], prices[c],
                                                RANK_FIRST, .offered_mw = offered_mw[c]});
        convex_add_entry(convex, 0, 1);
    }
}

static void ties_go_pro_rata_wherever_the_steps_began(void **state)
{
    Convex *convex = convex_new(*state);
    Auction auction = {200, 280, {100, 100, 0}};
    solve(convex, build_auction, &auction);
    ASSERT_NEAR(auction.mw[1], 100, 1e-3);
    convex_share_ties(convex, SCALE);
    ASSERT_NEAR(auction.mw[0], 150, 1e-4);
    ASSERT_NEAR(auction.mw[1], 50, 1e-4);
}

static void on_a_step_edge_the_price_is_the_least_that_nothing_bars(void **state)
{
    Convex *convex = convex_new(*state);
    Auction auction = {400, 700, {300, 100, 0}};
    solve(convex, build_auction, &auction);
    ASSERT_NEAR(auction.price, 700, 1e-3);
    convex_least_prices(convex, SCALE, RANK_THIRD);
    ASSERT_NEAR(auction.price, 280, 1e-4);
    /* A buyer that was left out would take power at under 500. */
    convex_add_column(convex, &(ColumnSpec){.high_mw = INFINITY, .price = -500});
    convex_add_entry(convex, 0, -1);
    convex_least_prices(convex, SCALE, RANK_THIRD);
    ASSERT_NEAR(auction.price, 500, 1e-4);
}

/* A step that stops short has a seller at 30 sell a sliver that nobody buys. */
static void a_sliver_that_its_row_is_missed_by_sets_no_price(void **state)
{
    Convex *convex = convex_new(*state);
    double price = 30.01, mw = 0;
    convex_add_row(convex, &(RowSpec){&price, 0, 0, price, 1, .rank = RANK_FIRST});
    convex_add_column(convex, &(ColumnSpec){&mw, .high_mw = 100, .price = 30});
    convex_add_entry(convex, 0, 1);
    convex_step(convex, (StepSpec){100, 100, 1, 1, 1, 50, 0, NULL});
    ASSERT_NEAR(mw, 0.01, 1e-9);
    convex_least_prices(convex, SCALE, RANK_FIRST);
    ASSERT_NEAR(price, 0, 1e-4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_step_balances_give_against_stiffness),
        ARENA_TEST(a_row_holds_nothing_back_until_its_room_is_used_up),
        ARENA_TEST(only_a_large_step_is_left_coarse),
        ARENA_TEST(zones_reach_the_whole_programmes_answer_on_any_threads),
        ARENA_TEST(settled_places_cost_no_iterations),
        ARENA_TEST(repeated_steps_end_at_an_optimum),
        ARENA_TEST(pivots_end_at_an_optimum_from_any_prices),
        ARENA_TEST(pivots_are_few_from_prices_that_are_as_near_as_said),
        ARENA_TEST(pivots_that_do_not_end_change_nothing),
        ARENA_TEST(a_probe_answers_as_a_new_programme_would),
        ARENA_TEST(a_column_without_limit_is_stopped_by_its_rows_or_not_at_all),
        ARENA_TEST(ties_go_pro_rata_wherever_the_steps_began),
        ARENA_TEST(on_a_step_edge_the_price_is_the_least_that_nothing_bars),
        ARENA_TEST(a_sliver_that_its_row_is_missed_by_sets_no_price),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
