/* Each payment is rounded once, on its line or contract, and that one integer is booked to both
 * payer and payee. So payments equal receipts with no residue to assign. */
#include "settlement/settlement.h"

#include <math.h>

#include "base/numbers.h"
#include "books.h"

static int period_minutes(const Market *market)
{
    return (int)lround(market->period_hours * 60);
}

static double energy_mwh(const Market *market, const double *mw)
{
    return sum_of(mw, market->period_count) * market->period_hours;
}

static Trade spot_trade(const Books *books, const Line *line, const LineResult *flows)
{
    const AreaResult *seller = &books->result->areas[line->from];
    int minutes = period_minutes(books->market);
    Bill energy = {0}, certificates = {0}, tariff = {0};
    for (int t = 0; t < books->market->period_count; t++) {
        double spot_mw = flows->green_mw[t] + flows->other_mw[t];
        bill_add(books->till, &energy, spot_mw, minutes, seller->energy_price[t]);
        bill_add(books->till, &certificates, flows->green_mw[t], minutes,
                 seller->certificate_price[t]);
        bill_add(books->till, &tariff, spot_mw, minutes, line->tariff * (1 - line->loss));
    }
    return (Trade){.green_mwh = energy_mwh(books->market, flows->green_mw),
                   .other_mwh = energy_mwh(books->market, flows->other_mw),
                   .energy_fen = bill_total(books->till, energy),
                   .certificates_fen = bill_total(books->till, certificates),
                   .tariff_fen = bill_total(books->till, tariff)};
}

static ContractSettlement settle_contract(const Books *books, const Contract *contract,
                                          const double *mw)
{
    Bill bill = {0};
    for (int t = 0; contract->has_price && t < books->market->period_count; t++)
        bill_add(books->till, &bill, mw[t], period_minutes(books->market), contract->price);
    return (ContractSettlement){energy_mwh(books->market, mw), bill_total(books->till, bill)};
}

static void add_trade(Till *till, Trade *sum, const Trade *trade)
{
    sum->green_mwh += trade->green_mwh;
    sum->other_mwh += trade->other_mwh;
    sum->contract_mwh += trade->contract_mwh;
    sum->energy_fen = fen_add(till, sum->energy_fen, trade->energy_fen);
    sum->certificates_fen = fen_add(till, sum->certificates_fen, trade->certificates_fen);
    sum->contracts_fen = fen_add(till, sum->contracts_fen, trade->contracts_fen);
    sum->tariff_fen = fen_add(till, sum->tariff_fen, trade->tariff_fen);
}

static void settle_lines(const Books *books, Settlement *settlement)
{
    const Market *market = books->market;
    for (int l = 0; l < market->line_count; l++)
        settlement->lines[l] = spot_trade(books, &market->lines[l], &books->result->lines[l]);
    for (int c = 0; c < market->contract_count; c++) {
        const Contract *contract = &market->contracts[c];
        ContractSettlement due = settle_contract(books, contract, books->result->contracts[c].mw);
        settlement->contracts[c] = due;
        add_trade(books->till, &settlement->lines[contract->line],
                  &(Trade){.contract_mwh = due.energy_mwh, .contracts_fen = due.amount_fen});
    }
}

static Fen due_to_seller(Till *till, const Trade *trade)
{
    return fen_add(till, fen_add(till, trade->energy_fen, trade->certificates_fen),
                   trade->contracts_fen);
}

static AreaSettlement settle_area(const Books *books, const Trade *lines, int area_index)
{
    Till *till = books->till;
    const AreaAccount *account = &books->accounts[area_index];
    AreaSettlement area = {.quota = quota_position(books, area_index),
                           .out_of_pocket = out_of_pocket(books, area_index)};
    for (int i = 0; i < account->outbound_count; i++)
        add_trade(till, &area.sales, &lines[account->outbound[i]]);
    for (int i = 0; i < account->inbound_count; i++)
        add_trade(till, &area.purchases, &lines[account->inbound[i]]);
    Fen charges_fen = fen_add(till, area.purchases.tariff_fen, area.quota.penalty_fen);
    area.received_fen = due_to_seller(till, &area.sales);
    area.paid_fen = fen_add(till, due_to_seller(till, &area.purchases), charges_fen);
    area.net_fen = fen_subtract(till, area.received_fen, area.paid_fen);
    return area;
}

static void add_up(const Books *books, Settlement *day)
{
    Till *till = books->till;
    for (int l = 0; l < books->market->line_count; l++)
        day->tariffs_fen = fen_add(till, day->tariffs_fen, day->lines[l].tariff_fen);
    for (int a = 0; a < books->market->area_count; a++) {
        day->penalties_fen = fen_add(till, day->penalties_fen, day->areas[a].quota.penalty_fen);
        day->payments_fen = fen_add(till, day->payments_fen, day->areas[a].paid_fen);
        day->receipts_fen = fen_add(till, day->receipts_fen, day->areas[a].received_fen);
    }
    day->receipts_fen =
        fen_add(till, day->receipts_fen, fen_add(till, day->tariffs_fen, day->penalties_fen));
}

Settlement *settle_day(Arena *arena, const Market *market, const Result *result, Problems *problems)
{
    Till till = {0};
    Books books = {arena, market, result, area_accounts(arena, market, result), &till};
    Settlement *settlement = ARENA_ARRAY(arena, Settlement, 1);
    settlement->areas = ARENA_ARRAY(arena, AreaSettlement, market->area_count);
    settlement->lines = ARENA_ARRAY(arena, Trade, market->line_count);
    settlement->contracts = ARENA_ARRAY(arena, ContractSettlement, market->contract_count);
    settle_lines(&books, settlement);
    for (int a = 0; a < market->area_count; a++)
        settlement->areas[a] = settle_area(&books, settlement->lines, a);
    add_up(&books, settlement);
    if (!till.overflowed)
        return settlement;
    problems_add(problems, "",
                 "the day cannot be settled: an amount exceeds 9.2e18 fen; check the units of its "
                 "prices and volumes");
    return NULL;
}
