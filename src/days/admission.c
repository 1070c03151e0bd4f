#include "days/admission.h"

#include "base/text.h"
#include "days/contract_terms.h"
#include "days/documents.h"
#include "days/fields.h"
#include "days/frame.h"
#include "format/case_json.h"
#include "standing.h"

/* The path's id or date may be left out of the body, but not contradicted. */
static void take_from_path(const Proposal *proposal, const char *name, const char *value, bool keep,
                           Problems *problems)
{
    json_t *document = proposal->document;
    if (field(document, name) != NULL && strcmp(text_field(document, name), value) != 0)
        problems_add(problems, arena_printf(problems->arena, "/%s", name),
                     "differs from %s in the path", value);
    if (keep)
        json_object_set_new(document, name, json_string(value));
    else
        json_object_del(document, name);
}

static void complete_document(const Proposal *proposal, Problems *problems)
{
    InputKind kind = proposal->key.kind;
    if (kind == INPUT_CASE)
        take_from_path(proposal, "date", proposal->key.day, true, problems);
    else if (kind != INPUT_RULES)
        take_from_path(proposal, "id", proposal->key.name, proposal->key.day[0] == '\0', problems);
}

static const json_t *find_in_frame(const Frame *frame, const char *list, const char *noun,
                                   const Proposal *proposal, Problems *problems)
{
    const json_t *items = field(frame->document, list);
    const json_t *found = find_by_id(items, proposal->key.name);
    if (found != NULL)
        return found;
    NearestName nearest = {.typed = proposal->key.name};
    FOR_EACH (item, items)
        nearest_name_offer(&nearest, id_of(item));
    problems_add(
        problems, "", "there is no %s %s on %s%s", noun, proposal->key.name, proposal->key.day,
        nearest.best != NULL ? arena_printf(problems->arena, "; did you mean %s?", nearest.best)
                             : "");
    return NULL;
}

static Admission check_area_input(Transaction *transaction, const Proposal *proposal,
                                  Problems *problems)
{
    Frame frame = frame_of_day(transaction, proposal->date, THROUGH_NOW);
    const json_t *area = find_in_frame(&frame, "areas", "area", proposal, problems);
    if (area == NULL)
        return REFUSED_UNKNOWN;
    bool is_bid = proposal->key.kind == INPUT_BID;
    Problems found = {.arena = transaction->arena};
    (void)frame_check_area(transaction->arena, &frame, area, is_bid ? NULL : proposal->document,
                           is_bid ? proposal->document : NULL, &found);
    (void)problems_under(&found, is_bid ? "/bid" : "/forecast", "", problems);
    return problems->count == 0 ? ADMITTED : REFUSED_INVALID;
}

static Admission check_limits(Transaction *transaction, const Proposal *proposal,
                              Problems *problems)
{
    bool of_line = proposal->key.kind == INPUT_LINE_LIMITS;
    Frame frame = frame_of_day(transaction, proposal->date, THROUGH_NOW);
    if (find_in_frame(&frame, frame_list_of(proposal->key.kind), of_line ? "line" : "corridor",
                      proposal, problems) == NULL)
        return REFUSED_UNKNOWN;
    json_auto_t *rules = json_pack("{si}", "period_minutes", period_minutes_of(frame.document));
    (void)case_part_check(transaction->arena, of_line ? PART_LINE_LIMITS : PART_CORRIDOR_LIMITS,
                          proposal->document, &(PartContext){rules, &proposal->date}, problems);
    return problems->count == 0 ? ADMITTED : REFUSED_INVALID;
}

/* A delivery on a day that scheduled none might already be part of the stated `delivered_mwh`. */
static Admission check_delivery(Transaction *transaction, const Proposal *proposal,
                                Problems *problems)
{
    InputKey key = {INPUT_CONTRACT, "", proposal->key.name};
    const char *month = month_text(transaction->arena, proposal->date);
    bool of_month = contract_terms(transaction, key.name, month, THROUGH_NOW).document != NULL;
    if (!of_month && submission_current(transaction, key, THROUGH_NOW) == NULL) {
        problems_add(problems, "", "there is no contract %s", key.name);
        return REFUSED_UNKNOWN;
    }
    (void)case_part_check(transaction->arena, PART_DELIVERY, proposal->document,
                          &(PartContext){NULL, &proposal->date}, problems);
    if (problems->count > 0)
        return REFUSED_INVALID;
    const json_t *scheduled = publication_json(
        transaction, publication_find(transaction, proposal->date, 0), DOCUMENT_CONTRACT_ENERGY);
    if (of_month && (field(scheduled, key.name) != NULL ||
                     submission_current(transaction, proposal->key, THROUGH_NOW) != NULL))
        return ADMITTED;
    problems_add(problems, "",
                 "no schedule of contract %s is published for %s, so there is none to replace; to "
                 "count other energy, restate its delivered_mwh",
                 key.name, proposal->key.day);
    return REFUSED_CONFLICT;
}

Admission admission_check(Transaction *transaction, const Proposal *proposal, Problems *problems)
{
    complete_document(proposal, problems);
    switch (proposal->key.kind) {
    case INPUT_BID:
    case INPUT_FORECAST:
        return check_area_input(transaction, proposal, problems);
    case INPUT_LINE_LIMITS:
    case INPUT_CORRIDOR_LIMITS:
        return check_limits(transaction, proposal, problems);
    case INPUT_DELIVERY:
        return check_delivery(transaction, proposal, problems);
    case INPUT_CASE:
        (void)case_read(transaction->arena, proposal->document, problems);
        break;
    default:
        standing_check_alone(transaction, proposal, problems);
    }
    return problems->count == 0 ? ADMITTED : REFUSED_INVALID;
}

/* Whatever was sent for a day was checked against the frame that its whole case replaces or
 * withdraws, so it goes too. `kept_areas` are about to get new inputs anyway. */
static void withdraw_day_inputs(Transaction *transaction, const char *day, const json_t *kept_areas)
{
    static const InputKind kinds[] = {INPUT_BID, INPUT_FORECAST, INPUT_LINE_LIMITS,
                                      INPUT_CORRIDOR_LIMITS};
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        Submissions found = submissions_current(transaction, kinds[k], day, THROUGH_NOW);
        for (int i = 0; i < found.count; i++)
            if (frame_list_of(kinds[k]) != NULL || !find_by_id(kept_areas, found.at[i].key.name))
                (void)submission_add(transaction, found.at[i].key, NULL, 0);
    }
}

/* A case's bids and forecasts become the areas' own, which they can read, replace and keep. */
static void spread_case(Transaction *transaction, const Proposal *proposal, int64_t sequence)
{
    const char *day = proposal->key.day;
    const json_t *areas = field(proposal->document, "areas");
    withdraw_day_inputs(transaction, day, areas);
    FOR_EACH (area, areas) {
        (void)submission_add(transaction, (InputKey){INPUT_FORECAST, day, id_of(area)},
                             field(area, "forecast"), sequence);
        (void)submission_add(transaction, (InputKey){INPUT_BID, day, id_of(area)},
                             field(area, "bid"), sequence);
    }
}

bool admission_needs_no_write(InputKind kind)
{
    return kind == INPUT_BID || kind == INPUT_FORECAST || kind == INPUT_CASE;
}

static bool still_checked(Transaction *transaction, const Proposal *proposal)
{
    return proposal->checked_through != 0 && admission_needs_no_write(proposal->key.kind) &&
           !frame_changed_after(transaction, proposal->key.day, proposal->checked_through);
}

Admission admit(Transaction *transaction, const Calendar *calendar, const Proposal *proposal,
                Submission *receipt, Problems *problems)
{
    if (proposal->document != NULL && !still_checked(transaction, proposal)) {
        Admission verdict = admission_check(transaction, proposal, problems);
        if (verdict != ADMITTED)
            return verdict;
    }
    *receipt = submission_add(transaction, proposal->key, proposal->document, 0);
    if (proposal->key.kind == INPUT_CASE)
        spread_case(transaction, proposal, receipt->sequence);
    return standing_check_together(transaction, calendar, proposal, problems);
}

void admission_warnings(Transaction *transaction, const Submission *receipt, json_t *warnings)
{
    if (receipt->key.kind == INPUT_CONTRACT)
        contract_warn_of_id(transaction, receipt, warnings);
}
