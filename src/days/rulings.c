#include "days/rulings.h"

#include "base/text.h"
#include "days/fields.h"
#include "days/gate.h"
#include "life.h"
#include "store/audit_log.h"
#include "store/drafts.h"

enum { REASON_BYTES_MAX = 1000 };

void ruling_check_reason(const json_t *request, Problems *problems)
{
    const char *reason = text_field(request, "reason");
    if (reason[strspn(reason, " ")] == '\0' || strlen(reason) > REASON_BYTES_MAX ||
        !text_is_printable(reason))
        problems_add(problems, "/reason", "a reason is needed, as one line of at most %d bytes",
                     REASON_BYTES_MAX);
}

void ruling_check_fields(json_t *request, const char *const *known, Problems *problems)
{
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (request, name, value) {
        NearestName nearest = {.typed = name};
        for (int i = 0; known[i] != NULL; i++)
            nearest_name_offer(&nearest, known[i]);
        if (nearest.best == NULL || strcmp(nearest.best, name) != 0)
            problems_add(problems, pointer_to(problems->arena, "", name),
                         "unknown field; did you mean %s?",
                         nearest.best != NULL ? nearest.best : known[0]);
    }
}

void ruling_open_until(Transaction *transaction, Date date, bool reopens, int64_t until_s,
                       const char *reason)
{
    const char *day = day_text(transaction->arena, date);
    audit_log_event(
        transaction, reopens ? "reopen_gate" : "extend_gate",
        json_pack("{ss ss sI}", "date", day, "reason", reason, "until", (json_int_t)until_s));
    draft_forget(transaction, day);
    day_save(transaction,
             &(Day){.date = date, .status = DAY_OPEN, .gate_at_s = until_s, .reason = reason});
}

void ruling_give_up(Transaction *transaction, const Calendar *calendar, Date date,
                    const char *reason)
{
    const Day *before = day_find(transaction, date);
    bool closed = before != NULL && before->closed_at_s != 0;
    Day day = {.date = date,
               .status = DAY_SKIPPED,
               .gate_at_s = gate_time_s(calendar, date, before),
               .closed_at_s = closed ? before->closed_at_s : transaction->now_s,
               .reason = reason};
    log_day(transaction, "give_up", &day, reason);
    draft_forget(transaction, day_text(transaction->arena, date));
    day_save(transaction, &day);
}
