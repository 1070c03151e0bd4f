/* Who pays whom for a cleared day. docs/settlement.md has the rules. Lists run parallel to the
 * market's. */
#ifndef TGCD_SETTLEMENT_SETTLEMENT_H
#define TGCD_SETTLEMENT_SETTLEMENT_H

#include "base/arena.h"
#include "base/problems.h"
#include "model/market.h"
#include "model/result.h"
#include "settlement/money.h"

/* What went over one line, or several, measured at the sending end. The buyer pays the first
 * four amounts: the tariff to the line and the rest to the seller. It keeps the rent. */
typedef struct {
    double green_mwh, other_mwh, contract_mwh;
    Fen energy_fen, certificates_fen, contracts_fen, tariff_fen;
    Fen worth_fen;           /* of the spot trade on arrival, at the buyer's prices */
    Fen congestion_rent_fen; /* that worth, less the energy, certificates and tariff */
    Fen corridor_rent_fen;   /* the part of the rent that full corridors explain */
} Trade;

typedef struct {
    double energy_mwh; /* as scheduled */
    Fen amount_fen;    /* 0 without a price */
} ContractSettlement;

/* Matching by period can leave an area short in some periods and with certificates to spare in
 * others. */
typedef struct {
    double owed_mwh, held_mwh, shortfall_mwh, spare_mwh;
    Fen penalty_fen;
} QuotaPosition;

typedef struct {
    double required_mwh, short_mwh;
    Fen worth_fen; /* of what is required and held, at the reserve price */
} ReservePosition;

typedef struct {
    double charge_mwh, discharge_mwh;
    Fen earned_fen; /* discharge less charge, at the area's energy price */
} StorePosition;

/* By how much the published prices fall short of what each party asked. Shown, but not paid. */
typedef struct {
    Fen *units_fen, *sell_fen, *buy_fen, *storage_fen;
    Fen *lines_fen; /* one for each of the market's lines; 0 unless the area buys over it */
    Fen renewables_fen, total_fen;
} OutOfPocket;

typedef struct {
    Trade sales, purchases;
    QuotaPosition quota;
    ReservePosition reserve;
    StorePosition *storage;
    OutOfPocket out_of_pocket;
    Fen received_fen, paid_fen, net_fen;
} AreaSettlement;

typedef struct {
    AreaSettlement *areas;
    Trade *lines;
    ContractSettlement *contracts;
    Fen *corridor_rents_fen;
    Trade trade; /* over all lines */
    Fen out_of_pocket_fen;
    Fen tariffs_fen, penalties_fen; /* received by the lines and by the quota's authority */
    Fen payments_fen, receipts_fen; /* of all parties; always equal */
} Settlement;

/* Settles a result as published; NULL, with a problem, only if an amount exceeds 64 bits. */
Settlement *settle_day(Arena *arena, const Market *market, const Result *result,
                       Problems *problems);

#endif
