/* Each payment is rounded once, on its line or contract, and that one integer is booked to both
 * payer and payee. So payments equal receipts with no residue to assign. */
#include "settlement/settlement.h"

#include "books.h"

static Trade spot_trade(const Books *books, int line_index)
{
    const Line *line = &books->market->lines[line_index];
    const LineResult *flows = &books->result->lines[line_index];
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
    Trade trade = {.green_mwh = energy_mwh(books->market, flows->green_mw),
                   .other_mwh = energy_mwh(books->market, flows->other_mw),
                   .energy_fen = bill_total(books->till, energy),
                   .certificates_fen = bill_total(books->till, certificates),
                   .tariff_fen = bill_total(books->till, tariff),
                   .worth_fen = worth_on_arrival(books, line_index)};
    Fen paid_fen =
        fen_add(books->till, fen_add(books->till, trade.energy_fen, trade.certificates_fen),
                trade.tariff_fen);
    trade.congestion_rent_fen = fen_subtract(books->till, trade.worth_fen, paid_fen);
    return trade;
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
    sum->worth_fen = fen_add(till, sum->worth_fen, trade->worth_fen);
    sum->congestion_rent_fen = fen_add(till, sum->congestion_rent_fen, trade->congestion_rent_fen);
    sum->corridor_rent_fen = fen_add(till, sum->corridor_rent_fen, trade->corridor_rent_fen);
}

static void settle_lines(const Books *books, Settlement *settlement)
{
    const Market *market = books->market;
    for (int l = 0; l < market->line_count; l++)
        settlement->lines[l] = spot_trade(books, l);
    for (int c = 0; c < market->contract_count; c++) {
        const Contract *contract = &market->contracts[c];
        ContractSettlement due = settle_contract(books, contract, books->result->contracts[c].mw);
        settlement->contracts[c] = due;
        add_trade(books->till, &settlement->lines[contract->line],
                  &(Trade){.contract_mwh = due.energy_mwh, .contracts_fen = due.amount_fen});
    }
}

static void settle_corridors(const Books *books, Settlement *settlement)
{
    for (int c = 0; c < books->market->corridor_count; c++) {
        const Corridor *corridor = &books->market->corridors[c];
        Fen *sum_fen = &settlement->corridor_rents_fen[c];
        for (int k = 0; k < corridor->term_count; k++) {
            Fen rent_fen = corridor_rent(books, c, &corridor->terms[k]);
            *sum_fen = fen_add(books->till, *sum_fen, rent_fen);
            add_trade(books->till, &settlement->lines[corridor->terms[k].line],
                      &(Trade){.corridor_rent_fen = rent_fen});
        }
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
                           .reserve = reserve_position(books, area_index),
                           .storage = store_positions(books, area_index),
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
        add_trade(till, &day->trade, &day->lines[l]);
    day->tariffs_fen = day->trade.tariff_fen;
    for (int a = 0; a < books->market->area_count; a++) {
        day->penalties_fen = fen_add(till, day->penalties_fen, day->areas[a].quota.penalty_fen);
        day->out_of_pocket_fen =
            fen_add(till, day->out_of_pocket_fen, day->areas[a].out_of_pocket.total_fen);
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
    settlement->corridor_rents_fen = ARENA_ARRAY(arena, Fen, market->corridor_count);
    settle_lines(&books, settlement);
    settle_corridors(&books, settlement);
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
