/* Series that would count the same power twice. Headings only hint at which is a total and which
 * are its parts, so the numbers must bear it out. */
#include <string.h>

#include "base/numbers.h"
#include "forecast.h"
#include "format/input_limits.h"

/* Of a total's peak: what rounding its parts may come to. */
static const double ROUNDING_SHARE = 0.005;

/* A total may stand beside its parts by sort, by place, and by both. */
enum { BREAKDOWNS_MAX = 3 };

typedef struct {
    int count;
    Series *at[AREA_RENEWABLES_MAX];
} Group;

#define SUBJECTS(name) (1U << SUBJECT_##name)

static Group taken_of(const Forecast *forecast, unsigned subjects, const Series *but)
{
    Group group = {0};
    EACH_SERIES (series, forecast)
        if (series->use == USE_TAKEN && series != but && (subjects & 1U << series->subject))
            group.at[group.count++] = series;
    return group;
}

static double sum_at(const Group *group, int period)
{
    double mw = 0;
    for (int s = 0; s < group->count; s++)
        mw += group->at[s]->mw[period];
    return mw;
}

/* How far `times` the total stands above the parts' sum, at the least and the most, with rounding
 * taken off. */
static Range surplus_of(const Forecast *forecast, const Group *total, int times, const Group *parts)
{
    Range surplus = {0, 0};
    double peak_mw = 0;
    for (int t = 0; t < forecast->wishes.period_count; t++) {
        double mw = times * sum_at(total, t) - sum_at(parts, t);
        surplus = (Range){smaller(surplus.low, mw), larger(surplus.high, mw)};
        peak_mw = larger(peak_mw, times * sum_at(total, t));
    }
    double rounding_mw = ROUNDING_SHARE * peak_mw;
    return (Range){smaller(surplus.low + rounding_mw, 0), larger(surplus.high - rounding_mw, 0)};
}

static bool adds_up(const Forecast *forecast, const Group *total, int times, const Group *parts)
{
    Range surplus = surplus_of(forecast, total, times, parts);
    return surplus.low == 0 && surplus.high == 0;
}

static bool is_whole(const Series *series)
{
    return *series->words.part == '\0';
}

static void pass_over(const Group *group, Use reason)
{
    for (int s = 0; s < group->count; s++)
        group->at[s]->use = reason;
}

static bool is_total_of(const Forecast *forecast, Series *total, const Group *others)
{
    Group own = {1, {total}};
    if (!is_whole(total)) {
        bool is_twin =
            others->count == 1 && strcmp(total->words.part, others->at[0]->words.part) == 0;
        return (others->count > 1 || is_twin) && adds_up(forecast, &own, 1, others);
    }
    for (int times = 1; times <= BREAKDOWNS_MAX; times++)
        if (adds_up(forecast, &own, times, others))
            return true;
    /* Only some of the parts may be shown, if the headings say that that is what they are. */
    for (int s = 0; s < others->count; s++) {
        const Series *part = others->at[s];
        if (!((total->words.senses & SENSE(TOTAL)) && !(part->words.senses & SENSE(TOTAL))) &&
            !(part->words.senses & SENSE(OF_WHICH)))
            return false;
        if (surplus_of(forecast, &own, 1, &(Group){1, {others->at[s]}}).low < 0)
            return false;
    }
    return true;
}

/* "North" and "south" do not overlap; "north" and "offshore" may, and so may "north offshore". */
static bool are_apart(Arena *arena, const Series *a, const Series *b)
{
    const char *of_a = arena_printf(arena, " %s", a->words.part);
    const char *of_b = arena_printf(arena, " %s", b->words.part);
    Senses either = a->words.senses | b->words.senses;
    bool are_places = (either & (SENSE(SITE) | SENSE(REGION))) || !(either & SENSE(CODE));
    return strstr(of_a, of_b) == NULL && strstr(of_b, of_a) == NULL && are_places &&
           !(either & (SENSE(OF_WHICH) | SENSE(CLAUSE))) &&
           !((a->words.senses ^ b->words.senses) & (SENSE(SORT) | SENSE(SHARE) | SENSE(SITE)));
}

static void refuse_pair(Forecast *forecast, Series *a, Series *b)
{
    const char *first = forecast_quote(forecast, a->heading);
    const char *second = forecast_quote(forecast, b->heading);
    a->use = b->use = USE_UNSURE;
    if (a->subject == SUBJECT_LOAD)
        SERIES_REFUSE(forecast, b, b->row,
                      "\"%s\" and \"%s\" both look like the load; name the one to take as load",
                      first, second);
    else if (a->subject == SUBJECT_RESERVE)
        SERIES_REFUSE(
            forecast, b, b->row,
            "\"%s\" and \"%s\" both look like the reserve; name the one to take as reserve", first,
            second);
    else
        SERIES_REFUSE(
            forecast, b, b->row,
            "\"%s\" and \"%s\" may count the same power twice; name the columns to take as "
            "renewables",
            first, second);
}

static void settle_subject(Forecast *forecast, Subject subject)
{
    Group group = taken_of(forecast, 1U << subject, NULL);
    for (int s = 0; s < group.count && group.count > 1; s++) {
        Group others = taken_of(forecast, 1U << subject, group.at[s]);
        if (is_total_of(forecast, group.at[s], &others)) {
            pass_over(&others, PASSED_PART_OF_TOTAL);
            return;
        }
    }
    for (int a = 0; a < group.count; a++) {
        for (int b = a + 1; b < group.count; b++) {
            if (subject <= SUBJECT_RESERVE ||
                !are_apart(forecast->arena, group.at[a], group.at[b])) {
                refuse_pair(forecast, group.at[a], group.at[b]);
                return;
            }
        }
    }
}

/* Wind and solar are within any total of renewables that is as good a forecast, and never less. */
static bool surely_holds(const Forecast *forecast, const Group *total, const Group *parts)
{
    const Series *all = total->at[0];
    for (int s = 0; s < parts->count; s++)
        if (parts->at[s]->subject > SUBJECT_SOLAR || series_rank(parts->at[s]) > series_rank(all))
            return false;
    return is_whole(all) && !(all->words.senses & SENSE(CLAUSE)) &&
           surplus_of(forecast, total, 1, parts).low == 0;
}

static void settle_all_renewables(Forecast *forecast)
{
    const unsigned variable = SUBJECTS(WIND) | SUBJECTS(SOLAR);
    const unsigned but_hydro = variable | SUBJECTS(MINOR_RENEWABLE);
    const unsigned contents[] = {but_hydro | SUBJECTS(HYDRO), but_hydro, variable};
    Group total = taken_of(forecast, SUBJECTS(ALL_RENEWABLES), NULL);
    if (total.count == 0)
        return;
    for (int c = 0; c < COUNT_OF(contents); c++) {
        Group parts = taken_of(forecast, contents[c], NULL);
        if (adds_up(forecast, &total, 1, &parts)) {
            pass_over(&parts, PASSED_PART_OF_TOTAL);
            return;
        }
    }
    Senses senses = total.at[0]->words.senses;
    bool has_no_hydro = (senses & (SENSE(NO_HYDRO) | SENSE(WIND))) && !(senses & SENSE(HYDRO));
    Group parts = taken_of(forecast, has_no_hydro ? but_hydro : contents[0], NULL);
    if (parts.count == 0 || surely_holds(forecast, &total, &parts))
        pass_over(&parts, PASSED_PART_OF_TOTAL);
    else
        refuse_pair(forecast, parts.at[0], total.at[0]);
}

/* A bare "wind" beside the temperature, in figures that would suit a gale, may be its speed. */
static void doubt_weather(Forecast *forecast, Series *series)
{
    enum { GALE_MAX = 60 };
    const Senses of_power = SENSE(POWER) | SENSE(OUTPUT) | SENSE(SITE);
    double peak = 0;
    for (int t = 0; t < forecast->wishes.period_count; t++)
        peak = larger(peak, series->mw[t]);
    if (!(series->words.senses & SENSE(MAYBE_WEATHER)) || (series->words.senses & of_power) ||
        *series->unit_text != '\0' || peak > GALE_MAX)
        return;
    EACH_SERIES (other, forecast) {
        if (other->table == series->table && (other->words.senses & SENSE(WEATHER)) &&
            !(other->words.senses & SENSE(WIND))) {
            series->use = USE_UNSURE;
            SERIES_REFUSE(forecast, series, series->row,
                          "\"%s\" may be power or the wind's speed; name the columns to take as "
                          "renewables",
                          forecast_quote(forecast, series->heading));
            return;
        }
    }
}

void forecast_settle_totals(Forecast *forecast)
{
    EACH_SERIES (series, forecast)
        if (series->use == USE_TAKEN && series->subject == SUBJECT_WIND)
            doubt_weather(forecast, series);
    for (Subject subject = SUBJECT_LOAD; subject <= SUBJECT_ALL_RENEWABLES; subject++)
        settle_subject(forecast, subject);
    if (forecast->problems->count == 0)
        settle_all_renewables(forecast);
}
