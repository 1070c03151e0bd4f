#include "model/islands.h"

static int root_of(int *parents, int area)
{
    while (parents[area] != area)
        area = parents[area] = parents[parents[area]];
    return area;
}

/* The lower index becomes the root, so an island's first area is its root. */
static void unite(int *parents, int a, int b)
{
    a = root_of(parents, a);
    b = root_of(parents, b);
    parents[a > b ? a : b] = a < b ? a : b;
}

static int *number_islands(Arena *arena, const Market *market, int *count)
{
    int *parents = ARENA_ARRAY(arena, int, market->area_count);
    int *island_of = ARENA_ARRAY(arena, int, market->area_count);
    for (int a = 0; a < market->area_count; a++)
        parents[a] = a;
    for (int l = 0; l < market->line_count; l++)
        unite(parents, market->lines[l].from, market->lines[l].to);
    for (const Corridor *c = market->corridors; c < market->corridors + market->corridor_count; c++)
        for (int k = 1; k < c->term_count; k++)
            unite(parents, market->lines[c->terms[0].line].to, market->lines[c->terms[k].line].to);
    *count = 0;
    for (int a = 0; a < market->area_count; a++)
        island_of[a] = root_of(parents, a) == a ? (*count)++ : island_of[root_of(parents, a)];
    return island_of;
}

typedef struct {
    Arena *arena;
    const Market *market;
    const Result *result;
    const int *island_of;
    int *area_places, *line_places; /* each one's index in its island */
} Cutting;

/* Appends a copy of `item` to a list that has `count` items. */
#define APPEND(arena, list, count, item)                                                           \
    ((list) = grown((arena), (list), (count), sizeof *(list)), (list)[count] = (item))

/* Lists double whenever their count reaches a power of two. */
static void *grown(Arena *arena, void *items, int count, size_t size)
{
    int room = count;
    return (count & (count - 1)) == 0 && count > 0
               ? arena_grow(arena, items, &room, count + 1, size)
               : items;
}

static Island empty_island(const Cutting *cutting)
{
    Arena *arena = cutting->arena;
    Island island = {.market = *cutting->market,
                     .result = {.areas = ARENA_ARRAY(arena, AreaResult, 1),
                                .lines = ARENA_ARRAY(arena, LineResult, 1),
                                .corridors = ARENA_ARRAY(arena, CorridorResult, 1),
                                .contracts = ARENA_ARRAY(arena, ContractResult, 1)},
                     .areas = ARENA_ARRAY(arena, int, 1),
                     .lines = ARENA_ARRAY(arena, int, 1)};
    Market *market = &island.market;
    market->area_count = market->line_count = market->corridor_count = market->contract_count = 0;
    market->areas = ARENA_ARRAY(arena, Area, 1);
    market->lines = ARENA_ARRAY(arena, Line, 1);
    market->corridors = ARENA_ARRAY(arena, Corridor, 1);
    market->contracts = ARENA_ARRAY(arena, Contract, 1);
    return island;
}

static void place_areas_and_lines(const Cutting *cutting, Island *islands)
{
    Arena *arena = cutting->arena;
    for (int a = 0; a < cutting->market->area_count; a++) {
        Island *island = &islands[cutting->island_of[a]];
        int place = cutting->area_places[a] = island->market.area_count++;
        APPEND(arena, island->market.areas, place, cutting->market->areas[a]);
        APPEND(arena, island->result.areas, place, cutting->result->areas[a]);
        APPEND(arena, island->areas, place, a);
    }
    for (int l = 0; l < cutting->market->line_count; l++) {
        Line line = cutting->market->lines[l];
        Island *island = &islands[cutting->island_of[line.to]];
        int place = cutting->line_places[l] = island->market.line_count++;
        line.from = cutting->area_places[line.from];
        line.to = cutting->area_places[line.to];
        APPEND(arena, island->market.lines, place, line);
        APPEND(arena, island->result.lines, place, cutting->result->lines[l]);
        APPEND(arena, island->lines, place, l);
    }
}

static void place_corridors_and_contracts(const Cutting *cutting, Island *islands)
{
    Arena *arena = cutting->arena;
    const Market *market = cutting->market;
    for (int c = 0; c < market->corridor_count; c++) {
        Corridor corridor = market->corridors[c];
        Island *island = &islands[corridor.term_count > 0
                                      ? cutting->island_of[market->lines[corridor.terms[0].line].to]
                                      : 0];
        int place = island->market.corridor_count++;
        corridor.terms =
            arena_copy(arena, corridor.terms, corridor.term_count, sizeof *corridor.terms);
        for (int k = 0; k < corridor.term_count; k++)
            corridor.terms[k].line = cutting->line_places[corridor.terms[k].line];
        APPEND(arena, island->market.corridors, place, corridor);
        APPEND(arena, island->result.corridors, place, cutting->result->corridors[c]);
    }
    for (int c = 0; c < market->contract_count; c++) {
        Contract contract = market->contracts[c];
        Island *island = &islands[cutting->island_of[market->lines[contract.line].to]];
        int place = island->market.contract_count++;
        contract.line = cutting->line_places[contract.line];
        APPEND(arena, island->market.contracts, place, contract);
        APPEND(arena, island->result.contracts, place, cutting->result->contracts[c]);
    }
}

Island *market_islands(Arena *arena, const Market *market, const Result *result, int *count)
{
    Cutting cutting = {arena,
                       market,
                       result,
                       number_islands(arena, market, count),
                       ARENA_ARRAY(arena, int, market->area_count),
                       ARENA_ARRAY(arena, int, market->line_count)};
    Island *islands = ARENA_ARRAY(arena, Island, *count);
    for (int i = 0; i < *count; i++)
        islands[i] = empty_island(&cutting);
    place_areas_and_lines(&cutting, islands);
    place_corridors_and_contracts(&cutting, islands);
    return islands;
}

/* An island whose game ended sooner stands as it ended. */
static void add_round(const Island *island, GameRound *round)
{
    const GameReport *game = &island->result.game;
    const GameRound *own = game->trace;
    while (own + 1 < game->trace + game->trace_count && own[1].round <= round->round)
        own++;
    round->imbalance_mwh += own->imbalance_mwh;
    for (int a = 0; a < island->market.area_count; a++) {
        round->energy_price[island->areas[a]] = own->energy_price[a];
        round->certificate_price[island->areas[a]] = own->certificate_price[a];
    }
    for (int l = 0; l < island->market.line_count; l++) {
        round->green_share[island->lines[l]] = own->green_share[l];
        round->other_share[island->lines[l]] = own->other_share[l];
    }
}

static GameReport join_reports(Arena *arena, const Market *market, const Island *islands, int count)
{
    const GameReport *longest = &islands[0].result.game;
    GameReport report = {.converged = true};
    for (int i = 0; i < count; i++) {
        const GameReport *game = &islands[i].result.game;
        longest = game->rounds > longest->rounds ? game : longest;
        report.converged &= game->converged;
        report.imbalance_mwh += game->imbalance_mwh;
        report.traded_mwh += game->traded_mwh;
    }
    report.rounds = longest->rounds;
    report.trace_count = longest->trace_count;
    report.trace = ARENA_ARRAY(arena, GameRound, report.trace_count);
    for (int k = 0; k < report.trace_count; k++) {
        report.trace[k] = (GameRound){longest->trace[k].round,
                                      0,
                                      ARENA_ARRAY(arena, double, market->area_count),
                                      ARENA_ARRAY(arena, double, market->area_count),
                                      ARENA_ARRAY(arena, double, market->line_count),
                                      ARENA_ARRAY(arena, double, market->line_count)};
        for (int i = 0; i < count; i++)
            add_round(&islands[i], &report.trace[k]);
    }
    return report;
}

void islands_join(Arena *arena, const Market *market, const Island *islands, int count,
                  Result *result)
{
    result->lower_bound = 0;
    result->has_hull_prices = true;
    for (const Island *island = islands; island < islands + count; island++) {
        result->lower_bound += island->result.lower_bound;
        result->has_hull_prices &= island->result.has_hull_prices;
        for (int a = 0; a < island->market.area_count; a++)
            result->areas[island->areas[a]] = island->result.areas[a];
    }
    result->game = join_reports(arena, market, islands, count);
}
