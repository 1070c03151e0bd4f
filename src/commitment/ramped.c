/* A backward sweep over the starts and ends of spells, which two things keep short. The unramped
 * plan, costed under the ramps, is one to beat, so the unramped costs rule out most starts and
 * ends. And a spell soon forgets how it began: its curve becomes parallel to that of the trunk, a
 * spell that never stops, and from there on the trunk's work serves it. */
#include "ramped.h"

#include <math.h>
#include <string.h>

#include "rests.h"
#include "spell_curve.h"

enum { STACK_PIECES = 4096 };

typedef struct {
    const UnitDay *day;
    const Unramped *bound;
    double to_beat;

    Piece *room, *room_end;
    Arena *overflow; /* only very slow ramps over many cost steps need it */
    Piece *scratch[3];

    bool has_trunk[PERIODS_MAX];
    SpellCurve trunk[PERIODS_MAX];

    /* By a spell's end: the least net cost from there on, INFINITY if that end is ruled out, and
     * the next start. Then the best end from there on, for the trunk and for an unramped tail. */
    Choice after[PERIODS_MAX + 1];
    Choice trunk_end[PERIODS_MAX + 2];
    double least_tail[PERIODS_MAX + 2];
    Choice from_start[PERIODS_MAX]; /* the least net cost from a start on, and its spell's end */
} Search;

/* Room for so many pieces, which stays free until `room` is moved past it. */
static Piece *room_for(Search *search, int count)
{
    if (search->room_end - search->room < count) {
        int size = count > STACK_PIECES ? 4 * count : 4 * STACK_PIECES;
        search->overflow = search->overflow != NULL ? search->overflow : arena_new();
        search->room = ARENA_ARRAY(search->overflow, Piece, size);
        search->room_end = search->room + size;
    }
    return search->room;
}

/* The spell's curve in this period; `before` is NULL in its first. */
static void extend(const UnitDay *day, int period, double cap_mw, const SpellCurve *before,
                   SpellCurve *curve)
{
    if (before == NULL)
        curve_open(day, period, smaller(cap_mw, day->model->first_cap_mw[period]), curve);
    else
        curve_advance(day, period, cap_mw, before, curve);
}

/* A trunk begins with a spell of the unramped plan, and runs until the unit must be off. */
static void grow_trunks(Search *search, const UnitPlan *plan)
{
    const UnitDay *day = search->day;
    memset(search->has_trunk, 0, sizeof search->has_trunk);
    for (int i = 0; i < plan->spell_count; i++) {
        int start = plan->spells[i].start;
        const SpellCurve *before = NULL;
        for (int t = start; t < day->latest_end[start] && !search->has_trunk[t]; t++) {
            SpellCurve *curve = &search->trunk[t];
            int most = (before != NULL ? before->count : 0) + curve_growth(day->model);
            curve->pieces = room_for(search, most);
            extend(day, t, day->model->available_mw[t], before, curve);
            search->room += curve->count;
            search->has_trunk[t] = true;
            before = curve;
        }
    }
}

/* How a spell ends: its whole net cost, its last output, and the best one before that. */
typedef struct {
    double cost, mw, best_before_mw;
} Ending;

static Ending end_spell(const Search *search, int end, const SpellCurve *before)
{
    SpellCurve curve = {.pieces = search->scratch[2]};
    extend(search->day, end - 1, search->day->model->last_cap_mw[end - 1], before, &curve);
    Ending ending = {.best_before_mw = curve.best_before_mw};
    ending.cost = curve_least(&curve, &ending.mw);
    return ending;
}

/* One spell, followed from its start. */
typedef struct {
    SpellCurve curves[2];
    const SpellCurve *latest; /* NULL before its first period */
    double above_trunk;       /* once it has joined the trunk */
} Branch;

/* Takes the branch through this period; true if it has joined the trunk. */
static bool follow(const Search *search, int period, Branch *branch)
{
    SpellCurve *curve = &branch->curves[period % 2];
    curve->pieces = search->scratch[period % 2];
    extend(search->day, period, search->day->model->available_mw[period], branch->latest, curve);
    branch->latest = curve;
    if (!search->has_trunk[period] || !curves_parallel(curve, &search->trunk[period]))
        return false;
    /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): has_trunk says so */
    branch->above_trunk = curve->cost_at_low - search->trunk[period].cost_at_low;
    return true;
}

/* Fills in the spell's best outputs, and returns its net cost. */
static double dispatch(const Search *search, Spell spell, double *mw)
{
    const UnitModel *model = search->day->model;
    int last = spell.end - 1;
    double best_before_mw[PERIODS_MAX];
    Branch branch = {0};
    bool joined = false;
    for (int t = spell.start; t < last; t++) {
        if (joined)
            branch.latest = &search->trunk[t];
        else
            joined = follow(search, t, &branch);
        best_before_mw[t] = branch.latest->best_before_mw;
    }
    bool on_trunk = joined && branch.latest == &search->trunk[last - 1];
    Ending ending = end_spell(search, spell.end, branch.latest);
    best_before_mw[last] = ending.best_before_mw;
    mw[last] = ending.mw;
    for (int t = last; t > spell.start; t--)
        mw[t - 1] =
            clamp(best_before_mw[t], mw[t] - model->limits.up_mw, mw[t] + drop_mw(model, t));
    return ending.cost + (on_trunk ? branch.above_trunk : 0);
}

static double dispatch_plan(const Search *search, const UnitPlan *plan, double *mw)
{
    double cost = plan_start_costs(search->day->model, plan);
    for (int i = 0; i < plan->spell_count; i++)
        cost += dispatch(search, plan->spells[i], mw);
    return cost;
}

static void weigh_end(Search *search, int end, Choice after)
{
    const Unramped *bound = search->bound;
    bool runs_on = end < search->day->model->periods && search->day->latest_end[end] > end;
    search->trunk_end[end] = runs_on ? search->trunk_end[end + 1] : (Choice){INFINITY, 0};
    search->least_tail[end] = runs_on ? search->least_tail[end + 1] : INFINITY;
    search->after[end] = (Choice){INFINITY, 0};
    if (bound->to_end[end] + after.cost >= search->to_beat)
        return;
    search->after[end] = after;
    search->least_tail[end] = smaller(search->least_tail[end], bound->tail[end] + after.cost);
    if (end >= 2 && search->has_trunk[end - 2]) {
        double cost = end_spell(search, end, &search->trunk[end - 2]).cost + after.cost;
        search->trunk_end[end] = cheaper(search->trunk_end[end], (Choice){cost, end});
    }
}

static int later(int a, int b)
{
    return a > b ? a : b;
}

static Choice weigh_start(const Search *search, int start)
{
    const Unramped *bound = search->bound;
    Choice best = {INFINITY, 0};
    if (bound->to_start[start] == INFINITY)
        return best;
    int earliest = search->day->model->earliest_end[start];
    int latest = search->day->latest_end[start];
    double allowed = search->to_beat - bound->to_start[start];
    if (bound->alone[start] + search->after[start + 1].cost < allowed)
        best = (Choice){end_spell(search, start + 1, NULL).cost + search->after[start + 1].cost,
                        start + 1};
    Branch branch = {0};
    for (int end = start + 2; end <= latest; end++) {
        int first_end = later(end, earliest);
        if (bound->head[start] + search->least_tail[first_end] >= smaller(allowed, best.cost))
            break;
        if (follow(search, end - 2, &branch)) {
            Choice joined = search->trunk_end[first_end];
            return cheaper(best, (Choice){joined.cost + branch.above_trunk, joined.at});
        }
        if (end >= earliest && search->after[end].cost < INFINITY) {
            double cost = end_spell(search, end, branch.latest).cost + search->after[end].cost;
            best = cheaper(best, (Choice){cost, end});
        }
    }
    return best;
}

/* Returns the first start of the best plan that is not ruled out; the day's end for no start. */
static Choice sweep(Search *search)
{
    const UnitDay *day = search->day;
    const UnitModel *model = day->model;
    int periods = model->periods;
    Rests rests;
    rests_clear(&rests, model);
    Choice opening = {model->opening_cost[periods], periods};
    int free_until = periods; /* no rest that begins now lasts longer */
    for (int end = periods; end > 0; end--) {
        int rested = end + model->limits.down_periods;
        if (rested < periods && rested <= free_until)
            rests_add(&rests, search->from_start[rested].cost, periods - rested);
        Choice after = rests_best(&rests, periods - end);
        after.at = periods - after.at;
        weigh_end(search, end,
                  cheaper(after, (Choice){free_until < periods ? INFINITY : 0, periods}));
        int start = end - 1;
        if (day->must_be_on[start]) {
            free_until = start;
            opening.cost = INFINITY;
            rests_clear(&rests, model);
        }
        search->from_start[start] = weigh_start(search, start);
        opening = cheaper(
            opening, (Choice){model->opening_cost[start] + search->from_start[start].cost, start});
    }
    return opening;
}

static void trace_plan(const Search *search, int start, UnitPlan *plan)
{
    plan->spell_count = 0;
    while (start < search->day->model->periods) {
        int end = search->from_start[start].at;
        plan->spells[plan->spell_count++] = (Spell){start, end};
        start = search->after[end].at;
    }
}

void ramped_search(const UnitDay *day, const Unramped *bound, UnitPlan *plan, double *mw)
{
    Piece stack[STACK_PIECES];
    Search search;
    search.day = day;
    search.bound = bound;
    search.room = stack;
    search.room_end = stack + STACK_PIECES;
    search.overflow = NULL;
    int most = day->model->periods * curve_growth(day->model);
    for (int i = 0; i < COUNT_OF(search.scratch); i++) {
        search.scratch[i] = room_for(&search, most);
        search.room += most;
    }
    grow_trunks(&search, plan);
    plan->net_cost = search.to_beat = dispatch_plan(&search, plan, mw);
    Choice opening = sweep(&search);
    if (opening.cost < plan->net_cost) {
        trace_plan(&search, opening.at, plan);
        plan->net_cost = dispatch_plan(&search, plan, mw);
    }
    arena_free(search.overflow);
}
