/* A store is indifferent between the periods in which a MWh held costs or earns it the same. */
#include <math.h>

#include "base/numbers.h"
#include "nudging.h"
#include "parties.h"
#include "worth.h"

typedef struct {
    const Market *market;
    const Storage *store;
    const StorageResult *fixed; /* the schedule whose directions are given, or NULL */
    Maker maker;
    double worth[PERIODS_MAX];
} Store;

/* A way to hold more: by charging in a period, or by not discharging. Energy is counted in MW for
 * one period. */
typedef struct {
    int period;
    bool charges;
    double room_mw, cost;
} Source;

/* The levels that can be reached: the least, and each source beyond it, the cheapest first. */
typedef struct {
    double least_mw;
    int count;
    Source sources[2 * PERIODS_MAX];
} Levels;

static void add_source(Levels *levels, Source source)
{
    int at = levels->count++;
    for (; at > 0 && levels->sources[at - 1].cost > source.cost; at--)
        levels->sources[at] = levels->sources[at - 1];
    levels->sources[at] = source;
}

/* Raises the least level to `level_mw`, and on through sources that cost less than `cost`. A
 * plan's second quantity is its discharge. */
static void draw_cheapest(const Storage *store, Levels *levels, double level_mw, double cost,
                          Plan *plan)
{
    for (Source *source = levels->sources; source < levels->sources + levels->count; source++) {
        double mw = source->cost < cost ? source->room_mw
                                        : clamp(level_mw - levels->least_mw, 0, source->room_mw);
        source->room_mw -= mw;
        levels->least_mw += mw;
        plan->mw[ENERGY + source->period] -= source->charges ? mw / store->efficiency : mw;
        plan->mw[SECOND + source->period] -= source->charges ? 0 : mw;
    }
}

static void drop_dearest(Levels *levels, double most_mw)
{
    double room_mw = most_mw - levels->least_mw;
    for (Source *source = levels->sources; source < levels->sources + levels->count; source++) {
        source->room_mw = clamp(room_mw, 0, source->room_mw);
        room_mw -= source->room_mw;
    }
}

static void respond(const void *self, const double *nudge, Plan *plan)
{
    const Store *party = self;
    const Storage *store = party->store;
    const StorageResult *fixed = party->fixed;
    double hours = party->market->period_hours;
    Levels levels = {.least_mw = store->initial_mwh / hours};
    for (int t = 0; t < party->market->period_count; t++) {
        bool one_way = fixed != NULL && fixed->one_way[t];
        double charge_mw = one_way && fixed->discharge_mw[t] > 0 ? 0 : store->charge_mw;
        double discharge_mw = one_way && fixed->charge_mw[t] > 0 ? 0 : store->discharge_mw;
        double worth = party->worth[t] + nudge[t];
        plan->mw[ENERGY + t] = plan->mw[SECOND + t] = discharge_mw;
        levels.least_mw -= discharge_mw;
        add_source(&levels, (Source){t, false, discharge_mw, worth - store->price});
        add_source(&levels,
                   (Source){t, true, charge_mw * store->efficiency, worth / store->efficiency});
        draw_cheapest(store, &levels, 0, -INFINITY, plan);
        drop_dearest(&levels, store->energy_mwh / hours);
    }
    draw_cheapest(store, &levels, store->final_mwh / hours, 0, plan);
}

static bool compare(Inquiry *inquiry, const void *self, const Plan *one, const Plan *other)
{
    const Store *party = self;
    const Storage *store = party->store;
    draft_begin(inquiry, CAUSE_STORE, store->id);
    for (int t = 0; t < inquiry->market->period_count; t++) {
        add_energy_worth(inquiry, party->maker, t, one->mw[ENERGY + t] - other->mw[ENERGY + t]);
        draft_add(inquiry, given_part(TERM_DISCHARGE_PRICE, store->id, store->price),
                  other->mw[SECOND + t] - one->mw[SECOND + t]);
    }
    return draft_keep(inquiry) != NULL;
}

void find_stores(Inquiry *inquiry, int area)
{
    const Area *own = &inquiry->market->areas[area];
    const Result *result = inquiry->result;
    for (int s = 0; s < own->storage_count; s++) {
        Store store = {inquiry->market, &own->storage[s],
                       result->pricing == PRICING_MARGINAL ? &result->areas[area].storage[s] : NULL,
                       .maker = {area, .role = ROLE_THERMAL}};
        energy_worth(inquiry, store.maker, store.worth);
        Party party = {&store, .respond = respond, .compare = compare};
        price_energy(&party, inquiry->market->period_count);
        nudge_party(inquiry, &party);
    }
}
