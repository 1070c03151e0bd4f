/* A line belongs to its buyer's zone, which borrows the seller's rows if they lie in another. */
#include "market_programme.h"

#include <math.h>

#include "base/numbers.h"
#include "game/moves.h"

struct MarketProgramme {
    Arena *arena;
    Board *board;
    Arena **zone_arenas; /* their own, as zones work in parallel */
    Convex **parts;
    AreaProgramme *areas;
    Boldness boldness;
};

/* Where the rows begin that an area trades through, as a seller or as a buyer. */
typedef struct {
    int energy, certificates;
} AreaRows;

/* A line in its zone's part: where the rows that it enters begin, and the give of its columns. */
typedef struct {
    const Board *board;
    const LineState *tie;
    Convex *convex;
    AreaRows seller, buyer;
    int split, link;
    double give;
} Placing;

static int add_link_rows(const Placing *placing, RowSpec spec)
{
    const LineState *tie = placing->tie;
    int first = convex_row_count(placing->convex);
    spec.low_mw = -tie->limits.ramp_mw;
    spec.high_mw = tie->limits.ramp_mw;
    for (int k = 0; k < tie->link_count; k++) {
        spec.price = &tie->links[k].closing_price;
        spec.posted_price = *spec.price;
        convex_add_row(placing->convex, &spec);
    }
    return first;
}

static int add_split_rows(const Placing *placing, RowSpec spec)
{
    int first = convex_row_count(placing->convex);
    for (int t = 0; t < placing->board->period_count; t++) {
        spec.price = &placing->tie->split_price[t];
        spec.posted_price = *spec.price;
        spec.low_mw = spec.high_mw = placing->tie->contract_mw[t];
        convex_add_row(placing->convex, &spec);
    }
    return first;
}

static int borrow_rows(Convex *convex, const AreaProgramme *area, int good)
{
    int first = convex_row_count(convex);
    for (int t = 0; t < area->board->period_count; t++)
        convex_borrow_row(convex, (RowPlace){area->convex, area_row(area, good, t)},
                          &area->state->goods[good].own_price[t]);
    return first;
}

/* Borrows them for the seller's first line into the zone; the others use the same. */
static AreaRows find_seller(Convex *convex, const AreaProgramme *seller, AreaRows *borrowed)
{
    if (seller->convex == convex)
        return (AreaRows){area_row(seller, GOOD_ENERGY, 0),
                          area_row(seller, GOOD_CERTIFICATES_OUT, 0)};
    if (borrowed->energy == 0) { /* row 0 is always the zone's own */
        borrowed->energy = borrow_rows(convex, seller, GOOD_ENERGY);
        borrowed->certificates = borrow_rows(convex, seller, GOOD_CERTIFICATES_OUT);
    }
    return *borrowed;
}

static void add_stretch(const Placing *placing, int s)
{
    Convex *convex = placing->convex;
    const LineState *tie = placing->tie;
    Stretch *stretch = &tie->stretches[s];
    convex_add_column(convex, &(ColumnSpec){&stretch->mw, 1, stretch->low_mw, stretch->high_mw,
                                            &(CostStep){0}, 1, placing->give / stretch->length});
    for (int t = stretch->first; t < stretch->first + stretch->length; t++) {
        convex_add_entry(convex, placing->seller.energy + t, -1);
        convex_add_entry(convex, placing->buyer.energy + t, 1 - tie->line->loss);
        convex_add_entry(convex, placing->split + t, 1);
    }
    for (int k = 0; k < tie->link_count; k++)
        convex_add_entry(convex, placing->link + k,
                         (tie->links[k].after == s) - (tie->links[k].before == s));
}

static void add_spot(const Placing *placing, int t)
{
    Convex *convex = placing->convex;
    const LineState *tie = placing->tie;
    CostStep charge = {INFINITY, line_state_tariff(tie)};
    /* The flow's own limit is the one that binds. */
    double most_mw = 2 * tie->line->max_mw[t] + 1;
    ColumnSpec spec = {&tie->green_mw[t], 1, 0, most_mw, &charge, 1, placing->give};
    convex_add_column(convex, &spec);
    convex_add_entry(convex, placing->split + t, -1);
    convex_add_entry(convex, placing->seller.certificates + t, -1);
    convex_add_entry(convex, placing->buyer.certificates + t, 1 - tie->line->loss);
    charge.price += line_state_fine(placing->board, tie);
    spec.mw = &tie->other_mw[t];
    convex_add_column(convex, &spec);
    convex_add_entry(convex, placing->split + t, -1);
}

static void add_tie(const MarketProgramme *programme, const LineState *tie, AreaRows *borrowed)
{
    const AreaProgramme *from = &programme->areas[tie->line->from];
    const AreaProgramme *to = &programme->areas[tie->line->to];
    Boldness boldness = programme->boldness;
    RowSpec spec = {.stiffness = boldness.firmness *
                                 larger(from->state->base_stiffness, to->state->base_stiffness),
                    .give =
                        smaller(from->state->size_mw, to->state->size_mw) / boldness.price_width};
    Placing placing = {
        .board = programme->board,
        .tie = tie,
        .convex = to->convex,
        .seller = find_seller(to->convex, from, &borrowed[tie->line->from]),
        .buyer = {area_row(to, GOOD_ENERGY, 0), area_row(to, GOOD_CERTIFICATES_IN, 0)},
        .give = spec.give};
    placing.split = add_split_rows(&placing, spec);
    placing.link = add_link_rows(&placing, spec);
    for (int s = 0; s < tie->stretch_count; s++)
        add_stretch(&placing, s);
    for (int t = 0; t < programme->board->period_count; t++)
        add_spot(&placing, t);
}

static void add_areas_task(void *context, int zone)
{
    MarketProgramme *programme = context;
    const Zones *zones = &programme->board->zones;
    convex_clear(programme->parts[zone]);
    for (int i = zones->first[zone]; i < zones->first[zone + 1]; i++) {
        AreaProgramme *area = &programme->areas[zones->areas[i]];
        *area = (AreaProgramme){.board = programme->board,
                                .state = &programme->board->areas[zones->areas[i]],
                                .convex = programme->parts[zone],
                                .trade = TRADE_CLOSING,
                                .firmness = programme->boldness.firmness,
                                .price_width = programme->boldness.price_width};
        area_add_market(area);
        area_add_units(area);
    }
}

static void add_lines_task(void *context, int zone)
{
    const MarketProgramme *programme = context;
    const Zones *zones = &programme->board->zones;
    Arena *scratch = arena_new();
    AreaRows *borrowed = ARENA_ARRAY(scratch, AreaRows, programme->board->market->area_count);
    for (int i = zones->first[zone]; i < zones->first[zone + 1]; i++) {
        const AreaAccount *account = programme->board->areas[zones->areas[i]].account;
        for (int k = 0; k < account->inbound_count; k++)
            add_tie(programme, &programme->board->lines[account->inbound[k]], borrowed);
    }
    arena_free(scratch);
}

ConvexOutcome market_programme_step(MarketProgramme *programme, Boldness boldness, StepSpec spec)
{
    Workers *workers = programme->board->solving->workers;
    programme->boldness = boldness;
    workers_run(workers, programme->board->zones.count, add_areas_task, programme);
    workers_run(workers, programme->board->zones.count, add_lines_task, programme);
    return convex_step_jointly(programme->parts, programme->board->zones.count, workers, spec);
}

MarketProgramme *market_programme_new(Board *board)
{
    Arena *arena = arena_new();
    MarketProgramme *programme = ARENA_ARRAY(arena, MarketProgramme, 1);
    Zones zones = board->zones;
    *programme =
        (MarketProgramme){.arena = arena,
                          .board = board,
                          .zone_arenas = ARENA_ARRAY(arena, Arena *, zones.count),
                          .parts = ARENA_ARRAY(arena, Convex *, zones.count),
                          .areas = ARENA_ARRAY(arena, AreaProgramme, board->market->area_count)};
    for (int z = 0; z < zones.count; z++) {
        programme->zone_arenas[z] = arena_new();
        programme->parts[z] = convex_new(programme->zone_arenas[z]);
    }
    return programme;
}

void market_programme_free(MarketProgramme *programme)
{
    for (int z = 0; z < programme->board->zones.count; z++)
        arena_free(programme->zone_arenas[z]);
    arena_free(programme->arena);
}
