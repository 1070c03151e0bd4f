#include "base/numbers.h"
#include "checks.h"

static const Rule CHARGE = {"charge_mw", "the charge", TOLERANCE_MW};
static const Rule DISCHARGE = {"discharge_mw", "the discharge", TOLERANCE_MW};
static const Rule BOTH = {NULL, "the power charged and discharged at once", TOLERANCE_MW};
static const Rule LEVEL = {NULL, "the store's level", TOLERANCE_MWH};
static const Rule FINAL_LEVEL = {NULL, "the store's level at the day's end", TOLERANCE_MWH};

void check_store(const Market *market, const Storage *store, const StorageResult *run, Place *place)
{
    double level_mwh = store->initial_mwh;
    for (int t = 0; t < market->period_count; t++) {
        expect_within(place, CHARGE, t, run->charge_mw[t], (Range){0, store->charge_mw});
        expect_within(place, DISCHARGE, t, run->discharge_mw[t], (Range){0, store->discharge_mw});
        expect_within(place, BOTH, t, smaller(run->charge_mw[t], run->discharge_mw[t]), at_most(0));
        level_mwh +=
            (store->efficiency * run->charge_mw[t] - run->discharge_mw[t]) * market->period_hours;
        expect_within(place, LEVEL, t, level_mwh, (Range){0, store->energy_mwh});
    }
    expect_within(place, FINAL_LEVEL, WHOLE_DAY, level_mwh, (Range){store->final_mwh, INFINITY});
}
