#include "last_resorts.h"

#include <math.h>

#include "base/numbers.h"

static const double NOISE_MW = 2e-4, NOISE_PRICE = 1e-4;
/* A surcharge outweighs every price of the market, and one on trade outweighs one on a resort. */
static const double RESORT_WEIGHT = 4, TRADE_WEIGHT = 64;
enum { TURNS_MAX = 4 };

/* Columns whose sum, beyond `excused_mw`, is one of the two things. */
typedef struct {
    int count;
    int *columns;
    double excused_mw;
} Side;

typedef enum { PRESS_NEITHER, PRESS_RESORT, PRESS_TRADE } Pressed;

/* An area's lost load or spill in a period, and the trade that must not go with it. */
typedef struct {
    Side resort, trade;
    Pressed pressed;
    int turns;
} Conflict;

struct LastResorts {
    Formulation *formulation;
    int conflict_count;
    Conflict *conflicts;
    /* For each column. Loops and stores have no conflict: the column that gives way is barred. */
    bool *barred;
    double *plain_costs;
    int *cap_rows;
    int column_count;
};

/* The flow that is no breach, whatever the line's ramp and hold. */
static double excused_flow_mw(const Formulation *formulation, int line, int t)
{
    return larger(formulation->result->lines[line].contract_mw[t],
                  formulation->market->lines[line].min_mw[t]);
}

static Side new_side(const Formulation *formulation, int room)
{
    return (Side){.columns = ARENA_ARRAY(formulation->programme.arena, int, room)};
}

static void add_lines(const Formulation *formulation, const int *lines, int count, int t,
                      Side *side)
{
    for (int i = 0; i < count; i++) {
        side->columns[side->count++] = formulation->lines[lines[i]].flow + t;
        side->excused_mw += excused_flow_mw(formulation, lines[i], t);
    }
}

static Conflict shedding_and_selling(const Formulation *formulation, int a, int t)
{
    const AreaAccount *account = &formulation->accounts[a];
    Conflict conflict = {new_side(formulation, 1),
                         .trade = new_side(formulation, account->outbound_count)};
    conflict.resort.columns[conflict.resort.count++] = formulation->areas[a].lost + t;
    add_lines(formulation, account->outbound, account->outbound_count, t, &conflict.trade);
    return conflict;
}

static Conflict spilling_and_taking(const Formulation *formulation, int a, int t)
{
    const AreaAccount *account = &formulation->accounts[a];
    const AreaPlaces *places = &formulation->areas[a];
    int sell_count = formulation->market->areas[a].sell_count;
    Conflict conflict = {new_side(formulation, 1),
                         .trade = new_side(formulation, account->inbound_count + sell_count + 1)};
    conflict.resort.columns[conflict.resort.count++] = places->spill + t;
    Side *trade = &conflict.trade;
    add_lines(formulation, account->inbound, account->inbound_count, t, trade);
    trade->columns[trade->count++] = places->renewable + t;
    for (int s = 0; s < sell_count; s++)
        trade->columns[trade->count++] = places->sell[s] + t;
    trade->excused_mw += account->reserved_mw[t];
    return conflict;
}

LastResorts *last_resorts_new(Formulation *formulation)
{
    const Market *market = formulation->market;
    Arena *arena = formulation->programme.arena;
    int column_count = formulation->programme.column_count;
    LastResorts *rules = ARENA_ARRAY(arena, LastResorts, 1);
    *rules = (LastResorts){
        .formulation = formulation,
        .conflicts = ARENA_ARRAY(arena, Conflict, 2 * market->area_count * market->period_count),
        .barred = ARENA_ARRAY(arena, bool, column_count),
        .plain_costs = ARENA_ARRAY(arena, double, column_count),
        .cap_rows = ARENA_ARRAY(arena, int, column_count),
        .column_count = column_count};
    for (int a = 0; a < market->area_count; a++) {
        for (int t = 0; t < market->period_count; t++) {
            rules->conflicts[rules->conflict_count++] = shedding_and_selling(formulation, a, t);
            rules->conflicts[rules->conflict_count++] = spilling_and_taking(formulation, a, t);
        }
    }
    for (int j = 0; j < column_count; j++) {
        rules->plain_costs[j] = formulation->programme.columns[j].cost;
        rules->cap_rows[j] = ABSENT;
    }
    return rules;
}

static double side_mw(const Side *side, const double *values)
{
    double mw = -side->excused_mw;
    for (int i = 0; i < side->count; i++)
        mw += values[side->columns[i]];
    return mw;
}

/* The smaller side gives way. If the resort turns out to be needed after all, it is the trade that
 * must go; and if it turns out not to be, there is no ground for stopping the trade. */
static bool settle(Conflict *conflict, const double *values)
{
    double resort_mw = side_mw(&conflict->resort, values);
    double trade_mw = side_mw(&conflict->trade, values);
    if (conflict->pressed == PRESS_NEITHER && smaller(resort_mw, trade_mw) <= NOISE_MW)
        return false;
    Pressed wanted = resort_mw > NOISE_MW ? PRESS_TRADE : PRESS_RESORT;
    if (conflict->pressed == PRESS_NEITHER && resort_mw <= trade_mw)
        wanted = PRESS_RESORT;
    if (wanted == conflict->pressed || (wanted == PRESS_RESORT && conflict->turns >= TURNS_MAX))
        return false;
    conflict->pressed = wanted;
    conflict->turns++;
    return true;
}

static bool bar_stores_both_ways(LastResorts *rules, int a, const double *values)
{
    const Formulation *formulation = rules->formulation;
    bool changed = false;
    for (int s = 0; s < formulation->market->areas[a].storage_count; s++) {
        StorePlaces places = formulation->areas[a].stores[s];
        for (int t = 0; t < formulation->market->period_count; t++) {
            int charge = places.charge + t, discharge = places.discharge + t;
            int lesser = values[charge] < values[discharge] ? charge : discharge;
            if (values[lesser] > NOISE_MW && !rules->barred[lesser])
                changed = rules->barred[lesser] = true;
        }
    }
    return changed;
}

/* A line's claim to stay open: its spot flow, or more than any where its receiver must buy
 * certificates. It is 0 where the flow cannot be lowered in this period alone, and the line then
 * makes no loop. */
static double standing_mw(const LastResorts *rules, const double *values, int line, int t)
{
    const Formulation *formulation = rules->formulation;
    const Line *data = &formulation->market->lines[line];
    const LinePlaces *places = &formulation->lines[line];
    double mw = values[places->flow + t] - excused_flow_mw(formulation, line, t);
    if (mw <= NOISE_MW || rules->barred[places->flow + t] || isfinite(data->ramp_mw_per_hour) ||
        data->hold_hours > 0)
        return 0;
    bool is_needed = formulation->market->areas[data->to].certificate_min_mw[t] > 0 &&
                     values[places->green + t] > NOISE_MW;
    return is_needed ? INFINITY : mw;
}

/* Whether lines of a standing of at least `least_mw` lead from one area to another. */
static bool leads_to(const LastResorts *rules, const double *values, int t, double least_mw,
                     int from, int to, bool *seen)
{
    const AreaAccount *account = &rules->formulation->accounts[from];
    seen[from] = true;
    for (int i = 0; !seen[to] && i < account->outbound_count; i++) {
        int l = account->outbound[i], next = rules->formulation->market->lines[l].to;
        if (!seen[next] && standing_mw(rules, values, l, t) >= least_mw)
            (void)leads_to(rules, values, t, least_mw, next, to, seen);
    }
    return seen[to];
}

/* Bars the line of the least standing on each loop. */
static bool bar_loops(LastResorts *rules, int t, const double *values)
{
    const Market *market = rules->formulation->market;
    Arena *scratch = arena_new();
    bool changed = false;
    for (int l = 0; l < market->line_count; l++) {
        double mw = standing_mw(rules, values, l, t);
        if (mw > 0 && leads_to(rules, values, t, mw, market->lines[l].to, market->lines[l].from,
                               ARENA_ARRAY(scratch, bool, market->area_count)))
            changed = rules->barred[rules->formulation->lines[l].flow + t] = true;
    }
    arena_free(scratch);
    return changed;
}

static void set_surcharges(const LastResorts *rules)
{
    const Market *market = rules->formulation->market;
    Column *columns = rules->formulation->programme.columns;
    double dearest =
        market->period_hours *
        (market->rules.lost_load_price + market->rules.violation_price + market->rules.spill_price);
    for (int j = 0; j < rules->column_count; j++)
        columns[j].cost = rules->plain_costs[j] + rules->barred[j] * TRADE_WEIGHT * dearest;
    for (int c = 0; c < rules->conflict_count; c++) {
        const Conflict *conflict = &rules->conflicts[c];
        bool on_trade = conflict->pressed == PRESS_TRADE;
        const Side *side = on_trade ? &conflict->trade : &conflict->resort;
        for (int i = 0; conflict->pressed != PRESS_NEITHER && i < side->count; i++)
            columns[side->columns[i]].cost += (on_trade ? TRADE_WEIGHT : RESORT_WEIGHT) * dearest;
    }
}

bool last_resorts_press(LastResorts *rules, const double *values)
{
    const Market *market = rules->formulation->market;
    bool changed = false;
    for (int c = 0; c < rules->conflict_count; c++)
        changed |= settle(&rules->conflicts[c], values);
    for (int a = 0; a < market->area_count; a++)
        changed |= bar_stores_both_ways(rules, a, values);
    for (int t = 0; t < market->period_count; t++)
        changed |= bar_loops(rules, t, values);
    if (changed)
        set_surcharges(rules);
    return changed;
}

bool last_resorts_cap(LastResorts *rules, const double *values)
{
    Programme *programme = &rules->formulation->programme;
    int row_count = programme->row_count;
    for (int j = 0; j < rules->column_count; j++) {
        if (programme->columns[j].cost == rules->plain_costs[j])
            continue;
        programme->columns[j].cost = rules->plain_costs[j];
        rules->cap_rows[j] = programme_add_row(programme, "cap", 0, -INFINITY,
                                               larger(values[j], programme->columns[j].low));
        programme->rows[rules->cap_rows[j]].price_rank = RANK_RULE_PRICES;
        programme_add_term(programme, 1, j);
    }
    return programme->row_count > row_count;
}

static bool binds(const LastResorts *rules, const double *duals, int column)
{
    return rules->cap_rows[column] != ABSENT && duals[rules->cap_rows[column]] < -NOISE_PRICE;
}

void last_resorts_mark(const LastResorts *rules, const double *duals, Result *result)
{
    const Formulation *formulation = rules->formulation;
    const Market *market = formulation->market;
    for (int t = 0; t < market->period_count; t++) {
        for (int l = 0; l < market->line_count; l++)
            result->lines[l].closed[t] = binds(rules, duals, formulation->lines[l].flow + t);
        for (int a = 0; a < market->area_count; a++) {
            for (int s = 0; s < market->areas[a].storage_count; s++) {
                StorePlaces places = formulation->areas[a].stores[s];
                result->areas[a].storage[s].one_way[t] = binds(rules, duals, places.charge + t) ||
                                                         binds(rules, duals, places.discharge + t);
            }
        }
    }
}
