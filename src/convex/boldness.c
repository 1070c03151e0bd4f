/* From damped steps to an exact optimum. */
#include <math.h>

#include "base/numbers.h"
#include "convex/convex.h"

/* Bolder steps are fewer, and each takes more Newton iterations. */
static const double FIRMNESS_GROWTH = 10;
static const double WIDTH_SHRINK = 4;
static const double WARY_SHRINK = 1.5;
/* Beyond this, rounding in the rows would show in their prices. */
static const double FIRMNESS_MAX = 3e7;
/* A step is solved to this part of the last one's shortfall: any closer would be overtaken. */
static const double STEP_TOLERANCE = 0.3;

/* Prices may well move this many widths in one iteration; fewer would slow it, more overshoot. */
static const double REACH_WIDTHS = 30;

double convex_exact_mw(Scale scale)
{
    return smaller(3e-5, 1e-5 * scale.mw);
}

double convex_exact_price(Scale scale)
{
    return smaller(1e-4, 1e-5 * scale.price);
}

bool convex_is_exact(StepOutcome outcome, Scale scale)
{
    return outcome.solved && outcome.shortfall_mw <= convex_exact_mw(scale) &&
           outcome.price_error <= convex_exact_price(scale);
}

void convex_embolden(StepSpec *spec, Scale scale, StepOutcome outcome, StepOutcome last, bool wary)
{
    spec->tolerance_mw =
        larger(0.3 * convex_exact_mw(scale), STEP_TOLERANCE * outcome.shortfall_mw);
    if (!outcome.solved) {
        spec->price_width *= WIDTH_SHRINK;
    } else {
        if (outcome.shortfall_mw > convex_exact_mw(scale))
            spec->firmness = smaller(spec->firmness * FIRMNESS_GROWTH, FIRMNESS_MAX);
        if (outcome.price_error > larger(convex_exact_price(scale), 0.1 * last.price_error))
            spec->price_width = larger(spec->price_width / (wary ? WARY_SHRINK : WIDTH_SHRINK),
                                       convex_exact_price(scale));
    }
    spec->price_reach = REACH_WIDTHS * spec->price_width;
}
