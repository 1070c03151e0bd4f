/* A buyer pays the seller's prices, so what the power is worth beyond that stays with the buyer. */
#include "books.h"

#include "base/numbers.h"

double delivered_certificate_worth(const Books *books, int area_index, int period)
{
    const AreaMultipliers *multipliers = published_multipliers(books, area_index);
    return multipliers->given ? multipliers->delivered_certificate_price[period]
                              : books->market->areas[area_index].quota.penalty;
}

Fen worth_on_arrival(const Books *books, int line_index)
{
    const Line *line = &books->market->lines[line_index];
    const LineResult *flows = &books->result->lines[line_index];
    const double *energy_price = books->result->areas[line->to].energy_price;
    Range limits = books->market->rules.certificate_price_limits;
    int minutes = period_minutes(books->market);
    double kept = 1 - line->loss;
    Bill worth = {0};
    for (int t = 0; t < books->market->period_count; t++) {
        double certificate = delivered_certificate_worth(books, line->to, t);
        bill_add(books->till, &worth, flows->green_mw[t] + flows->other_mw[t], minutes,
                 kept * energy_price[t]);
        bill_add(books->till, &worth, flows->green_mw[t], minutes,
                 kept * clamp(certificate, limits.low, limits.high));
    }
    return bill_total(books->till, worth);
}

Fen corridor_rent(const Books *books, int corridor_index, const CorridorTerm *term)
{
    const LineResult *flows = &books->result->lines[term->line];
    const double *price =
        corridor_price(&books->result->corridors[corridor_index], books->result->pricing);
    Bill rent = {0};
    for (int t = 0; t < books->market->period_count; t++)
        bill_add(books->till, &rent, flows->green_mw[t] + flows->other_mw[t],
                 period_minutes(books->market), term->factor * price[t]);
    return bill_total(books->till, rent);
}
