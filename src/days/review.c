#include "days/review.h"

#include "base/numbers.h"
#include "days/documents.h"
#include "days/fields.h"
#include "days/gate.h"
#include "life.h"
#include "store/audit_log.h"
#include "store/digest.h"
#include "store/drafts.h"

/* Half a step of a published price. */
static const double AT_THE_CAP = 0.005;

bool review_mode_parse(const char *name, ReviewMode *mode)
{
    static const char *const names[] = {"never", "concerns", "always"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(name, names[i]) == 0) {
            *mode = (ReviewMode)i;
            return true;
        }
    }
    return false;
}

static bool warns_of(const Result *result, const char *const *codes)
{
    for (const Warning *warning = result->warnings; warning != NULL; warning = warning->next)
        for (int i = 0; codes[i] != NULL; i++)
            if (warning->code != NULL && strcmp(warning->code, codes[i]) == 0)
                return true;
    return false;
}

static bool reaches_cap(const Market *market, const double *prices, Range limits)
{
    for (int t = 0; t < market->period_count && limits.high > limits.low; t++)
        if (prices[t] >= limits.high - AT_THE_CAP)
            return true;
    return false;
}

json_t *review_concerns(const Market *market, const Result *result)
{
    static const char *const shedding[] = {"lost_load", NULL};
    static const char *const breaches[] = {"security_limit_broken",
                                           "corridor_exceeded",
                                           "green_only_broken",
                                           "reserve_short",
                                           "unbacked_export",
                                           "certificate_minimum_missed",
                                           NULL};
    bool capped = false;
    for (const AreaResult *area = result->areas; area < result->areas + market->area_count; area++)
        capped =
            capped || reaches_cap(market, area->energy_price, market->rules.energy_price_limits) ||
            reaches_cap(market, area->certificate_price, market->rules.certificate_price_limits);
    json_t *concerns = json_array();
    if (warns_of(result, shedding))
        json_array_append_new(concerns, json_string("lost_load"));
    if (warns_of(result, breaches))
        json_array_append_new(concerns, json_string("broken_limit"));
    if (capped)
        json_array_append_new(concerns, json_string("price_cap"));
    return concerns;
}

static const char *text_among(const Document *documents, const char *name)
{
    while (strcmp(documents->name, name) != 0)
        documents = documents->next;
    return documents->text;
}

/* A day that clears after its review would have ended gets the whole time from now. */
static int64_t review_end_s(const ReviewPolicy *policy, const Day *day, int64_t now_s)
{
    int64_t length_s = (int64_t)policy->minutes * 60;
    return now_s < day->gate_at_s + length_s ? day->gate_at_s + length_s : now_s + length_s;
}

void review_or_publish(Transaction *transaction, const ReviewPolicy *policy,
                       const FrozenCase *frozen, const Document *documents)
{
    Day *day = day_clearing(transaction, frozen);
    json_t *concerns = transaction_parse(transaction, text_among(documents, DOCUMENT_CONCERNS));
    bool waits = policy->mode == REVIEW_ALWAYS ||
                 (policy->mode == REVIEW_CONCERNS && json_array_size(concerns) > 0);
    if (day == NULL || frozen->revision > 1 || !waits) {
        gate_publish(transaction, frozen, documents);
        return;
    }
    day->status = DAY_REVIEW;
    day->detail = NULL;
    day->review_until_s = review_end_s(policy, day, transaction->now_s);
    day_save(transaction, day);
    draft_save(transaction,
               &(Draft){frozen->day, frozen->sequence, frozen->revision, .status = DRAFT_READY},
               documents);
    Digest result = digest_of_text(text_among(documents, DOCUMENT_RESULT));
    audit_log_event(transaction, "hold",
                    json_pack("{ss sO sI ss}", "date", frozen->day, "concerns", concerns, "until",
                              (json_int_t)day->review_until_s, "sha256", result.hex));
}

static void publish_draft(Transaction *transaction, Day *day)
{
    const FrozenCase *frozen = frozen_case_find(transaction, day->frozen);
    if (frozen != NULL)
        day_publish(transaction, day, frozen, draft_documents(transaction, frozen->day));
}

void review_approve(Transaction *transaction, Day *day, const char *reason)
{
    log_day(transaction, "approve", day, reason);
    publish_draft(transaction, day);
}

void review_end_expired(Transaction *transaction)
{
    Days held = days_in_status(transaction, DAY_REVIEW);
    for (Day *day = held.at; day < held.at + held.count; day++) {
        if (transaction->gates_through_s >= day->review_until_s) {
            log_day(transaction, "review_expired", day, NULL);
            publish_draft(transaction, day);
        }
    }
}
