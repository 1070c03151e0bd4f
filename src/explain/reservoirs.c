/* A sell step with a limit on its day is indifferent between the periods that pay it alike. */
#include "base/numbers.h"
#include "nudging.h"
#include "parties.h"
#include "worth.h"

typedef struct {
    const Market *market;
    const Offer *step;
    Maker maker;
    double worth[PERIODS_MAX];
} Reservoir;

static void respond(const void *self, const double *nudge, Plan *plan)
{
    const Reservoir *reservoir = self;
    const Offer *step = reservoir->step;
    bool used[PERIODS_MAX] = {false};
    double left_mw = step->max_mwh / reservoir->market->period_hours;
    while (left_mw > 0) {
        int best = NOWHERE;
        double best_margin = 0;
        for (int t = 0; t < reservoir->market->period_count; t++) {
            double margin = reservoir->worth[t] + nudge[t] - step->price[t];
            if (!used[t] && margin > best_margin) {
                best = t;
                best_margin = margin;
            }
        }
        if (best == NOWHERE)
            return;
        used[best] = true;
        plan->mw[best] = smaller(step->mw[best], left_mw);
        left_mw -= plan->mw[best];
    }
}

static bool compare(Inquiry *inquiry, const void *self, const Plan *one, const Plan *other)
{
    const Reservoir *reservoir = self;
    const Offer *step = reservoir->step;
    draft_begin(inquiry, periods_apart(one, other) > 1 ? CAUSE_RESERVOIR : CAUSE_SELL_STEP,
                step->id);
    for (int t = 0; t < inquiry->market->period_count; t++) {
        double more_mw = one->mw[t] - other->mw[t];
        add_energy_worth(inquiry, reservoir->maker, t, more_mw);
        draft_add(inquiry, given_part(TERM_OFFER, step->id, step->price[t]), -more_mw);
    }
    return draft_keep(inquiry) != NULL;
}

void find_reservoirs(Inquiry *inquiry, int area)
{
    const Area *own = &inquiry->market->areas[area];
    for (const Offer *step = own->sell; step < own->sell + own->sell_count; step++) {
        if (!step->has_max_mwh)
            continue;
        Reservoir reservoir = {inquiry->market, step,
                               .maker = {area, .role = step->green ? ROLE_GREEN : ROLE_THERMAL}};
        energy_worth(inquiry, reservoir.maker, reservoir.worth);
        Party party = {&reservoir, .respond = respond, .compare = compare};
        price_energy(&party, inquiry->market->period_count);
        nudge_party(inquiry, &party);
    }
}
