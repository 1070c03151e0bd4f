#include "result_fields.h"

#include "model/result.h"

#define NUMBER(Type, member, places)                                                               \
    .name = #member, .offset = offsetof(Type, member), .decimals = (places)
#define SERIES(Type, member, places) NUMBER(Type, member, places), .is_series = true

const ResultField RESULT_TOTALS[] = {
    {NUMBER(Result, cost, MONEY_DECIMALS)},
    {NUMBER(Result, lower_bound, MONEY_DECIMALS)},
    {NUMBER(Result, hull_bound, MONEY_DECIMALS), .presence = WITH_HULL_PRICES},
    {NUMBER(Result, regret, MONEY_DECIMALS), .presence = OPTIONAL},
    {0},
};

const ResultField GAME_TOTALS[] = {
    {NUMBER(GameReport, imbalance_mwh, MW_DECIMALS), .presence = OPTIONAL},
    {NUMBER(GameReport, traded_mwh, MW_DECIMALS), .presence = OPTIONAL},
    {0},
};

const ResultField CONTRACT_RESULT_FIELDS[] = {
    {NUMBER(ContractResult, energy_mwh, MW_DECIMALS)},
    {NUMBER(ContractResult, cut_mwh, MW_DECIMALS), .presence = OPTIONAL},
    {NUMBER(ContractResult, progress, FRACTION_DECIMALS)},
    {SERIES(ContractResult, mw, MW_DECIMALS)},
    {0},
};

const ResultField LINE_RESULT_FIELDS[] = {
    {SERIES(LineResult, flow_mw, MW_DECIMALS)},
    {SERIES(LineResult, contract_mw, MW_DECIMALS)},
    {SERIES(LineResult, green_mw, MW_DECIMALS)},
    {SERIES(LineResult, other_mw, MW_DECIMALS)},
    {0},
};

const ResultField CORRIDOR_RESULT_FIELDS[] = {
    {SERIES(CorridorResult, flow_mw, MW_DECIMALS)},
    {SERIES(CorridorResult, shadow_price, FINE_DECIMALS)},
    {SERIES(CorridorResult, hull_price, FINE_DECIMALS), .presence = WITH_HULL_PRICES},
    {0},
};

const ResultField STORAGE_RESULT_FIELDS[] = {
    {SERIES(StorageResult, charge_mw, MW_DECIMALS)},
    {SERIES(StorageResult, discharge_mw, MW_DECIMALS)},
    {0},
};

const ResultField AREA_RESULT_FIELDS[] = {
    {SERIES(AreaResult, energy_price, MONEY_DECIMALS)},
    {SERIES(AreaResult, certificate_price, MONEY_DECIMALS)},
    {SERIES(AreaResult, shadow_energy_price, FINE_DECIMALS)},
    {SERIES(AreaResult, shadow_certificate_price, FINE_DECIMALS)},
    {SERIES(AreaResult, hull_energy_price, FINE_DECIMALS), .presence = WITH_HULL_PRICES},
    {SERIES(AreaResult, hull_certificate_price, FINE_DECIMALS), .presence = WITH_HULL_PRICES},
    {SERIES(AreaResult, reserve_price, MONEY_DECIMALS), .presence = SINCE_RELEASE_2},
    {SERIES(AreaResult, reserve_short_mw, MW_DECIMALS), .presence = SINCE_RELEASE_2},
    {SERIES(AreaResult, renewable_mw, MW_DECIMALS)},
    {SERIES(AreaResult, lost_load_mw, MW_DECIMALS)},
    {SERIES(AreaResult, spill_mw, MW_DECIMALS)},
    {NUMBER(AreaResult, profit, MONEY_DECIMALS)},
    {NUMBER(AreaResult, lost_opportunity, MONEY_DECIMALS), .presence = WITH_HULL_PRICES},
    {0},
};

const ResultField MULTIPLIER_FIELDS[] = {
    {SERIES(AreaMultipliers, quota_price, FINE_DECIMALS)},
    {SERIES(AreaMultipliers, delivered_certificate_price, FINE_DECIMALS)},
    {SERIES(AreaMultipliers, reserve_price, FINE_DECIMALS), .presence = SINCE_RELEASE_2},
    {0},
};
