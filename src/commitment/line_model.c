#include "line_model.h"

#include <math.h>

#include "base/numbers.h"

static Range common_levels(const LineBand *band, int start, int end)
{
    Range mw = {0, INFINITY};
    for (int t = start; t < end; t++)
        mw = (Range){larger(mw.low, band->low_mw[t]), smaller(mw.high, band->high_mw[t])};
    return mw;
}

const LineModel *line_model_new(Arena *arena, const Market *market, const Line *line,
                                const double *floor_mw, const double *cap_mw)
{
    LineModel *model = ARENA_ARRAY(arena, LineModel, 1);
    LineBand *band = &model->band;
    *band = line_band(market, line, floor_mw);
    for (int t = 0; cap_mw != NULL && t < band->periods; t++)
        band->high_mw[t] = smaller(band->high_mw[t], cap_mw[t]);
    for (int t = 0; t + band->hold <= band->periods; t++)
        model->held_mw[t] = common_levels(band, t, t + band->hold);
    return model;
}

bool stretch_may_begin(const LineModel *model, const signed char *forced, int period)
{
    if (period < 0 || (period > 0 && forced != NULL && forced[period] == 0))
        return false;
    for (int t = period + 1; forced != NULL && t < period + model->band.hold; t++) {
        if (!stretch_may_run_on(forced, t))
            return false;
    }
    return true;
}

void level_stretches(const LineModel *model, LineSchedule *schedule)
{
    const LineBand *band = &model->band;
    double *flow_mw = schedule->flow_mw;
    schedule->changes[0] = false;
    for (int start = 0, end = 1; start < band->periods; start = end++) {
        while (end < band->periods && !schedule->changes[end])
            end++;
        double mw = flow_mw[start];
        if (start > 0)
            mw = clamp(mw, flow_mw[start - 1] - band->ramp_mw, flow_mw[start - 1] + band->ramp_mw);
        Range limits = common_levels(band, start, end);
        for (int t = start; t < end; t++)
            flow_mw[t] = clamp(mw, limits.low, limits.high);
    }
}
