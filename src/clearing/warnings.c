#include "base/numbers.h"
#include "finishing.h"

typedef struct {
    Arena *arena;
    const Market *market;
    Result *result;
} Warner;

typedef struct {
    const char *code;
    const char *area_id;
    const char *place, *what;
    double ignored_mw;
} Use;

/* Such as "periods 1-3, 7", counted from 1. */
static const char *list_periods(const Warner *warner, const bool *used)
{
    const char *list = "";
    int count = 0;
    for (int t = 0, first = 0; t < warner->market->period_count; t++) {
        first = t > 0 && used[t - 1] ? first : t;
        if (!used[t] || (t + 1 < warner->market->period_count && used[t + 1]))
            continue;
        list = arena_printf(warner->arena, "%s%s%d", list, count > 0 ? ", " : "", first + 1);
        if (t > first)
            list = arena_printf(warner->arena, "%s-%d", list, t + 1);
        count += t - first + 1;
    }
    return arena_printf(warner->arena, "period%s %s", count > 1 ? "s" : "", list);
}

static void warn_of_use(const Warner *warner, Use use, const double *mw)
{
    bool used[PERIODS_MAX] = {false};
    double total_mw = 0;
    double peak_mw = 0;
    for (int t = 0; t < warner->market->period_count; t++) {
        used[t] = mw[t] > use.ignored_mw;
        total_mw += used[t] ? mw[t] : 0;
        peak_mw = larger(peak_mw, mw[t]);
    }
    if (total_mw > 0)
        result_warn(warner->arena, warner->result, use.code, use.area_id,
                    "%s: %s in %s: %.3f MWh, at most %.3f MW", use.place, use.what,
                    list_periods(warner, used), total_mw * warner->market->period_hours, peak_mw);
}

static void warn_of_area(const Warner *warner, const Ledger *ledger)
{
    const Area *area = ledger->area;
    const char *id = area->id;
    const char *place = arena_printf(warner->arena, "area %s", id);
    double mw[PERIODS_MAX] = {0};
    warn_of_use(warner, (Use){"lost_load", id, place, "lost load", 0}, ledger->plan->lost_load_mw);
    warn_of_use(warner, (Use){"spill", id, place, "spill", 0}, ledger->plan->spill_mw);
    for (int t = 0; t < warner->market->period_count; t++)
        mw[t] = ledger->plan->lost_load_mw[t] - area->load_mw[t];
    warn_of_use(warner,
                (Use){"unbacked_export", id, place,
                      "obliged to send more than it can raise with all its load shed",
                      TOLERANCE_MW},
                mw);
    for (int t = 0; t < warner->market->period_count; t++)
        mw[t] = area->certificate_min_mw[t] - ledger->bought_mw[t];
    warn_of_use(
        warner,
        (Use){"certificate_minimum_missed", id, place, "certificate minimum missed", TOLERANCE_MW},
        mw);
    warn_of_use(warner, (Use){"reserve_short", id, place, "reserve lacking", 0},
                ledger->plan->reserve_short_mw);
    for (int s = 0; s < area->security_count; s++) {
        const char *what =
            arena_printf(warner->arena, "security limit %s broken", area->security[s].id);
        ledger_security_excess(ledger, &area->security[s], mw);
        warn_of_use(warner, (Use){"security_limit_broken", id, place, what, TOLERANCE_MW}, mw);
    }
}

static void warn_of_line(const Warner *warner, const Line *line, const LineResult *flows)
{
    if (line->initial_dropped)
        result_warn(warner->arena, warner->result, "initial_flow_dropped", NULL,
                    "line %s: no schedule can follow from its initial_mw, which is dropped",
                    line->id);
    if (line->green_only)
        warn_of_use(warner,
                    (Use){"green_only_broken", NULL,
                          arena_printf(warner->arena, "line %s", line->id),
                          "non-green spot energy on a green-only line", 0},
                    flows->other_mw);
}

static void warn_of_corridor(const Warner *warner, const Corridor *corridor, const double *flow_mw)
{
    const char *place = arena_printf(warner->arena, "corridor %s", corridor->id);
    double excess_mw[PERIODS_MAX] = {0};
    for (int t = 0; t < warner->market->period_count; t++)
        excess_mw[t] = flow_mw[t] - corridor->max_mw[t];
    warn_of_use(warner, (Use){"corridor_exceeded", NULL, place, "limit exceeded", TOLERANCE_MW},
                excess_mw);
}

void warn_of_last_resorts(Arena *arena, const Market *market, const Ledger *ledgers, Result *result)
{
    Warner warner = {arena, market, result};
    for (int l = 0; l < market->line_count; l++)
        warn_of_line(&warner, &market->lines[l], &result->lines[l]);
    for (int c = 0; c < market->corridor_count; c++)
        warn_of_corridor(&warner, &market->corridors[c], result->corridors[c].flow_mw);
    for (int a = 0; a < market->area_count; a++)
        warn_of_area(&warner, &ledgers[a]);
    if (result->pricing != market->rules.pricing)
        result_warn(arena, result, "no_hull_prices", NULL,
                    "the %s method gave no hull prices, so the shadow prices are published",
                    method_name(result->method));
}
