/* The decomposition has one optimum, which no method of clearing touches, so it is solved again. */
#include "base/numbers.h"
#include "checks.h"
#include "contracts/contracts.h"

static const Rule ENERGY = {"energy_mwh", "the decomposed energy", 0.1};
static const Rule PROFILE = {"mw", "the contract's flow", TOLERANCE_MW};
static const Rule CUT = {"cut_mwh", "the energy cut", 0.1};
static const Rule SCHEDULED = {"mw", "the energy scheduled and cut", 0.1};

static void check_contract(const Market *market, const Contract *contract,
                           const ContractResult *stated, const ContractResult *due, Place *place)
{
    double scheduled_mwh = sum_of(stated->mw, market->period_count) * market->period_hours;
    double band_mwh = market->rules.contract_tolerance * due->energy_mwh;
    expect_within(place, ENERGY, WHOLE_DAY, stated->energy_mwh, exactly(due->energy_mwh));
    expect_within(place, CUT, WHOLE_DAY, stated->cut_mwh, exactly(due->cut_mwh));
    expect_within(place, SCHEDULED, WHOLE_DAY, scheduled_mwh + stated->cut_mwh,
                  (Range){due->energy_mwh - band_mwh, due->energy_mwh + band_mwh});
    for (int t = 0; t < market->period_count; t++)
        expect_within(place, PROFILE, t, stated->mw[t], exactly(due->mw[t]));
    if (contract->energy_mwh > 0)
        expect_within(place, (Rule){"progress", "the progress", 1e-6}, WHOLE_DAY, stated->progress,
                      exactly((contract->delivered_mwh + scheduled_mwh) / contract->energy_mwh));
}

void check_contracts(const Market *market, const Result *result, Problems *problems)
{
    if (market->contract_count == 0)
        return;
    Arena *scratch = arena_new();
    Result *due = result_new(scratch, market);
    contracts_schedule(scratch, market, due);
    for (int c = 0; c < market->contract_count; c++) {
        Place place = {.problems = problems, .list = "contracts", .id = market->contracts[c].id};
        check_contract(market, &market->contracts[c], &result->contracts[c], &due->contracts[c],
                       &place);
    }
    arena_free(scratch);
}
