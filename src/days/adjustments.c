#include "adjustments.h"

#include "days/documents.h"
#include "days/fields.h"
#include "final_settlement.h"
#include "store/closed_months.h"
#include "store/submissions.h"

static bool is_all_zero(json_t *value)
{
    const char *name = NULL;
    json_t *member = NULL;
    json_object_foreach (value, name, member)
        if (!is_all_zero(member))
            return false;
    return json_number_value(value) == 0;
}

static void drop_unchanged(json_t *by_id)
{
    const char *id = NULL;
    json_t *member = NULL;
    void *next = NULL;
    json_object_foreach_safe (by_id, next, id, member)
        if (is_all_zero(member))
            json_object_del(by_id, id);
}

static const Publication *among(Publications publications, const char *day)
{
    for (int i = 0; i < publications.count; i++)
        if (strcmp(publications.at[i].day, day) == 0)
            return &publications.at[i];
    return NULL;
}

/* `booked` is the revision that was last counted, if there was one. NULL if nothing differs. */
static json_t *adjustment(Transaction *transaction, const Publication *latest,
                          const Publication *booked, int64_t booked_through)
{
    json_auto_t *parts = json_array();
    json_array_append(parts, final_settlement(transaction, latest, THROUGH_NOW));
    if (booked != NULL)
        json_array_append(
            parts, settlement_times(transaction,
                                    final_settlement(transaction, booked, booked_through), -1));
    json_t *difference = settlements_added(transaction, parts);
    drop_unchanged(field(difference, "areas"));
    drop_unchanged(field(difference, "lines"));
    if (json_object_size(field(difference, "areas")) == 0)
        return NULL;
    const json_t *summary = latest->sequence > booked_through
                                ? publication_json(transaction, latest, DOCUMENT_SUMMARY)
                                : NULL;
    json_object_del(difference, "days");
    json_object_update_new(difference,
                           json_pack("{ss si sO?}", "date", latest->day, "revision",
                                     latest->revision, "reason", field(summary, "reason")));
    return difference;
}

static json_t *changes_in(Transaction *transaction, const char *month, int64_t booked_through)
{
    json_t *changes = transaction_keep(transaction, json_array());
    Names days = days_resettled_after(transaction, month, booked_through);
    if (days.count == 0)
        return changes;
    Publications latest = publications_of_month(transaction, month);
    Publications booked = publications_of_month_through(transaction, month, booked_through);
    for (int i = 0; i < days.count; i++)
        if (among(latest, days.at[i]) != NULL)
            json_array_append(changes, adjustment(transaction, among(latest, days.at[i]),
                                                  among(booked, days.at[i]), booked_through));
    return changes;
}

/* Of a closed month and those that follow it up to this one, whichever closed last has booked all
 * of that month's changes until then. So nothing about adjustments needs to be stored. */
json_t *adjustments_of(Transaction *transaction, Date month)
{
    json_t *adjustments = transaction_keep(transaction, json_array());
    int64_t booked_through = 0;
    for (;;) {
        month = date_add_days(month, -month.day);
        const ClosedMonth *closed =
            closed_month_find(transaction, month_text(transaction->arena, month));
        if (closed == NULL)
            return adjustments;
        booked_through = closed->sequence > booked_through ? closed->sequence : booked_through;
        json_t *earlier = changes_in(transaction, closed->month, booked_through);
        json_array_extend(earlier, adjustments);
        adjustments = earlier;
    }
}
