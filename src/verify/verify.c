#include "verify/verify.h"

#include "base/grid.h"
#include "base/numbers.h"
#include "central/central.h"
#include "checks.h"
#include "verify/bound.h"

static const double REGRET_SHARE_OF_COST = 2e-5;
static const double LEAST_COST_SCALE = 1e4;

/* What one task finds about an area. It has its own arena, as tasks run side by side. */
typedef struct {
    Problems problems;
    double cost, net_cost;
    double regret, allowance;
    double hull_floor; /* its least net cost at the hull prices */
    bool solved;       /* the regret is no longer a mere bound, or cannot be made tighter */
} Finding;

typedef struct {
    const Market *market;
    const Result *result;
    const AreaAccount *accounts;
    int first_area, count;
    bool proves_hull;
    Finding *findings;
    CorridorCost corridors;
} Survey;

static Rule money_rule(const char *field, const char *what, double amount)
{
    return (Rule){field, what, 0.5 + 1e-9 * fabs(amount)};
}

static void check_lost_opportunity(const Ledger *ledger, Finding *finding, Place *place)
{
    finding->hull_floor = bound_net_cost(ledger, PRICING_CONVEX_HULL);
    double net_cost = ledger_net_cost(ledger, finding->cost, PRICING_CONVEX_HULL);
    double lost = larger(net_cost - finding->hull_floor, 0);
    expect_within(place, money_rule("lost_opportunity", "the lost opportunity", net_cost),
                  WHOLE_DAY, ledger->plan->lost_opportunity, exactly(lost));
}

static void survey_area(void *context, int index)
{
    const Survey *survey = context;
    Finding *finding = &survey->findings[index];
    Ledger ledger;
    ledger_open(&ledger, survey->market, survey->result, survey->accounts,
                survey->first_area + index);
    finding->problems.arena = arena_new();
    check_area(&ledger, &finding->problems);
    finding->cost = ledger_cost(&ledger).total;
    finding->net_cost = ledger_net_cost(&ledger, finding->cost, PRICING_MARGINAL);
    finding->allowance = ledger_rounding_allowance(&ledger);
    finding->regret = larger(0, finding->net_cost - bound_net_cost(&ledger, PRICING_MARGINAL));
    double profit = ledger_profit(&ledger, finding->cost);
    Place place = {.problems = &finding->problems, .list = "areas", .id = ledger.area->id};
    expect_within(&place, money_rule("profit", "the profit", profit), WHOLE_DAY,
                  ledger.plan->profit, exactly(profit));
    if (survey->proves_hull && finding->problems.count == 0)
        check_lost_opportunity(&ledger, finding, &place);
}

static void run_survey(Arena *scratch, Survey *survey, Workers *workers, Problems *problems)
{
    survey->accounts = area_accounts(scratch, survey->market, survey->result);
    survey->findings = ARENA_ARRAY(scratch, Finding, survey->count);
    workers_run(workers, survey->count, survey_area, survey);
    for (int i = 0; i < survey->count; i++) {
        const Problems *found = &survey->findings[i].problems;
        for (const Problem *problem = found->first; problem != NULL; problem = problem->next)
            problems_add(problems, problem->path, "%s", problem->cause);
        arena_free(found->arena);
    }
}

/* The area with the most regret among those that are, or are not, solved; NULL if none has any. */
static Finding *worst_finding(const Survey *survey, bool solved)
{
    Finding *worst = NULL;
    for (Finding *each = survey->findings; each < survey->findings + survey->count; each++) {
        if (each->solved == solved && each->regret != 0 &&
            (worst == NULL || each->regret > worst->regret))
            worst = each;
    }
    return worst;
}

static int area_of(const Survey *survey, const Finding *finding)
{
    return survey->first_area + (int)(finding - survey->findings);
}

/* The regret that is certain as `low`, and the most that there may be as `high`. */
static Range total_regret(const Survey *survey)
{
    Range total = exactly(survey->corridors.regret);
    for (int i = 0; i < survey->count; i++) {
        total.low += survey->findings[i].solved ? survey->findings[i].regret : 0;
        total.high += survey->findings[i].regret;
    }
    return total;
}

/* Solves best responses, loosest bound first, until the total is known to lie on one side of the
 * limit; or, if `to_the_end`, until it is within the limit or exact. */
static double measure_regret(const Survey *survey, double limit, bool to_the_end)
{
    for (;;) {
        Range total = total_regret(survey);
        Finding *loosest = worst_finding(survey, false);
        if (total.high <= limit || loosest == NULL || (total.low > limit && !to_the_end))
            return total.high;
        double best = 0;
        if (central_best_response(survey->market, survey->result, area_of(survey, loosest), &best))
            loosest->regret = clamp(loosest->net_cost - best, 0, loosest->regret);
        loosest->solved = true;
    }
}

static void report_regret(const Survey *survey, double limit, Problems *problems)
{
    const Finding *worst = worst_finding(survey, true);
    worst = worst != NULL ? worst : survey->findings;
    Place place = {.problems = problems,
                   .list = "areas",
                   .id = survey->market->areas[area_of(survey, worst)].id};
    if (survey->corridors.regret > worst->regret)
        problems_add(problems, "/corridors",
                     "their shadow prices leave %.2f in room unused or fines unpriced; an "
                     "equilibrium leaves at most %.2f to be gained in all",
                     survey->corridors.regret, limit);
    else
        problems_add(
            problems, place_path(&place, NULL),
            "the area gains %.2f by trading otherwise at the shadow prices; an equilibrium "
            "leaves at most %.2f to be gained in all",
            worst->regret, limit);
}

static Verdict judge_equilibrium(const Survey *survey, double limit, bool feasible_only,
                                 Problems *problems)
{
    limit += survey->corridors.allowance;
    for (int i = 0; i < survey->count; i++)
        limit += survey->findings[i].allowance;
    double regret = measure_regret(survey, limit, feasible_only);
    bool holds = feasible_only || (isfinite(limit) && regret <= limit);
    if (!holds)
        report_regret(survey, limit, problems);
    return (Verdict){holds, .regret = on_grid(regret, STEPS_PER_PRICE), .regret_limit = limit};
}

static void check_totals(const Result *result, double cost, Problems *problems)
{
    Place place = {.problems = problems};
    expect_within(&place, money_rule("cost", "the cost", cost), WHOLE_DAY, result->cost,
                  exactly(cost));
    expect_within(&place, money_rule("lower_bound", "the lower bound", cost), WHOLE_DAY,
                  result->lower_bound, (Range){-INFINITY, cost});
}

/* Rounding can bring the cost just below a tight bound, which then follows it. */
static void check_hull_bound(const Survey *survey, double cost, Problems *problems)
{
    double floors = 0;
    for (int a = 0; a < survey->count; a++)
        floors += survey->findings[a].hull_floor;
    double bound = smaller(bound_market_cost(survey->market, survey->result, floors), cost);
    expect_within(&(Place){.problems = problems}, money_rule("hull_bound", "the hull bound", cost),
                  WHOLE_DAY, survey->result->hull_bound, exactly(bound));
}

double verify_regret_limit(double cost)
{
    return REGRET_SHARE_OF_COST * larger(fabs(cost), LEAST_COST_SCALE);
}

Verdict verify_result(const Market *market, const Result *result, const VerifyOptions *options,
                      Problems *problems)
{
    size_t known_count = problems->count;
    Arena *scratch = arena_new();
    Survey survey = {.market = market,
                     .result = result,
                     .count = market->area_count,
                     .proves_hull = result->has_hull_prices && !options->just_finished,
                     .corridors = ledger_corridors(market, result)};
    check_pricing(market, result, problems);
    check_contracts(market, result, problems);
    for (int l = 0; l < market->line_count; l++)
        check_line(market, result, l, problems);
    for (int c = 0; c < market->corridor_count; c++)
        check_corridor(market, result, c, true, problems);
    run_survey(scratch, &survey, options->workers, problems);
    if (result->has_hull_prices)
        check_network_last_resorts(market, result, survey.accounts, problems);
    double cost = survey.corridors.fines;
    for (int a = 0; a < market->area_count; a++)
        cost += survey.findings[a].cost;
    check_totals(result, cost, problems);
    if (survey.proves_hull && problems->count == known_count)
        check_hull_bound(&survey, cost, problems);
    Verdict verdict = {.regret = NAN, .regret_limit = verify_regret_limit(cost)};
    if (problems->count == known_count)
        verdict =
            judge_equilibrium(&survey, verdict.regret_limit, options->feasible_only, problems);
    verdict.cost = cost;
    arena_free(scratch);
    return verdict;
}

Verdict verify_area(const Market *market, const Result *result, int area, double regret_limit,
                    Problems *problems)
{
    size_t known_count = problems->count;
    Arena *scratch = arena_new();
    Survey survey = {.market = market,
                     .result = result,
                     .first_area = area,
                     .count = 1,
                     .proves_hull = result->has_hull_prices};
    check_pricing(market, result, problems);
    for (int l = 0; l < market->line_count; l++) {
        if (market->lines[l].from == area || market->lines[l].to == area)
            check_line(market, result, l, problems);
    }
    for (int c = 0; c < market->corridor_count; c++)
        check_corridor(market, result, c, false, problems);
    run_survey(scratch, &survey, NULL, problems);
    Verdict verdict = {.regret = NAN, .regret_limit = regret_limit};
    if (problems->count == known_count)
        verdict = judge_equilibrium(&survey, regret_limit, false, problems);
    verdict.cost = survey.findings[0].net_cost;
    arena_free(scratch);
    return verdict;
}
