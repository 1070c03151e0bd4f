#include "columns.h"

#include "figures.h"

// clang-format off
#define COLUMN(Type, name, label, unit) #name, label, unit, .offset = offsetof(Type, name)

const Column POINT_COLUMNS[] = {
    {COLUMN(Figures, cost, "cost", UNIT_MONEY)},
    {COLUMN(Figures, gap, "gap", UNIT_GAP)},
    {0},
};

const Column AREA_COLUMNS[] = {
    {COLUMN(AreaFigures, energy_price, "energy", UNIT_PRICE)},
    {COLUMN(AreaFigures, certificate_price, "certificate", UNIT_PRICE)},
    {COLUMN(AreaFigures, sold_mwh, "sold", UNIT_MWH)},
    {COLUMN(AreaFigures, green_sold_mwh, "green", UNIT_MWH)},
    {COLUMN(AreaFigures, bought_mwh, "bought", UNIT_MWH)},
    {COLUMN(AreaFigures, green_bought_mwh, "green", UNIT_MWH)},
    {COLUMN(AreaFigures, quota_fulfilment, "quota met", UNIT_FRACTION), .whole = "quota_mwh"},
    {COLUMN(AreaFigures, quota_shortfall_mwh, "short", UNIT_MWH)},
    {COLUMN(AreaFigures, curtailment_mwh, "curtailed", UNIT_MWH)},
    {COLUMN(AreaFigures, lost_load_mwh, "lost load", UNIT_MWH)},
    {COLUMN(AreaFigures, profit, "profit", UNIT_MONEY)},
    {COLUMN(AreaFigures, profit_change, "against 1", UNIT_MONEY)},
    {COLUMN(AreaFigures, quota_mwh, NULL, UNIT_MWH)},
    {COLUMN(AreaFigures, reserve_price, "reserve", UNIT_PRICE)},
    {COLUMN(AreaFigures, reserve_short_mwh, "short", UNIT_MWH)},
    {COLUMN(AreaFigures, discharge_mwh, "discharged", UNIT_MWH)},
    {0},
};

const Column SCREEN_COLUMNS[] = {
    {COLUMN(ScreenFigures, seller_gain, "its gain", UNIT_MONEY)},
    {COLUMN(ScreenFigures, buyers_loss, "buyers' loss", UNIT_MONEY)},
    {COLUMN(ScreenFigures, other_sellers_gain, "others' gain", UNIT_MONEY)},
    {COLUMN(ScreenFigures, added_cost, "added cost", UNIT_MONEY)},
    {COLUMN(ScreenFigures, energy_price_change, "energy +/-", UNIT_PRICE)},
    {COLUMN(ScreenFigures, certificate_price_change, "certificate +/-", UNIT_PRICE)},
    {COLUMN(ScreenFigures, sold_change_mwh, "sold MWh +/-", UNIT_MWH)},
    {COLUMN(ScreenFigures, gap, "gap", UNIT_GAP)},
    {0},
};
// clang-format on

int unit_decimals(ColumnUnit unit)
{
    static const int DECIMALS[] = {[UNIT_SETTING] = 9, [UNIT_PRICE] = 2,    [UNIT_MWH] = 3,
                                   [UNIT_MONEY] = 2,   [UNIT_FRACTION] = 6, [UNIT_GAP] = 6};
    return DECIMALS[unit];
}
