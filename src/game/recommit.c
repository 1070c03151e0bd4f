/* The one move is to take a unit out of the stack and put it back on its best plan. */
#include "recommit.h"

#include <math.h>

#include "base/numbers.h"
#include "commitment/unit_plan.h"
#include "game/fleet.h"

static const int SWEEPS_MAX = 3;
static const int PARTNERS_MAX = 6;        /* in exchanges, which keeps them linear in the units */
static const double NOTABLE_SHARE = 1e-5; /* of an hour's turnover */

typedef struct {
    Player *player;
    Stack *stack;
    double notable; /* a smaller saving is rounding */
} Search;

/* One unit outside the stack, and what each way of running would add to the area's cost. */
typedef struct {
    const Search *search;
    int fleet;
    const UnitKind *kind;
    double off_cost[PERIODS_MAX], charge[PERIODS_MAX];
    Outlook outlook;
} Newcomer;

static double added_cost(const void *context, int t, double mw)
{
    const Newcomer *unit = context;
    return unit_hourly_cost(unit->kind->unit, mw) + unit->charge[t] * mw +
           stack_cost(unit->search->stack, t, -mw) - unit->off_cost[t];
}

static void look(Newcomer *unit, const Search *search, int fleet)
{
    const UnitKind *kind = search->player->fleets[fleet].kind;
    *unit = (Newcomer){.search = search,
                       .fleet = fleet,
                       .kind = kind,
                       .outlook = {.cost = added_cost, .context = unit}};
    for (int t = 0; t < kind->period_count; t++) {
        unit->off_cost[t] = stack_cost(search->stack, t, 0);
        unit->charge[t] = stack_charge(search->stack, fleet, t);
        unit->outlook.wanted_mw[t] = clamp(stack_wanted_mw(search->stack, fleet, t),
                                           kind->unit->min_mw, kind->unit->available_mw[t]);
    }
}

static void add_units(const Search *search, int fleet, Crew *crew, double count)
{
    crew->count += count;
    stack_add_crew(search->stack, fleet, crew, count);
}

typedef struct {
    Crew *crew;
    double cost;
} Choice;

static Choice best_choice(const Newcomer *unit)
{
    Player *player = unit->search->player;
    bool on[PERIODS_MAX];
    unit_best_plan(unit->kind, &unit->outlook, on);
    return (Choice){fleet_crew(player, &player->fleets[unit->fleet], on, unit->outlook.wanted_mw),
                    unit_plan_cost(unit->kind, &unit->outlook, on)};
}

static Choice choose(const Search *search, int fleet)
{
    Newcomer unit;
    look(&unit, search, fleet);
    return best_choice(&unit);
}

/* Takes the fleet's fractions out, and puts as many whole units back. */
static void make_whole(const Search *search, int f)
{
    Fleet *fleet = &search->player->fleets[f];
    int missing = fleet->kind->count;
    for (Crew *crew = fleet->crews; crew != NULL; crew = crew->next) {
        double whole = floor(crew->count + NEARLY_WHOLE);
        if (whole != crew->count)
            stack_add_crew(search->stack, f, crew, whole - crew->count);
        crew->count = whole;
        missing -= (int)whole;
    }
    for (; missing > 0; missing--)
        add_units(search, f, choose(search, f).crew, 1);
}

/* Moves one of the crew's units if that saves anything, and returns the saving. */
static double improve(const Search *search, int fleet, Crew *crew)
{
    add_units(search, fleet, crew, -1);
    Newcomer unit;
    look(&unit, search, fleet);
    Choice best = best_choice(&unit);
    double saving =
        best.crew == crew ? 0 : unit_plan_cost(unit.kind, &unit.outlook, crew->on) - best.cost;
    add_units(search, fleet, saving > search->notable ? best.crew : crew, 1);
    return saving > search->notable ? saving : 0;
}

static double improve_fleet(const Search *search, int place)
{
    int f = search->player->largest_first[place];
    Fleet *fleet = &search->player->fleets[f];
    double total = 0;
    for (Crew *crew = fleet->crews; fleet->kind->has_choice && crew != NULL; crew = crew->next) {
        double saving = 1;
        for (int left = (int)crew->count; left > 0 && saving > 0; left--)
            total += saving = improve(search, f, crew);
    }
    return total;
}

/* A unit of a fleet, on a crew's plan. */
typedef struct {
    int fleet;
    Crew *crew;
} Member;

/* Takes the unit out of the stack, and returns what it had added to the cost. */
static double take_out(const Search *search, Member member)
{
    add_units(search, member.fleet, member.crew, -1);
    Newcomer unit;
    look(&unit, search, member.fleet);
    return unit_plan_cost(unit.kind, &unit.outlook, member.crew->on);
}

/* With both out, the first chooses before the second: it may take over the second's work. */
static double exchange(const Search *search, Member first, Member second)
{
    double saving = take_out(search, first);
    saving += take_out(search, second);
    Choice one = choose(search, first.fleet);
    add_units(search, first.fleet, one.crew, 1);
    Choice two =
        one.crew == first.crew ? (Choice){second.crew, INFINITY} : choose(search, second.fleet);
    saving -= one.cost + two.cost;
    if (saving > search->notable) {
        add_units(search, second.fleet, two.crew, 1);
        return saving;
    }
    add_units(search, first.fleet, one.crew, -1);
    add_units(search, first.fleet, first.crew, 1);
    add_units(search, second.fleet, second.crew, 1);
    return 0;
}

static bool could_take_over(const UnitKind *kind, const Crew *taker, const Crew *giver)
{
    for (int t = 0; t < kind->period_count; t++)
        if (giver->on[t] && !taker->on[t])
            return true;
    return false;
}

/* Tries a few of the fleets nearest in size, which are the likeliest to stand in for each other. */
static double exchange_with_others(const Search *search, Member first, int place)
{
    const Player *player = search->player;
    double total = 0;
    int tried = 0;
    for (int step = 1; step < 2 * player->fleet_count && tried < PARTNERS_MAX; step++) {
        int i = step % 2 ? place + (step + 1) / 2 : place - step / 2;
        if (i < 0 || i >= player->fleet_count)
            continue;
        const Fleet *fleet = &player->fleets[player->largest_first[i]];
        for (Crew *crew = fleet->crews; fleet->kind->has_choice && crew != NULL;
             crew = crew->next) {
            if (first.crew->count == 0 || crew->count == 0 ||
                !could_take_over(fleet->kind, first.crew, crew))
                continue;
            total += exchange(search, first, (Member){player->largest_first[i], crew});
            tried++;
        }
    }
    return total;
}

static double exchange_fleet(const Search *search, int place)
{
    int f = search->player->largest_first[place];
    const Fleet *fleet = &search->player->fleets[f];
    double total = 0;
    for (Crew *crew = fleet->crews; fleet->kind->has_choice && crew != NULL; crew = crew->next)
        if (crew->count > 0)
            total += exchange_with_others(search, (Member){f, crew}, place);
    return total;
}

/* Repeats a move over every fleet, given by its place in order of size, until it saves no more. */
static double sweep(const Search *search, double (*move)(const Search *, int))
{
    double total = 0, saving = 1;
    for (int done = 0; done < SWEEPS_MAX && saving > 0; done++) {
        saving = 0;
        for (int i = 0; i < search->player->fleet_count; i++)
            saving += move(search, i);
        total += saving;
    }
    return total;
}

double recommit_units(Player *player, Stack *stack, bool exchanges)
{
    double turnover = player->base_stiffness * player->size_mw * player->size_mw;
    Search search = {player, stack, NOTABLE_SHARE * turnover};
    for (int i = 0; i < player->fleet_count; i++)
        make_whole(&search, player->largest_first[i]);
    double saving = sweep(&search, improve_fleet);
    if (exchanges) {
        saving += sweep(&search, exchange_fleet);
        saving += sweep(&search, improve_fleet);
    }
    for (int f = 0; f < player->fleet_count; f++)
        fleet_drop_empty(player, &player->fleets[f]);
    return saving;
}
