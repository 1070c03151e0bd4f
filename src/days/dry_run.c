#include "days/dry_run.h"

#include <math.h>

#include "days/documents.h"
#include "days/fields.h"
#include "settlement/money.h"
#include "store/audit_log.h"
#include "store/digest.h"

#define DOCUMENT_NOTES "notes"

void dry_run_start(Transaction *transaction, const FrozenCase *correction)
{
    Arena *arena = transaction->arena;
    Digest digest = digest_of_text(correction->text);
    audit_log_event(transaction, "try_correction",
                    json_pack("{ss ss ss}", "date", correction->day, "reason", correction->reason,
                              "sha256", digest.hex));
    Draft draft = {correction->day, audit_log_last(transaction), correction->revision,
                   DRAFT_CLEARING, .reason = correction->reason};
    Document *notes = document_prepend(arena, NULL, DOCUMENT_NOTES, correction->notes);
    draft_forget(transaction, draft.day);
    draft_save(transaction, &draft,
               document_prepend(arena, notes, DOCUMENT_CASE, correction->text));
}

const FrozenCase *dry_run_next(Transaction *transaction)
{
    const Draft *draft = draft_next_to_clear(transaction);
    if (draft == NULL)
        return NULL;
    FrozenCase frozen = {.sequence = draft->sequence,
                         .day = draft->day,
                         .revision = draft->revision,
                         .reason = draft->reason,
                         .notes = draft_text(transaction, draft->day, DOCUMENT_NOTES),
                         .text = draft_text(transaction, draft->day, DOCUMENT_CASE)};
    return arena_copy(transaction->arena, &frozen, 1, sizeof frozen);
}

Draft *dry_run_of(Transaction *transaction, const FrozenCase *frozen)
{
    Draft *draft = draft_find(transaction, frozen->day);
    return draft != NULL && draft->status == DRAFT_CLEARING && draft->sequence == frozen->sequence
               ? draft
               : NULL;
}

void dry_run_finish(Transaction *transaction, Draft *draft, const Document *documents,
                    const char *failure)
{
    draft->status = failure == NULL ? DRAFT_READY : DRAFT_FAILED;
    draft->failure = failure;
    draft_save(transaction, draft, documents);
}

static json_t *to_the_fen(double amount)
{
    return json_real(round(amount * 100) / 100 + 0.0);
}

/* A whole case may bring another period length, so the two are compared over the day. */
static double largest_move(const json_t *before, const json_t *after)
{
    double largest = 0;
    for (size_t t = 0; t < PERIODS_MAX; t++) {
        double move =
            json_number_value(json_array_get(after, t * json_array_size(after) / PERIODS_MAX)) -
            json_number_value(json_array_get(before, t * json_array_size(before) / PERIODS_MAX));
        largest = fabs(move) > fabs(largest) ? move : largest;
    }
    return largest;
}

static const json_t *area_field(const json_t *document, const char *area_id, const char *name)
{
    return field(field(field(document, "areas"), area_id), name);
}

json_t *dry_run_changes(Transaction *transaction, const Publication *published)
{
    const json_t *old_result = publication_json(transaction, published, DOCUMENT_RESULT);
    const json_t *old_money = publication_json(transaction, published, DOCUMENT_SETTLEMENT);
    const json_t *result = draft_json(transaction, published->day, DOCUMENT_RESULT);
    const json_t *money = draft_json(transaction, published->day, DOCUMENT_SETTLEMENT);
    json_t *areas = json_object();
    const char *id = NULL;
    json_t *area = NULL;
    json_object_foreach (field(result, "areas"), id, area) {
        Fen net_fen = fen_subtract(&(Till){0}, json_integer_value(area_field(money, id, "net_fen")),
                                   json_integer_value(area_field(old_money, id, "net_fen")));
        double move =
            largest_move(area_field(old_result, id, "energy_price"), field(area, "energy_price"));
        json_object_set_new(
            areas, id,
            json_pack("{sI so}", "net_fen", (json_int_t)net_fen, "energy_price", to_the_fen(move)));
    }
    return json_pack("{so so}", "cost",
                     to_the_fen(number_field(result, "cost") - number_field(old_result, "cost")),
                     "areas", areas);
}
