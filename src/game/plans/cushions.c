/* The model takes periods one by one, and so overrates what slow units can do in any of them. Where
 * that has once led to a last resort, it counts on that much less from then on. */
#include <math.h>

#include "area_model.h"

/* A price this near to a last resort's comes from one, perhaps a ramp or a line away. */
static const double NEAR_LAST_RESORT = 0.3;

/* The trials at which one last resort is priced in. */
typedef struct {
    int first, count;
    const float *shifts;
    bool used;
} Wall;

static Wall wall_at(const AreaModel *model, int side, int t)
{
    const Trials *trials = &model->outlook->periods[t];
    const Rules *rules = &model->board->market->rules;
    double price = model->state->goods[GOOD_ENERGY].own_price[t];
    if (side == 0)
        return (Wall){0, 1, trials->energy_shift,
                      price < trials->energy_price &&
                          price < -NEAR_LAST_RESORT * rules->spill_price};
    if (side == 1)
        return (Wall){ENERGY_TRIALS - 1, 1, trials->energy_shift,
                      price > trials->energy_price && area_sheds(model->state, t)};
    const Good *limit = model->outlook->limits[side - 2];
    double top =
        limit == model->state->reserve ? rules->reserve_shortfall_price : rules->violation_price;
    return (Wall){ENERGY_TRIALS + (side - 1) * LIMIT_TRIALS - LIMIT_TRIALS / 4, LIMIT_TRIALS / 4,
                  trials->limit_shift,
                  limit->own_price[t] >
                      larger(trials->limit_prices[side - 2], NEAR_LAST_RESORT * top)};
}

void model_cushion(AreaModel *model, Cushions *cushions)
{
    model_refresh(model);
    for (int side = 0; side < 2 + model->outlook->limit_count; side++) {
        for (int t = 0, first = 0; t < model->period_count; t++, first += model->trial_count) {
            Wall wall = wall_at(model, side, t);
            double room_mw = INFINITY;
            for (int k = wall.first; wall.used && k < wall.first + wall.count; k++)
                room_mw = smaller(room_mw, -model->bounds[first + k] / fabsf(wall.shifts[k]));
            if (wall.used && isfinite(room_mw))
                cushions->mw[side][t] = larger(cushions->mw[side][t], room_mw);
            for (int k = wall.first; k < wall.first + wall.count; k++)
                model->base[first + k] += cushions->mw[side][t] * fabsf(wall.shifts[k]);
        }
    }
}
