#include "books.h"

#include "base/numbers.h"
#include "model/limits.h"

/* Prices are published to 0.01, and up to four of them enter one party's margin. */
static const double PRICE_ROUNDING = 0.02;

/* One party's day: what it asked less what it got, and the volume on which. */
typedef struct {
    double loss, mwh;
} Margin;

static void add_period(const Books *books, Margin *margin, double mw, double hourly_loss)
{
    margin->loss += hourly_loss * books->market->period_hours;
    margin->mwh += mw * books->market->period_hours;
}

static Fen loss_fen(const Books *books, Margin margin)
{
    return margin.loss > PRICE_ROUNDING * margin.mwh ? fen_nearest(books->till, margin.loss) : 0;
}

/* A green MWh's certificate is sold or kept, whichever is worth more. Where a method gives no
 * multipliers, the penalty stands in: no certificate is worth more, so no loss is overstated. */
static double green_price(const Area *area, const AreaResult *plan, int period)
{
    double kept =
        plan->multipliers.given ? plan->multipliers.quota_price[period] : area->quota.penalty;
    return plan->energy_price[period] + larger(plan->certificate_price[period], kept);
}

static Fen unit_loss(const Books *books, const Unit *unit, const UnitResult *run,
                     const double *price)
{
    Margin margin = {0};
    bool was_on = unit->initial.given ? unit->initial.on : run->on[0];
    for (int t = 0; t < books->market->period_count; t++) {
        if (run->on[t]) {
            add_period(books, &margin, run->mw[t],
                       unit_hourly_cost(unit, run->mw[t]) - price[t] * run->mw[t]);
            margin.loss += was_on ? 0 : unit->start_cost;
        }
        was_on = run->on[t];
    }
    return loss_fen(books, margin);
}

static Fen renewables_loss(const Books *books, const Area *area, const AreaResult *plan)
{
    Margin margin = {0};
    for (int t = 0; t < books->market->period_count; t++) {
        double mw = plan->renewable_mw[t];
        add_period(books, &margin, mw, mw * (area->renewable_price - green_price(area, plan, t)));
    }
    return loss_fen(books, margin);
}

static Fen sell_loss(const Books *books, const Area *area, const AreaResult *plan, int step)
{
    const Offer *offer = &area->sell[step];
    Margin margin = {0};
    for (int t = 0; t < books->market->period_count; t++) {
        double mw = plan->sell_mw[step][t];
        double price = offer->green ? green_price(area, plan, t) : plan->energy_price[t];
        add_period(books, &margin, mw, mw * (offer->price[t] - price));
    }
    return loss_fen(books, margin);
}

static Fen buy_loss(const Books *books, const Area *area, const AreaResult *plan, int step)
{
    Margin margin = {0};
    for (int t = 0; t < books->market->period_count; t++) {
        double mw = plan->buy_mw[step][t];
        add_period(books, &margin, mw, mw * (plan->energy_price[t] - area->buy[step].price[t]));
    }
    return loss_fen(books, margin);
}

/* What the buyer pays for spot power beyond its worth on arrival. */
static Fen purchase_loss(const Books *books, int line_index)
{
    const Line *line = &books->market->lines[line_index];
    const LineResult *flows = &books->result->lines[line_index];
    const AreaResult *seller = &books->result->areas[line->from];
    const AreaResult *buyer = &books->result->areas[line->to];
    double kept = 1 - line->loss;
    Margin margin = {0};
    for (int t = 0; t < books->market->period_count; t++) {
        double certificate_worth = buyer->multipliers.given
                                       ? buyer->multipliers.delivered_certificate_price[t]
                                       : books->market->areas[line->to].quota.penalty;
        double on_energy = seller->energy_price[t] + kept * (line->tariff - buyer->energy_price[t]);
        double on_certificate = seller->certificate_price[t] - kept * certificate_worth;
        double mw = flows->green_mw[t] + flows->other_mw[t];
        add_period(books, &margin, mw, mw * on_energy + flows->green_mw[t] * on_certificate);
    }
    return loss_fen(books, margin);
}

static Fen counted(const Books *books, OutOfPocket *losses, Fen amount_fen)
{
    losses->total_fen = fen_add(books->till, losses->total_fen, amount_fen);
    return amount_fen;
}

OutOfPocket out_of_pocket(const Books *books, int area_index)
{
    const Area *area = &books->market->areas[area_index];
    const AreaResult *plan = &books->result->areas[area_index];
    const AreaAccount *account = &books->accounts[area_index];
    OutOfPocket losses = {.units_fen = ARENA_ARRAY(books->arena, Fen, area->unit_count),
                          .sell_fen = ARENA_ARRAY(books->arena, Fen, area->sell_count),
                          .buy_fen = ARENA_ARRAY(books->arena, Fen, area->buy_count),
                          .lines_fen = ARENA_ARRAY(books->arena, Fen, books->market->line_count)};
    losses.renewables_fen = counted(books, &losses, renewables_loss(books, area, plan));
    for (int u = 0; u < area->unit_count; u++)
        losses.units_fen[u] = counted(
            books, &losses, unit_loss(books, &area->units[u], &plan->units[u], plan->energy_price));
    for (int s = 0; s < area->sell_count; s++)
        losses.sell_fen[s] = counted(books, &losses, sell_loss(books, area, plan, s));
    for (int b = 0; b < area->buy_count; b++)
        losses.buy_fen[b] = counted(books, &losses, buy_loss(books, area, plan, b));
    for (int i = 0; i < account->inbound_count; i++) {
        int l = account->inbound[i];
        losses.lines_fen[l] = counted(books, &losses, purchase_loss(books, l));
    }
    return losses;
}
