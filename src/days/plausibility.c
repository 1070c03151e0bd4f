#include "days/plausibility.h"

#include <math.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "days/documents.h"
#include "days/fields.h"
#include "days/frame.h"

/* A mistaken unit is a factor of ten at least. Each bound lies between that and what weather,
 * holidays and outages do. */
static const double LOAD_FACTOR = 2, CAPACITY_FACTOR = 3, PRICE_FACTOR = 5, RENEWABLES_FACTOR = 5;
static const double LOAD_OVER_SUPPLY = 1.5, SUPPLY_OVER_LOAD = 50, RENEWABLES_OVER_LOAD = 8;
/* No fuel is so cheap by the MWh, and none so dear by the kWh. */
static const double PRICE_PER_KWH_BELOW = 3;
/* Of a unit's size: how far its output at midnight may stray from its schedule. */
static const double INITIAL_MW_SHARE = 0.25;

/* Several days, so that one mistake does not become the measure of the next day. */
enum { FORECASTS_COMPARED = 7, BIDS_COMPARED = 3, UNITS_NAMED_MAX = 10 };

typedef struct {
    Transaction *transaction;
    Date date;
    InputKey key;
    const json_t *document;
    json_t *warnings;
} Review;

typedef double Measure(const json_t *document);

typedef struct {
    int count;
    const json_t *documents[FORECASTS_COMPARED];
} History;

__attribute__((format(printf, 3, 4))) static void warn(const Review *review, const char *code,
                                                       const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(review->transaction->arena, format, arguments);
    va_end(arguments);
    json_array_append_new(review->warnings,
                          json_pack("{ss ss ss}", "code", code, "input",
                                    input_kind_name(review->key.kind), "message", message));
}

static double peak_of(const json_t *series)
{
    double peak = json_number_value(series);
    FOR_EACH (value, series)
        peak = larger(peak, json_number_value(value));
    return peak;
}

static double sum_of_peaks(const json_t *list, const char *name)
{
    double sum = 0;
    FOR_EACH (item, list)
        sum += peak_of(field(item, name));
    return sum;
}

static double peak_load_mw(const json_t *forecast)
{
    return peak_of(field(forecast, "load_mw"));
}

static double peak_renewables_mw(const json_t *forecast)
{
    double sum_mw = 0;
    const char *name = NULL;
    const json_t *series = NULL;
    json_object_foreach (field(forecast, "renewables_mw"), name, series)
        sum_mw += peak_of(series);
    return sum_mw;
}

static double capacity_mw(const json_t *bid)
{
    return sum_of_peaks(field(bid, "units"), "max_mw") + sum_of_peaks(field(bid, "sell"), "mw") +
           sum_of_peaks(field(bid, "storage"), "discharge_mw");
}

static double top_price(const json_t *offer)
{
    const json_t *steps = field(offer, "steps");
    return peak_of(
        field(steps != NULL ? json_array_get(steps, json_array_size(steps) - 1) : offer, "price"));
}

static int compare_numbers(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The median price of the units and steps that name one above 0; 0 if none does. */
static double usual_price(const json_t *bid)
{
    const json_t *lists[] = {field(bid, "units"), field(bid, "sell"), field(bid, "buy")};
    Arena *scratch = arena_new();
    double *prices = ARENA_ARRAY(scratch, double,
                                 json_array_size(lists[0]) + json_array_size(lists[1]) +
                                     json_array_size(lists[2]) + 1);
    size_t count = 0;
    for (int l = 0; l < COUNT_OF(lists); l++)
        FOR_EACH (offer, lists[l])
            if (top_price(offer) > 0)
                prices[count++] = top_price(offer);
    qsort(prices, count, sizeof *prices, compare_numbers);
    double median = prices[count / 2];
    arena_free(scratch);
    return median;
}

static History history_of(const Review *review, int most)
{
    History history = {0};
    InputKey key = review->key;
    while (history.count < most) {
        const Submission *earlier = submission_before(review->transaction, key, THROUGH_NOW);
        if (earlier == NULL)
            break;
        history.documents[history.count++] = submission_document(review->transaction, earlier);
        key = earlier->key;
    }
    return history;
}

/* The measure's median over earlier days, of those that have any; 0 if none has. */
static double usual(const History *history, Measure *measure)
{
    double values[FORECASTS_COMPARED] = {0};
    size_t count = 0;
    for (int d = 0; d < history->count; d++) {
        values[count] = measure(history->documents[d]);
        count += values[count] > 0;
    }
    qsort(values, count, sizeof *values, compare_numbers);
    return values[count / 2];
}

static bool is_unlike(double value, double usual_value, double factor)
{
    return usual_value > 0 && (value > factor * usual_value || value < usual_value / factor);
}

/* The area's input of the other kind for the day; for a bid, failing that, the one to be kept. */
static const json_t *companion(const Review *review, InputKind kind)
{
    InputKey key = {kind, review->key.day, review->key.name};
    const Submission *found = submission_current(review->transaction, key, THROUGH_NOW);
    if (found == NULL && kind == INPUT_BID)
        found = submission_before(review->transaction, key, THROUGH_NOW);
    return submission_document(review->transaction, found);
}

static double import_limit_mw(const Review *review)
{
    Frame frame = frame_of_day(review->transaction, review->date, THROUGH_NOW);
    double sum_mw = 0;
    FOR_EACH (line, field(frame.document, "lines"))
        if (strcmp(text_field(line, "to"), review->key.name) == 0)
            sum_mw += peak_of(field(line, "max_mw"));
    return sum_mw;
}

static void weigh_load_and_capacity(const Review *review, const json_t *forecast, const json_t *bid)
{
    if (forecast == NULL || bid == NULL)
        return;
    double load_mw = peak_load_mw(forecast);
    double own_mw = capacity_mw(bid);
    double supply_mw = own_mw + peak_renewables_mw(forecast) + import_limit_mw(review);
    if (load_mw > LOAD_OVER_SUPPLY * supply_mw)
        warn(review, "load_unlike_capacity",
             "the load peaks at %.0f MW, but the area's bid, renewables and lines can supply only "
             "%.0f MW; are the units right?",
             load_mw, supply_mw);
    else if (load_mw > 0 && own_mw > SUPPLY_OVER_LOAD * load_mw)
        warn(review, "load_unlike_capacity",
             "the load peaks at only %.6g MW, beside a bid of %.0f MW; are the units right?",
             load_mw, own_mw);
}

static void review_forecast(const Review *review)
{
    History history = history_of(review, FORECASTS_COMPARED);
    double load_mw = peak_load_mw(review->document);
    double usual_mw = usual(&history, peak_load_mw);
    if (is_unlike(load_mw, usual_mw, LOAD_FACTOR))
        warn(review, "load_unlike_earlier_days",
             "the load peaks at %.10g MW, against %.10g MW on earlier days; is the unit right?",
             load_mw, usual_mw);
    /* A still, dark day is no mistake, so only too much is unlikely. */
    double renewables_mw = peak_renewables_mw(review->document);
    usual_mw = usual(&history, peak_renewables_mw);
    if (usual_mw > 0 && renewables_mw > RENEWABLES_FACTOR * usual_mw)
        warn(
            review, "renewables_unlike_earlier_days",
            "the renewables peak at %.10g MW, against %.10g MW on earlier days; is the unit right?",
            renewables_mw, usual_mw);
    else if (usual_mw == 0 && load_mw > 0 && renewables_mw > RENEWABLES_OVER_LOAD * load_mw)
        warn(review, "renewables_unlike_load",
             "the renewables peak at %.10g MW, beside a load of %.10g MW; is the unit right?",
             renewables_mw, load_mw);
}

/* True if it warned. */
static bool compare_initial(const Review *review, const json_t *unit, const json_t *ended,
                            const char *yesterday)
{
    const char *code = "initial_contradicts_yesterday";
    const json_t *initial = field(unit, "initial");
    if (!json_is_object(initial) || ended == NULL)
        return false;
    bool on = json_is_true(field(initial, "on"));
    bool ended_on = json_is_true(field(ended, "on"));
    double ended_mw = number_field(ended, "mw");
    if (on && !ended_on)
        warn(review, code, "unit %s is said to start the day running, but it ended %s off",
             id_of(unit), yesterday);
    else if (!on && ended_on)
        warn(review, code, "unit %s is said to start the day off, but it ended %s at %.10g MW",
             id_of(unit), yesterday, ended_mw);
    else if (json_is_number(field(initial, "mw")) &&
             fabs(number_field(initial, "mw") - ended_mw) >
                 INITIAL_MW_SHARE * number_field(unit, "max_mw"))
        warn(review, code,
             "unit %s is said to start the day at %.10g MW, but it ended %s at %.10g MW",
             id_of(unit), number_field(initial, "mw"), yesterday, ended_mw);
    /* Longer in its state than it has been would free it of its minimum time. */
    else if (json_is_number(field(ended, "hours")) &&
             number_field(initial, "hours") > number_field(ended, "hours") + 1 &&
             number_field(ended, "hours") <
                 number_field(unit, on ? "min_up_hours" : "min_down_hours"))
        warn(review, code,
             "unit %s is said to have been in its state for %.10g hours, but %s ended after %.10g",
             id_of(unit), number_field(initial, "hours"), yesterday, number_field(ended, "hours"));
    else
        return false;
    return true;
}

static void review_initial_states(const Review *review)
{
    const Publication *yesterday =
        publication_find(review->transaction, date_add_days(review->date, -1), 0);
    if (yesterday == NULL)
        return;
    const json_t *state = publication_json(review->transaction, yesterday, DOCUMENT_CLOSING_STATE);
    const json_t *ended = field(field(state, "units"), review->key.name);
    Review unheard = *review;
    unheard.warnings = transaction_keep(review->transaction, json_array());
    int count = 0;
    FOR_EACH (unit, field(review->document, "units"))
        count += compare_initial(count < UNITS_NAMED_MAX ? review : &unheard, unit,
                                 field(ended, id_of(unit)), yesterday->day);
    if (count > UNITS_NAMED_MAX)
        warn(review, "initial_contradicts_yesterday",
             "%d more units are said to start the day otherwise than they ended %s",
             count - UNITS_NAMED_MAX, yesterday->day);
}

static void review_bid(const Review *review)
{
    History history = history_of(review, BIDS_COMPARED);
    double own_mw = capacity_mw(review->document);
    double usual_mw = usual(&history, capacity_mw);
    if (is_unlike(own_mw, usual_mw, CAPACITY_FACTOR))
        warn(review, "capacity_unlike_earlier_days",
             "the bid offers %.0f MW, against %.0f MW on earlier days; is the unit right?", own_mw,
             usual_mw);
    double price = usual_price(review->document);
    double earlier_price = usual(&history, usual_price);
    if (price > 0 && price < PRICE_PER_KWH_BELOW)
        warn(review, "prices_per_kwh",
             "the bid's middle price is %.6g, which looks like a price per kWh; prices are per MWh",
             price);
    else if (price > 0 && is_unlike(price, earlier_price, PRICE_FACTOR))
        warn(review, "prices_unlike_earlier_days",
             "the bid's middle price is %.6g, against %.6g on earlier days", price, earlier_price);
    review_initial_states(review);
}

json_t *plausibility_of_input(Transaction *transaction, Date date, InputKey key,
                              const json_t *document)
{
    Review review = {transaction, date, key, document, json_array()};
    if (key.kind == INPUT_FORECAST) {
        review_forecast(&review);
        weigh_load_and_capacity(&review, document, companion(&review, INPUT_BID));
    } else {
        review_bid(&review);
        weigh_load_and_capacity(&review, companion(&review, INPUT_FORECAST), document);
    }
    return review.warnings;
}

json_t *plausibility_of_area(Transaction *transaction, Date date, const char *area_id)
{
    InputKey key = {INPUT_FORECAST, day_text(transaction->arena, date), area_id};
    const json_t *forecast =
        submission_document(transaction, submission_current(transaction, key, THROUGH_NOW));
    json_t *warnings =
        forecast != NULL ? plausibility_of_input(transaction, date, key, forecast) : json_array();
    key.kind = INPUT_BID;
    const json_t *bid =
        submission_document(transaction, submission_current(transaction, key, THROUGH_NOW));
    if (bid != NULL)
        review_bid(&(Review){transaction, date, key, bid, warnings});
    return warnings;
}
