#include "days/documents.h"

#include "days/carry.h"
#include "days/contract_book.h"
#include "days/fields.h"
#include "days/review.h"
#include "format/area_check.h"
#include "format/case_json.h"
#include "format/json_text.h"
#include "format/result_json.h"
#include "format/settlement_json.h"
#include "model/pricing.h"
#include "store/digest.h"
#include "verify/verify.h"
#include "views.h"

typedef struct {
    Arena *arena;
    const FrozenCase *frozen;
    ClearedDay day;
    Document *documents;
} Press;

static json_t *parse(Arena *arena, const char *text, Problems *problems)
{
    return json_text_parse_large(arena, text, strlen(text), problems);
}

bool cleared_day_verify(Arena *arena, const char *case_text, const char *result_text,
                        ClearedDay *day, Problems *problems)
{
    *day = (ClearedDay){.case_document = parse(arena, case_text, problems),
                        .result_document = parse(arena, result_text, problems)};
    if (day->case_document == NULL || day->result_document == NULL)
        return false;
    day->market = case_read(arena, day->case_document, problems);
    if (day->market == NULL)
        return false;
    day->result = result_read(arena, day->market, day->result_document, problems);
    if (day->result == NULL)
        return false;
    VerifyOptions options = {.feasible_only = day->result->method == METHOD_IAOA};
    return verify_result(day->market, day->result, &options, problems).holds;
}

void cleared_day_release(ClearedDay *day)
{
    json_decref(day->case_document);
    json_decref(day->result_document);
}

static void add_text(Press *press, const char *name, const char *text)
{
    press->documents = document_prepend(press->arena, press->documents, name, text);
}

/* Takes over the value, and returns its text. */
static const char *add_json(Press *press, const char *name, json_t *value)
{
    const char *text = json_text_write(press->arena, value, NULL);
    json_decref(value);
    add_text(press, name, text);
    return text;
}

/* Says in a document which day and revision it belongs to. */
static json_t *headed(const Press *press, json_t *document)
{
    json_object_update_new(document, json_pack("{ss si si}", "date", press->frozen->day, "revision",
                                               press->frozen->revision, "period_minutes",
                                               period_minutes_of(press->day.case_document)));
    return document;
}

static void add_notes_to_result(const Press *press)
{
    json_t *result = press->day.result_document;
    json_auto_t *notes = json_loads(press->frozen->notes, 0, NULL);
    json_object_set(result, "carried_bids", field(notes, "carried_bids"));
    FOR_EACH (warning, field(notes, "warnings")) {
        json_array_append(field(result, "warnings"), field(warning, "message"));
        json_object_del(warning, "message");
        json_array_append(field(result, "warning_details"), warning);
    }
}

static json_t *summary(const Press *press, const char *result_text)
{
    const json_t *result = press->day.result_document;
    Digest case_digest = digest_of_text(press->frozen->text);
    Digest result_digest = digest_of_text(result_text);
    return json_pack("{si ss? si sO sO? sO? sb so sO ss ss}", "revision", press->frozen->revision,
                     "reason", press->frozen->reason, "period_minutes", period_minutes_of(result),
                     "method", field(result, "method"), "fallback_reason",
                     field(result, "fallback_reason"), "gap", field(result, "gap"), "verified",
                     true, "warnings", view_warnings(&press->day, NULL), "carried_bids",
                     field(result, "carried_bids"), "case_sha256", case_digest.hex, "result_sha256",
                     result_digest.hex);
}

static void add_areas(Press *press, json_t *schedules, const json_t *accounts)
{
    const ClearedDay *day = &press->day;
    FOR_EACH (area, field(day->case_document, "areas")) {
        const char *id = id_of(area);
        json_t *view = headed(press, view_area(day, area, schedules));
        json_object_set_new(view, "settlement", settlement_area_view(accounts, id));
        if (press->frozen->reason != NULL)
            json_object_set_new(view, "correction_reason", json_string(press->frozen->reason));
        add_json(press, arena_printf(press->arena, DOCUMENT_AREA "%s", id), view);
        add_json(press, arena_printf(press->arena, DOCUMENT_AREA_CHECK "%s", id),
                 area_check_build(day->case_document, day->result_document, id));
    }
}

static void add_all(Press *press, const Settlement *settlement)
{
    const ClearedDay *day = &press->day;
    add_notes_to_result(press);
    const char *result_text =
        add_json(press, DOCUMENT_RESULT, headed(press, json_incref(day->result_document)));
    add_json(press, DOCUMENT_SUMMARY, summary(press, result_text));
    add_json(press, DOCUMENT_CLOSING_STATE, carry_closing_state(day->market, day->result));
    add_json(press, DOCUMENT_CONTRACT_ENERGY, contract_book_day_entry(day->market, day->result));
    add_json(press, DOCUMENT_CONCERNS, review_concerns(day->market, day->result));

    json_auto_t *prices = view_prices(day);
    add_json(press, DOCUMENT_PRICES,
             headed(press, json_pack("{sO ss}", "areas", prices, "pricing",
                                     pricing_name(day->result->pricing))));
    add_text(press, DOCUMENT_PRICES DOCUMENT_AS_CSV, view_prices_csv(press->arena, day, prices));
    json_auto_t *schedules = view_schedules(day);
    add_json(press, DOCUMENT_SCHEDULES,
             headed(press, json_pack("{sO so*}", "lines", schedules, "corridors",
                                     view_corridors(day, NULL))));
    add_text(press, DOCUMENT_SCHEDULES DOCUMENT_AS_CSV,
             view_schedules_csv(press->arena, day, schedules));

    json_auto_t *accounts = settlement_to_json(day->market, settlement);
    add_json(press, DOCUMENT_SETTLEMENT, json_incref(accounts));
    add_areas(press, schedules, accounts);
}

const Document *documents_build(Arena *arena, const FrozenCase *frozen, const char *result_text,
                                Problems *problems)
{
    Press press = {.arena = arena, .frozen = frozen};
    if (cleared_day_verify(arena, frozen->text, result_text, &press.day, problems)) {
        const Settlement *settlement =
            settle_day(arena, press.day.market, press.day.result, problems);
        if (settlement != NULL)
            add_all(&press, settlement);
    }
    cleared_day_release(&press.day);
    return press.documents;
}
