#include "days/assembly.h"

#include <time.h>

#include "base/text.h"
#include "days/carry.h"
#include "days/contract_book.h"
#include "days/documents.h"
#include "days/fields.h"
#include "days/frame.h"
#include "format/case_json.h"

typedef struct {
    Transaction *transaction;
    Frame frame;
    const char *day;
    const json_t *state; /* as the previous published day closed; NULL if none is carried */
    double idle_hours;   /* from the end of that day to the start of this one */
    Assembly assembly;
} Assembler;

static void warn(Assembler *assembler, const char *code, const char *private_to,
                 const char *message)
{
    json_array_append_new(
        field(assembler->assembly.notes, "warnings"),
        json_pack("{ss ss* ss}", "code", code, "area", private_to, "message", message));
}

static void note_missing(Assembler *assembler, const json_t *area, const char *input,
                         const char *carried_from)
{
    json_array_append_new(assembler->assembly.missing,
                          json_pack("{ss ss sb ss*}", "area", id_of(area), "input", input, "blocks",
                                    carried_from == NULL, "carried_from", carried_from));
}

static double midnight_hours(Date date)
{
    struct tm midnight = {
        .tm_year = date.year - 1900, .tm_mon = date.month - 1, .tm_mday = date.day};
    return (double)timegm(&midnight) / 3600;
}

static void find_previous_state(Assembler *assembler)
{
    const Publication *previous = publication_before(assembler->transaction, assembler->day);
    Date date;
    if (previous == NULL || !date_parse(previous->day, &date))
        return;
    assembler->state = publication_json(assembler->transaction, previous, DOCUMENT_CLOSING_STATE);
    assembler->idle_hours = midnight_hours(assembler->frame.date) - midnight_hours(date) - 24;
}

static const Submission *own_input(const Assembler *assembler, InputKind kind, const json_t *area)
{
    InputKey key = {kind, assembler->day, id_of(area)};
    return submission_current(assembler->transaction, key, assembler->frame.through);
}

static bool still_valid(Assembler *assembler, const json_t *area, json_t *bid, const char *its_day)
{
    Arena *arena = assembler->transaction->arena;
    Problems found = {.arena = arena};
    bool valid = frame_check_area(arena, &assembler->frame, area, NULL, bid, &found);
    for (const Problem *problem = found.first; problem != NULL; problem = problem->next)
        problems_add(&assembler->assembly.problems,
                     arena_printf(arena, "/areas/%s%s", id_of(area), problem->path),
                     "the bid for %s cannot be kept: %s", its_day, problem->cause);
    return valid;
}

static const Submission *last_bid(const Assembler *assembler, const json_t *area)
{
    InputKey key = {INPUT_BID, assembler->day, id_of(area)};
    return submission_before(assembler->transaction, key, assembler->frame.through);
}

/* That bid, less the initial states that were true only of its own day. */
static json_t *kept_bid(Assembler *assembler, const json_t *area, const Submission *last)
{
    json_t *bid = submission_document(assembler->transaction, last);
    FOR_EACH (unit, field(bid, "units"))
        json_object_del(unit, "initial");
    if (last == NULL || bid == NULL || !still_valid(assembler, area, bid, last->key.day)) {
        note_missing(assembler, area, "bid", NULL);
        return NULL;
    }
    note_missing(assembler, area, "bid", last->key.day);
    json_object_set_new(field(assembler->assembly.notes, "carried_bids"), id_of(area),
                        json_string(last->key.day));
    warn(assembler, "bid_carried", NULL,
         arena_printf(assembler->transaction->arena, BID_CARRIED_MESSAGE, id_of(area),
                      last->key.day));
    return bid;
}

static void assemble_area(Assembler *assembler, json_t *area)
{
    Arena *arena = assembler->transaction->arena;
    json_t *forecast =
        submission_document(assembler->transaction, own_input(assembler, INPUT_FORECAST, area));
    if (forecast == NULL)
        note_missing(assembler, area, "forecast", NULL);
    json_t *bid =
        submission_document(assembler->transaction, own_input(assembler, INPUT_BID, area));
    bool kept = bid == NULL;
    if (kept)
        bid = kept_bid(assembler, area, last_bid(assembler, area));
    carry_into_storage(bid, field(field(assembler->state, "storage"), id_of(area)), kept);
    carry_into_bid(bid, field(field(assembler->state, "units"), id_of(area)),
                   assembler->idle_hours);
    const char *absent = area_fill(arena, area, forecast, bid);
    if (absent != NULL)
        warn(assembler, "security_unit_absent", id_of(area),
             arena_printf(arena, "a security limit of area %s names unit %s, which its bid lacks",
                          id_of(area), absent));
}

/* A market that has never had a contract is not expected to have any. */
static void warn_if_month_begins_bare(Assembler *assembler, const char *month)
{
    Transaction *transaction = assembler->transaction;
    if (json_array_size(field(assembler->frame.document, "contracts")) == 0 &&
        contract_months_from(transaction, "").count > 0 &&
        publications_of_month(transaction, month).count == 0)
        warn(assembler, "month_without_contracts", NULL,
             arena_printf(transaction->arena, "%s begins with no contracts", month));
}

static void roll_contracts_forward(Assembler *assembler)
{
    Transaction *transaction = assembler->transaction;
    Frame *frame = &assembler->frame;
    frame_add_contracts(transaction, frame);
    const char *month = month_text(transaction->arena, frame->date);
    warn_if_month_begins_bare(assembler, month);
    const ContractBook *book = contract_book_open(transaction, month, frame->through);
    FOR_EACH (contract, field(frame->document, "contracts"))
        json_object_set(contract, "delivered_mwh",
                        field(contract_book_progress(book, contract), "delivered_mwh"));
}

static Assembler start(Transaction *transaction, Date date, int64_t through)
{
    Assembler assembler = {.transaction = transaction,
                           .frame = frame_of_day(transaction, date, through),
                           .day = day_text(transaction->arena, date)};
    json_t *document = assembler.frame.document;
    assembler.assembly = (Assembly){
        .document = document,
        .missing = transaction_keep(transaction, json_array()),
        .notes = transaction_keep(transaction, json_pack("{s{} s[]}", "carried_bids", "warnings")),
        .problems = {.arena = transaction->arena}};
    return assembler;
}

/* A bid that was admitted under the very standing data that hold now need not be read. */
static void note_missing_bid(Assembler *assembler, const json_t *area)
{
    Transaction *transaction = assembler->transaction;
    const Submission *last = last_bid(assembler, area);
    if (last != NULL && !assembler->frame.whole &&
        submission_current(transaction, (InputKey){INPUT_CASE, last->key.day, ""},
                           last->sequence) == NULL &&
        !frame_changed_after(transaction, last->key.day, last->sequence))
        note_missing(assembler, area, "bid", last->key.day);
    else
        (void)kept_bid(assembler, area, last);
}

Assembly assemble_outline(Transaction *transaction, Date date, int64_t through, bool with_missing)
{
    Assembler assembler = start(transaction, date, through);
    const json_t *areas = with_missing ? field(assembler.frame.document, "areas") : NULL;
    FOR_EACH (area, areas) {
        if (own_input(&assembler, INPUT_FORECAST, area) == NULL)
            note_missing(&assembler, area, "forecast", NULL);
        if (own_input(&assembler, INPUT_BID, area) == NULL)
            note_missing_bid(&assembler, area);
    }
    return assembler.assembly;
}

Assembly assemble_day(Transaction *transaction, Date date, int64_t through)
{
    Assembler assembler = start(transaction, date, through);
    json_t *document = assembler.frame.document;
    if (!assembler.frame.whole) {
        find_previous_state(&assembler);
        carry_into_lines(field(document, "lines"), field(assembler.state, "lines"));
        roll_contracts_forward(&assembler);
    }
    frame_apply_limits(transaction, &assembler.frame);
    FOR_EACH (area, field(document, "areas"))
        assemble_area(&assembler, area);
    return assembler.assembly;
}

static const char *name_what_blocks(Arena *arena, const json_t *missing)
{
    const char *reason = NULL;
    FOR_EACH (item, missing) {
        if (!json_is_true(field(item, "blocks")))
            continue;
        bool is_bid = strcmp(text_field(item, "input"), "bid") == 0;
        reason = arena_printf(arena, "%s%sarea %s has no %s", reason != NULL ? reason : "",
                              reason != NULL ? "; " : "", text_field(item, "area"),
                              is_bid ? "bid, and none that can be kept" : "forecast");
    }
    return reason;
}

const char *assembly_obstacle(Arena *arena, Assembly *assembly)
{
    const char *reason = name_what_blocks(arena, assembly->missing);
    if (reason != NULL)
        return reason;
    Arena *scratch = arena_new();
    bool valid = case_read(scratch, assembly->document, &assembly->problems) != NULL;
    arena_free(scratch);
    return valid ? NULL : "the inputs do not make a valid case; the operator can see why";
}

const char *problems_as_lines(Arena *arena, const Problems *problems)
{
    enum { LINES_KEPT = 50 };
    const char *lines = NULL;
    const Problem *problem = problems->first;
    for (int i = 0; i < LINES_KEPT && problem != NULL; i++, problem = problem->next) {
        const char *line = arena_printf(arena, "%s%s%s", problem->path,
                                        problem->path[0] != '\0' ? ": " : "", problem->cause);
        lines =
            arena_printf(arena, "%s%s\n", lines != NULL ? lines : "", text_harmless(arena, line));
    }
    return lines;
}
