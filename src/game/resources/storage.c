/* level before + efficiency x charge - discharge - level = 0, with levels in MW for one period. */
#include "base/numbers.h"
#include "resource.h"

typedef enum { WAY_EITHER, WAY_IN, WAY_OUT } Way;

typedef struct {
    double level_mw[PERIODS_MAX], worth[PERIODS_MAX];
    Way ways[PERIODS_MAX];
} StoreState;

static void *open_storage(const Board *board, AreaState *state)
{
    StoreState *stores = ARENA_ARRAY(state->arena, StoreState, state->area->storage_count);
    for (int s = 0; s < state->area->storage_count; s++) {
        for (int t = 0; t < board->period_count; t++) {
            stores[s].level_mw[t] =
                state->area->storage[s].initial_mwh / board->market->period_hours;
            stores[s].worth[t] = board->typical_price;
        }
    }
    return stores;
}

static void add_store(const AreaProgramme *programme, const Storage *store, StorageResult *schedule,
                      StoreState *kept)
{
    Convex *convex = programme->convex;
    int periods = programme->board->period_count, first_row = convex_row_count(convex);
    double hours = programme->board->market->period_hours;
    for (int t = 0; t < periods; t++)
        area_add_row(programme, &kept->worth[t], (Range){0, 0}, programme->state->size_mw);
    convex_add_constant(convex, first_row, store->initial_mwh / hours);
    for (int t = 0; t < periods; t++) {
        schedule->charge_mw[t] *= kept->ways[t] != WAY_OUT;
        schedule->discharge_mw[t] *= kept->ways[t] != WAY_IN;
        if (kept->ways[t] != WAY_OUT && store->charge_mw > 0) {
            area_add_power(programme, ROLE_CHARGE, t,
                           &(ColumnSpec){&schedule->charge_mw[t], 0, 0, store->charge_mw, 0,
                                         RANK_SECOND, .offered_mw = store->charge_mw,
                                         .draws_on_day = true});
            convex_add_entry(convex, first_row + t, store->efficiency);
        }
        if (kept->ways[t] != WAY_IN && store->discharge_mw > 0) {
            area_add_power(programme, ROLE_OTHER, t,
                           &(ColumnSpec){&schedule->discharge_mw[t], 0, 0, store->discharge_mw,
                                         store->price, RANK_SECOND,
                                         .offered_mw = store->discharge_mw, .draws_on_day = true});
            convex_add_entry(convex, first_row + t, -1);
        }
        bool last = t == periods - 1;
        convex_add_column(convex,
                          &(ColumnSpec){&kept->level_mw[t], 0, last ? store->final_mwh / hours : 0,
                                        store->energy_mwh / hours, .freedom = 1 / hours});
        convex_add_entry(convex, first_row + t, -1);
        convex_add_entry(convex, first_row + t + 1, !last);
    }
}

static void add_storage(const AreaProgramme *programme, void *own)
{
    const AreaState *state = programme->state;
    for (int s = 0; s < state->area->storage_count; s++)
        add_store(programme, &state->area->storage[s], &state->schedule->storage[s],
                  &((StoreState *)own)[s]);
}

/* Doing both at once burns energy, which pays where prices are below zero. The store then keeps to
 * the way that its level goes. */
static bool curb_storage(Board *board, AreaState *state, void *own)
{
    bool curbed = false;
    for (int s = 0; s < state->area->storage_count; s++) {
        StorageResult *schedule = &state->schedule->storage[s];
        for (int t = 0; t < board->period_count; t++) {
            if (smaller(schedule->charge_mw[t], schedule->discharge_mw[t]) <= BREACH_MW)
                continue;
            bool rises = state->area->storage[s].efficiency * schedule->charge_mw[t] >
                         schedule->discharge_mw[t];
            ((StoreState *)own)[s].ways[t] = rises ? WAY_IN : WAY_OUT;
            curbed = schedule->one_way[t] = true;
        }
    }
    return curbed;
}

const Resource STORAGE = {open_storage, add_storage, curb_storage};
