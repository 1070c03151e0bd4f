/* Trade without the game. Each seller posts one energy and one certificate price for the day;
 * buyers order at those prices; what was ordered is delivered and paid for at them. */
#include <math.h>
#include <string.h>

#include "base/grid.h"
#include "base/numbers.h"
#include "base/text.h"
#include "market_copy.h"
#include "model/limits.h"
#include "points.h"

enum { PRICING_FIELD, MARKUP_FIELD };

/* Rounded orders may miss a ramp by this much. */
static const double ROUNDING_MW = 2.0 / STEPS_PER_MW;

static void check_price(FieldReader *reader, const Node *seller, const char *name, double price,
                        Range limits)
{
    if (price < limits.low || price > limits.high)
        field_problem(reader, seller, name, "is %g, but the market's limits are %g to %g", price,
                      limits.low, limits.high);
}

static void check_posted(const Study *study, const PostedPrice *posted, Problems *problems)
{
    FieldReader reader = {.arena = study->arena, .problems = problems};
    Node prices = node_member(&(Node){0}, "prices");
    Node node = node_member(&prices, posted->seller_id);
    const Roster *roster = &study->roster;
    NearestName nearest = {.typed = posted->seller_id};
    for (int a = 0; a < roster->count; a++) {
        if (roster->sells[a])
            nearest_name_offer(&nearest, roster->ids[a]);
    }
    int seller = roster_find(roster, posted->seller_id);
    if (seller < 0 || !roster->sells[seller])
        field_problem(&reader, &node, NULL,
                      "is no area with an outgoing line; the nearest name of one is \"%s\"",
                      nearest.best);
    const Rules *rules = &study->market->rules;
    check_price(&reader, &node, "energy_price", posted->energy_price, rules->energy_price_limits);
    check_price(&reader, &node, "certificate_price", posted->certificate_price,
                rules->certificate_price_limits);
}

static void plan(Study *study, Problems *problems)
{
    const StudySpec *spec = study->spec;
    if (!points_new_with_baseline(study, spec->markup_count, "pricing", problems))
        return;
    for (int i = 0; i < spec->posted_count; i++)
        check_posted(study, &spec->posted[i], problems);
    study->points[0].settings[PRICING_FIELD] = text_setting("game");
    for (int m = 0; m < spec->markup_count; m++) {
        study->points[1 + m].settings[PRICING_FIELD] = text_setting("posted");
        study->points[1 + m].settings[MARKUP_FIELD] = number_setting(spec->markups[m]);
    }
}

/* The spec's prices, or else the seller's means in the game; then the point's markup. */
static PostedPrice posted_price(const PointWork *work, const char *seller_id)
{
    const Study *study = work->study;
    PostedPrice posted = {.energy_price = NAN, .certificate_price = NAN};
    for (int i = 0; i < study->spec->posted_count; i++) {
        if (strcmp(study->spec->posted[i].seller_id, seller_id) == 0)
            posted = study->spec->posted[i];
    }
    const AreaFigures *game =
        &study->points[0].figures->areas[roster_find(&study->roster, seller_id)];
    double markup = study->points[work->point].settings[MARKUP_FIELD].number;
    const Rules *rules = &study->market->rules;
    double energy = isnan(posted.energy_price) ? game->energy_price : posted.energy_price;
    double certificate =
        isnan(posted.certificate_price) ? game->certificate_price : posted.certificate_price;
    posted.energy_price =
        on_grid(marked_up(energy, markup, rules->energy_price_limits), STEPS_PER_PRICE);
    posted.certificate_price =
        on_grid(marked_up(certificate, markup, rules->certificate_price_limits), STEPS_PER_PRICE);
    return posted;
}

/* The part of a step's MW that its energy for the day would keep up. */
static double sustained_share(const Market *market, const Offer *step)
{
    double whole_mwh = sum_of(step->mw, market->period_count) * market->period_hours;
    return step->has_max_mwh && step->max_mwh < whole_mwh ? step->max_mwh / whole_mwh : 1;
}

/* Stores add no energy, and what units must hold as reserve is not for sale. */
static void add_capacity(const Market *market, const Area *seller, double *green_mw,
                         double *other_mw)
{
    for (int t = 0; t < market->period_count; t++) {
        other_mw[t] += larger(area_available_mw(seller, t) - area_reserve_mw(seller, t), 0);
        green_mw[t] += seller->renewables_mw[t];
    }
    for (const Offer *step = seller->sell; step < seller->sell + seller->sell_count; step++) {
        double share = sustained_share(market, step);
        for (int t = 0; t < market->period_count; t++)
            (step->green ? green_mw : other_mw)[t] += share * step->mw[t];
    }
}

/* The seller as buyers see it: all that its own load and quota leave over, at the posted prices. A
 * certificate that it keeps is worth the posted price, so green energy without one costs no more
 * than any other. */
static Area price_list(Arena *arena, const Market *market, const Area *seller, PostedPrice posted)
{
    int periods = market->period_count;
    Offer *other = ARENA_ARRAY(arena, Offer, 1);
    *other = (Offer){.id = "posted",
                     .mw = arena_filled(arena, periods, 0),
                     .price = arena_filled(arena, periods, posted.energy_price),
                     .max_mwh = INFINITY};
    Area list = {.id = seller->id,
                 .name = seller->name,
                 .quota = seller->quota,
                 .load_mw = seller->load_mw,
                 .renewables_mw = arena_filled(arena, periods, 0),
                 .today_share = seller->today_share,
                 .reserve_mw = arena_filled(arena, periods, 0),
                 .sell_count = 1,
                 .sell = other,
                 .renewable_price = posted.energy_price + posted.certificate_price,
                 .certificate_floor = posted.certificate_price,
                 .certificate_min_mw = arena_filled(arena, periods, 0),
                 .certificate_max_mw = arena_filled(arena, periods, INFINITY)};
    list.quota.penalty = larger(list.quota.penalty, posted.certificate_price);
    add_capacity(market, seller, list.renewables_mw, other->mw);
    return list;
}

static bool has_inbound_line(const Market *market, int area)
{
    for (int l = 0; l < market->line_count; l++) {
        if (market->lines[l].to == area)
            return true;
    }
    return false;
}

static bool sells(const PointWork *work, int area)
{
    const Roster *roster = &work->study->roster;
    return roster->sells[roster_find(roster, work->market->areas[area].id)];
}

/* Price lists take the sellers' places. One that also buys stays beside its list, to order. */
static Market *ordering_market(const PointWork *work)
{
    const Market *market = work->market;
    Market *copy = market_copy(work->arena, market, market->area_count);
    for (int a = 0; a < market->area_count; a++) {
        if (!sells(work, a))
            continue;
        const Area *seller = &market->areas[a];
        int place = has_inbound_line(market, a) ? copy->area_count++ : a;
        copy->areas[place] =
            price_list(work->arena, market, seller, posted_price(work, seller->id));
        for (int l = 0; l < market->line_count; l++) {
            if (market->lines[l].from == a)
                copy->lines[l].from = place;
        }
    }
    return copy;
}

/* A line's first flow must lie within its limits, so the ramp down from it becomes a minimum. */
static void cap_line(Arena *arena, const Market *market, Line *line, const double *ordered_mw)
{
    double ramp_mw = line_limits(market, line).ramp_mw;
    line->min_mw = arena_copy(arena, line->min_mw, market->period_count, sizeof(double));
    line->max_mw = arena_copy(arena, line->max_mw, market->period_count, sizeof(double));
    for (int t = 0; t < market->period_count; t++)
        line->max_mw[t] = clamp(ordered_mw[t] + ROUNDING_MW, line->min_mw[t], line->max_mw[t]);
    if (line->has_initial && line->initial_mw > line->max_mw[0]) {
        line->min_mw[0] = clamp(line->initial_mw - ramp_mw, line->min_mw[0], line->max_mw[0]);
        line->initial_mw = line->max_mw[0];
    }
}

/* The true market, in which nobody receives more energy or certificates than it ordered. */
static Market *delivering_market(Arena *arena, const Market *market, const Result *orders)
{
    Market *copy = market_copy(arena, market, 0);
    for (int a = 0; a < market->area_count; a++)
        copy->areas[a].certificate_max_mw = arena_filled(arena, market->period_count, 0);
    for (int l = 0; l < market->line_count; l++) {
        Line *line = &copy->lines[l];
        cap_line(arena, market, line, orders->lines[l].flow_mw);
        double *received_mw = copy->areas[line->to].certificate_max_mw;
        for (int t = 0; t < market->period_count; t++)
            received_mw[t] =
                smaller(received_mw[t] + (1 - line->loss) * orders->lines[l].green_mw[t],
                        market->areas[line->to].certificate_max_mw[t]);
    }
    return copy;
}

static void pay_posted_prices(const PointWork *work, Result *result)
{
    const Market *market = work->market;
    for (int a = 0; a < market->area_count; a++) {
        if (!sells(work, a))
            continue;
        PostedPrice posted = posted_price(work, market->areas[a].id);
        for (int t = 0; t < market->period_count; t++) {
            result->areas[a].energy_price[t] = posted.energy_price;
            result->areas[a].certificate_price[t] = posted.certificate_price;
        }
    }
    reckon_afresh(market, result);
}

static Result *clear(PointWork *work)
{
    Arena *arena = work->arena;
    if (work->point == 0)
        return clear_market(arena, work->market, &work->options, &work->problems);
    if (work->study->points[0].figures == NULL) {
        problems_add(&work->problems, "", "the game, which it is compared with, did not clear");
        return NULL;
    }
    const Result *orders =
        clear_market(arena, ordering_market(work), &work->options, &work->problems);
    if (orders == NULL)
        return NULL;
    Result *result = clear_market(arena, delivering_market(arena, work->market, orders),
                                  &work->options, &work->problems);
    if (result != NULL)
        pay_posted_prices(work, result);
    return result;
}

const KindOfStudy POSTED_PRICES_STUDY = {
    .plan = plan, .clear = clear, .has_baseline = true, .reads_baseline = true};
