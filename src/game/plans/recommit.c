/* The one move is to take a unit out of the merit order and put it back on its best plan. */
#include "recommit.h"

#include <math.h>

#include "base/numbers.h"
#include "commitment/unit_plan.h"
#include "game/moves.h"

static const int SWEEPS_MAX = 3;
static const int PARTNERS_MAX = 6;        /* in exchanges, which keeps them linear in the units */
static const double NOTABLE_SHARE = 1e-5; /* of an hour's turnover */

typedef struct {
    AreaState *state;
    MeritOrder *merit;
    double notable; /* a smaller saving is rounding */
} Search;

/* One unit outside the merit order, and what each way of running would add to the area's cost. */
typedef struct {
    const Search *search;
    int alike;
    const UnitKind *kind;
    double off_cost[PERIODS_MAX], charge[PERIODS_MAX];
    Outlook outlook;
} Newcomer;

static double added_cost(const void *context, int t, double mw)
{
    const Newcomer *unit = context;
    return unit_hourly_cost(unit->kind->unit, mw) + unit->charge[t] * mw +
           merit_cost(unit->search->merit, t, -mw) - unit->off_cost[t];
}

static void look(Newcomer *unit, const Search *search, int alike)
{
    const UnitKind *kind = search->state->kinds[alike].kind;
    *unit = (Newcomer){.search = search,
                       .alike = alike,
                       .kind = kind,
                       .outlook = {.cost = added_cost, .context = unit}};
    for (int t = 0; t < kind->period_count; t++) {
        unit->off_cost[t] = merit_cost(search->merit, t, 0);
        unit->charge[t] = merit_charge(search->merit, alike, t);
        unit->outlook.wanted_mw[t] = clamp(merit_wanted_mw(search->merit, alike, t),
                                           kind->unit->min_mw, kind->unit->available_mw[t]);
    }
}

static void add_units(const Search *search, int alike, UnitGroup *group, double count)
{
    group->count += count;
    merit_add_group(search->merit, alike, group, count);
}

typedef struct {
    UnitGroup *group;
    double cost;
} Choice;

static Choice best_choice(const Newcomer *unit)
{
    AreaState *state = unit->search->state;
    bool on[PERIODS_MAX];
    unit_best_plan(unit->kind, &unit->outlook, on);
    return (Choice){alike_group(state, &state->kinds[unit->alike], on, unit->outlook.wanted_mw),
                    unit_plan_cost(unit->kind, &unit->outlook, on)};
}

static Choice choose(const Search *search, int alike)
{
    Newcomer unit;
    look(&unit, search, alike);
    return best_choice(&unit);
}

/* Takes the kind's fractions out, and puts as many whole units back. */
static void make_whole(const Search *search, int f)
{
    AlikeUnits *alike = &search->state->kinds[f];
    int missing = alike->kind->count;
    for (UnitGroup *group = alike->groups; group != NULL; group = group->next) {
        double whole = floor(group->count + NEARLY_WHOLE);
        if (whole != group->count)
            merit_add_group(search->merit, f, group, whole - group->count);
        group->count = whole;
        missing -= (int)whole;
    }
    for (; missing > 0; missing--)
        add_units(search, f, choose(search, f).group, 1);
}

/* Moves one of the group's units if that saves anything, and returns the saving. */
static double improve(const Search *search, int alike, UnitGroup *group)
{
    add_units(search, alike, group, -1);
    Newcomer unit;
    look(&unit, search, alike);
    Choice best = best_choice(&unit);
    double saving =
        best.group == group ? 0 : unit_plan_cost(unit.kind, &unit.outlook, group->on) - best.cost;
    add_units(search, alike, saving > search->notable ? best.group : group, 1);
    return saving > search->notable ? saving : 0;
}

static double improve_alike(const Search *search, int place)
{
    int f = search->state->largest_first[place];
    AlikeUnits *alike = &search->state->kinds[f];
    double total = 0;
    for (UnitGroup *group = alike->groups; alike->kind->has_choice && group != NULL;
         group = group->next) {
        double saving = 1;
        for (int left = (int)group->count; left > 0 && saving > 0; left--)
            total += saving = improve(search, f, group);
    }
    return total;
}

/* A unit of a kind, on a group's plan. */
typedef struct {
    int alike;
    UnitGroup *group;
} Member;

/* Takes the unit out of the merit order, and returns what it had added to the cost. */
static double take_out(const Search *search, Member member)
{
    add_units(search, member.alike, member.group, -1);
    Newcomer unit;
    look(&unit, search, member.alike);
    return unit_plan_cost(unit.kind, &unit.outlook, member.group->on);
}

/* With both out, the first chooses before the second: it may take over the second's work. */
static double exchange(const Search *search, Member first, Member second)
{
    double saving = take_out(search, first);
    saving += take_out(search, second);
    Choice one = choose(search, first.alike);
    add_units(search, first.alike, one.group, 1);
    Choice two =
        one.group == first.group ? (Choice){second.group, INFINITY} : choose(search, second.alike);
    saving -= one.cost + two.cost;
    if (saving > search->notable) {
        add_units(search, second.alike, two.group, 1);
        return saving;
    }
    add_units(search, first.alike, one.group, -1);
    add_units(search, first.alike, first.group, 1);
    add_units(search, second.alike, second.group, 1);
    return 0;
}

static bool could_take_over(const UnitKind *kind, const UnitGroup *taker, const UnitGroup *giver)
{
    for (int t = 0; t < kind->period_count; t++)
        if (giver->on[t] && !taker->on[t])
            return true;
    return false;
}

/* Tries a few of the kinds nearest in size, which are the likeliest to stand in for each other. */
static double exchange_with_others(const Search *search, Member first, int place)
{
    const AreaState *state = search->state;
    double total = 0;
    int tried = 0;
    for (int step = 1; step < 2 * state->alike_count && tried < PARTNERS_MAX; step++) {
        int i = step % 2 ? place + (step + 1) / 2 : place - step / 2;
        if (i < 0 || i >= state->alike_count)
            continue;
        const AlikeUnits *alike = &state->kinds[state->largest_first[i]];
        for (UnitGroup *group = alike->groups; alike->kind->has_choice && group != NULL;
             group = group->next) {
            if (first.group->count == 0 || group->count == 0 ||
                !could_take_over(alike->kind, first.group, group))
                continue;
            total += exchange(search, first, (Member){state->largest_first[i], group});
            tried++;
        }
    }
    return total;
}

static double exchange_alike(const Search *search, int place)
{
    int f = search->state->largest_first[place];
    const AlikeUnits *alike = &search->state->kinds[f];
    double total = 0;
    for (UnitGroup *group = alike->groups; alike->kind->has_choice && group != NULL;
         group = group->next)
        if (group->count > 0)
            total += exchange_with_others(search, (Member){f, group}, place);
    return total;
}

/* Repeats a move over every kind, given by its place in order of size, until it saves no more. */
static double sweep(const Search *search, double (*move)(const Search *, int))
{
    double total = 0, saving = 1;
    for (int done = 0; done < SWEEPS_MAX && saving > 0; done++) {
        saving = 0;
        for (int i = 0; i < search->state->alike_count; i++)
            saving += move(search, i);
        total += saving;
    }
    return total;
}

double recommit_units(AreaState *state, MeritOrder *merit, bool exchanges)
{
    double turnover = state->base_stiffness * state->size_mw * state->size_mw;
    Search search = {state, merit, NOTABLE_SHARE * turnover};
    for (int i = 0; i < state->alike_count; i++)
        make_whole(&search, state->largest_first[i]);
    double saving = sweep(&search, improve_alike);
    if (exchanges) {
        saving += sweep(&search, exchange_alike);
        saving += sweep(&search, improve_alike);
    }
    for (int f = 0; f < state->alike_count; f++)
        alike_drop_empty(state, &state->kinds[f]);
    return saving;
}
