/* That a store never charges and discharges at once is left to the last-resort rules. */
#include "formulation.h"

static int add_side(Formulation *formulation, const char *kind, double price, double most_mw)
{
    int first = add_series(formulation, kind, price, NULL);
    for (int t = 0; t < formulation->market->period_count; t++) {
        formulation->programme.columns[first + t].high = most_mw;
        formulation->programme.columns[first + t].tie = (TieBreak){RANK_MOVEMENTS, .size = most_mw};
    }
    return first;
}

static StorePlaces add_store(Formulation *formulation, int area, int s)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    const Storage *store = &market->areas[area].storage[s];
    const char *area_owner = programme->owner;
    programme->owner = arena_printf(programme->arena, "a%ds%d", area + 1, s + 1);
    StorePlaces places;
    places.charge = add_side(formulation, "charge", 0, store->charge_mw);
    places.discharge = add_side(formulation, "discharge", store->price, store->discharge_mw);
    int level =
        programme_add_columns(programme, "level", market->period_count, 0, store->energy_mwh);
    programme->columns[level + market->period_count - 1].low = store->final_mwh;
    for (int t = 0; t < market->period_count; t++) {
        double carried_mwh = t == 0 ? store->initial_mwh : 0;
        programme_add_row(programme, "stored", t, carried_mwh, carried_mwh);
        programme_add_term(programme, 1, level + t);
        programme_add_term(programme, t > 0 ? -1 : 0, level + t - 1);
        programme_add_term(programme, -store->efficiency * market->period_hours, places.charge + t);
        programme_add_term(programme, market->period_hours, places.discharge + t);
        add_power(formulation, area, t, POWER_THERMAL, -1, places.charge + t);
        add_power(formulation, area, t, POWER_THERMAL, 1, places.discharge + t);
    }
    programme->owner = area_owner;
    return places;
}

void formulate_storage(Formulation *formulation, int area)
{
    int count = formulation->market->areas[area].storage_count;
    StorePlaces *stores = ARENA_ARRAY(formulation->programme.arena, StorePlaces, count);
    for (int s = 0; s < count; s++)
        stores[s] = add_store(formulation, area, s);
    formulation->areas[area].stores = stores;
}
