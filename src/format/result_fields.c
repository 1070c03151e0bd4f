#include "result_fields.h"

#include "model/result.h"

#define NUMBER(Type, member, places)                                                               \
    .name = #member, .offset = offsetof(Type, member), .decimals = (places)
#define SERIES(Type, member, places) NUMBER(Type, member, places), .is_series = true

const ResultField RESULT_TOTALS[] = {
    {NUMBER(Result, cost, MONEY_DECIMALS)},
    {NUMBER(Result, lower_bound, MONEY_DECIMALS)},
    {NUMBER(Result, regret, MONEY_DECIMALS), .optional = true},
    {0},
};

const ResultField GAME_TOTALS[] = {
    {NUMBER(GameReport, imbalance_mwh, MW_DECIMALS), .optional = true},
    {NUMBER(GameReport, traded_mwh, MW_DECIMALS), .optional = true},
    {0},
};

const ResultField CONTRACT_RESULT_FIELDS[] = {
    {NUMBER(ContractResult, energy_mwh, MW_DECIMALS)},
    {NUMBER(ContractResult, cut_mwh, MW_DECIMALS), .optional = true},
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

const ResultField AREA_RESULT_FIELDS[] = {
    {SERIES(AreaResult, energy_price, MONEY_DECIMALS)},
    {SERIES(AreaResult, certificate_price, MONEY_DECIMALS)},
    {SERIES(AreaResult, shadow_energy_price, SHADOW_DECIMALS)},
    {SERIES(AreaResult, shadow_certificate_price, SHADOW_DECIMALS)},
    {SERIES(AreaResult, renewable_mw, MW_DECIMALS)},
    {SERIES(AreaResult, lost_load_mw, MW_DECIMALS)},
    {SERIES(AreaResult, spill_mw, MW_DECIMALS)},
    {NUMBER(AreaResult, profit, MONEY_DECIMALS)},
    {0},
};

const ResultField MULTIPLIER_FIELDS[] = {
    {SERIES(AreaMultipliers, quota_price, FINE_DECIMALS)},
    {SERIES(AreaMultipliers, delivered_certificate_price, FINE_DECIMALS)},
    {0},
};
