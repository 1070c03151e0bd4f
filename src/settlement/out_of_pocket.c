#include "books.h"

#include "base/numbers.h"
#include "model/unit_run.h"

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
static double green_price(const Books *books, const Area *area, const AreaResult *plan, int period)
{
    const AreaMultipliers *multipliers = area_prices(plan, books->result->pricing).multipliers;
    double kept = multipliers->given ? multipliers->quota_price[area->quota.by_period ? period : 0]
                                     : area->quota.penalty;
    return plan->energy_price[period] + larger(plan->certificate_price[period], kept);
}

static Fen unit_loss(const Books *books, const Unit *unit, const UnitResult *run,
                     const AreaResult *plan)
{
    Margin margin = {.loss = unit_run_cost(books->market, unit, run)};
    double reserve_mw[PERIODS_MAX] = {0};
    unit_run_add_reserve(books->market, unit, run, reserve_mw);
    for (int t = 0; t < books->market->period_count; t++) {
        add_period(books, &margin, run->mw[t], -plan->energy_price[t] * run->mw[t]);
        if (plan->reserve_price[t] > 0)
            add_period(books, &margin, reserve_mw[t], -plan->reserve_price[t] * reserve_mw[t]);
    }
    return loss_fen(books, margin);
}

static Fen store_loss(const Books *books, const Storage *store, const StorageResult *run,
                      const double *price)
{
    Margin margin = {0};
    for (int t = 0; t < books->market->period_count; t++) {
        add_period(books, &margin, run->charge_mw[t], run->charge_mw[t] * price[t]);
        add_period(books, &margin, run->discharge_mw[t],
                   run->discharge_mw[t] * (store->price - price[t]));
    }
    return loss_fen(books, margin);
}

static Fen renewables_loss(const Books *books, const Area *area, const AreaResult *plan)
{
    Margin margin = {0};
    for (int t = 0; t < books->market->period_count; t++) {
        double mw = plan->renewable_mw[t];
        add_period(books, &margin, mw,
                   mw * (area->renewable_price - green_price(books, area, plan, t)));
    }
    return loss_fen(books, margin);
}

static Fen sell_loss(const Books *books, const Area *area, const AreaResult *plan, int step)
{
    const Offer *offer = &area->sell[step];
    Margin margin = {0};
    for (int t = 0; t < books->market->period_count; t++) {
        double mw = plan->sell_mw[step][t];
        double price = offer->green ? green_price(books, area, plan, t) : plan->energy_price[t];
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
        double certificate_worth = delivered_certificate_worth(books, line->to, t);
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
                          .storage_fen = ARENA_ARRAY(books->arena, Fen, area->storage_count),
                          .lines_fen = ARENA_ARRAY(books->arena, Fen, books->market->line_count)};
    losses.renewables_fen = counted(books, &losses, renewables_loss(books, area, plan));
    for (int u = 0; u < area->unit_count; u++)
        losses.units_fen[u] =
            counted(books, &losses, unit_loss(books, &area->units[u], &plan->units[u], plan));
    for (int s = 0; s < area->storage_count; s++)
        losses.storage_fen[s] =
            counted(books, &losses,
                    store_loss(books, &area->storage[s], &plan->storage[s], plan->energy_price));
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
