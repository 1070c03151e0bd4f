#include "standing.h"

#include "days/contract_terms.h"
#include "days/fields.h"
#include "days/frame.h"
#include "format/case_json.h"
#include "format/input_limits.h"
#include "store/day_states.h"

typedef struct {
    Transaction *transaction;
    const Proposal *proposal;
    Problems *problems;
    bool own_fault; /* a problem lies in the proposal's document */
} Review;

const char *frame_list_of(InputKind kind)
{
    static const char *const lists[INPUT_KIND_COUNT] = {[INPUT_AREA] = "areas",
                                                        [INPUT_LINE] = "lines",
                                                        [INPUT_LINE_LIMITS] = "lines",
                                                        [INPUT_CORRIDOR] = "corridors",
                                                        [INPUT_CORRIDOR_LIMITS] = "corridors"};
    return lists[kind];
}

bool problems_under(const Problems *found, const char *prefix, const char *where,
                    Problems *problems)
{
    size_t length = strlen(prefix);
    bool any = false;
    for (const Problem *problem = found->first; problem != NULL; problem = problem->next) {
        const char *path = problem->path;
        if (strncmp(path, prefix, length) == 0 && (path[length] == '/' || path[length] == '\0')) {
            problems_add(problems, path + length, "%s", problem->cause);
            any = true;
        } else {
            problems_add(problems, "", "%s%s: %s", where, path, problem->cause);
        }
    }
    return any;
}

void standing_check_alone(Transaction *transaction, const Proposal *proposal, Problems *problems)
{
    static const CasePart parts[] = {[INPUT_RULES] = PART_RULES,
                                     [INPUT_AREA] = PART_AREA,
                                     [INPUT_LINE] = PART_LINE,
                                     [INPUT_CORRIDOR] = PART_CORRIDOR,
                                     [INPUT_CONTRACT] = PART_CONTRACT};
    const Submission *rules =
        proposal->key.kind == INPUT_RULES
            ? NULL
            : submission_current(transaction, (InputKey){INPUT_RULES, "", ""}, THROUGH_NOW);
    PartContext context = {.rules = submission_document(transaction, rules)};
    (void)case_part_check(transaction->arena, parts[proposal->key.kind], proposal->document,
                          &context, problems);
}

/* `own_list` is where the proposal's document stands in the frame, or NULL if it is not at fault
 * for what is found. */
static void review_network(Review *review, const Frame *frame, const char *own_list,
                           const char *where)
{
    Arena *arena = review->transaction->arena;
    Problems found = {.arena = arena};
    if (frame_check_network(arena, frame, &found))
        return;
    const char *prefix = own_list != NULL && review->proposal->document != NULL
                             ? arena_printf(arena, "/%s/%s", own_list, review->proposal->key.name)
                             : "-";
    review->own_fault |= problems_under(&found, prefix, where, review->problems);
}

static void review_area(Review *review, const Frame *frame, const json_t *area, const char *where)
{
    Transaction *transaction = review->transaction;
    InputKey key = {INPUT_FORECAST, day_text(transaction->arena, frame->date), id_of(area)};
    const Submission *forecast = submission_current(transaction, key, THROUGH_NOW);
    key.kind = INPUT_BID;
    const Submission *bid = submission_current(transaction, key, THROUGH_NOW);
    Problems found = {.arena = transaction->arena};
    (void)frame_check_area(transaction->arena, frame, area,
                           submission_document(transaction, forecast),
                           submission_document(transaction, bid), &found);
    (void)problems_under(&found, "-",
                         arena_printf(transaction->arena, "%s/areas/%s", where, id_of(area)),
                         review->problems);
}

static void review_open_day(Review *review, Date date)
{
    Transaction *transaction = review->transaction;
    InputKey key = review->proposal->key;
    const char *day = day_text(transaction->arena, date);
    if (submission_current(transaction, (InputKey){INPUT_CASE, day, ""}, THROUGH_NOW) != NULL)
        return;
    const char *where = arena_printf(transaction->arena, "it would break the inputs for %s: ", day);
    Frame frame = frame_standing(transaction, date, THROUGH_NOW);
    frame_apply_limits(transaction, &frame);
    if (key.kind != INPUT_AREA)
        review_network(review, &frame, NULL, where);
    FOR_EACH (area, field(frame.document, "areas"))
        if (key.kind == INPUT_RULES ||
            (key.kind == INPUT_AREA && strcmp(id_of(area), key.name) == 0))
            review_area(review, &frame, area, where);
}

/* Contracts of months that are over no longer hold on to their lines. */
static void review_line_users(Review *review, Date today)
{
    Transaction *transaction = review->transaction;
    const char *month = month_text(transaction->arena, today);
    Names months = contract_months_from(transaction, month);
    for (int i = 0; i < months.count; i++) {
        const json_t *contracts = contracts_of_month(transaction, months.at[i], THROUGH_NOW);
        FOR_EACH (contract, contracts)
            if (strcmp(text_field(contract, "line"), review->proposal->key.name) == 0)
                problems_add(review->problems, "", "contract %s uses this line", id_of(contract));
    }
}

static void review_shared(Review *review, Date today)
{
    const Proposal *proposal = review->proposal;
    InputKind kind = proposal->key.kind;
    if (kind == INPUT_LINE && proposal->document == NULL)
        review_line_users(review, today);
    Frame frame = frame_standing(review->transaction, today, THROUGH_NOW);
    review_network(review, &frame, frame_list_of(kind), "it would break the standing data: ");
    Days open = days_in_status(review->transaction, DAY_OPEN);
    for (int i = 0; i < open.count && review->problems->count == 0; i++)
        review_open_day(review, open.at[i].date);
}

static void review_contract(Review *review)
{
    Transaction *transaction = review->transaction;
    const char *month = text_field(review->proposal->document, "month");
    Date first;
    if (!date_parse(arena_printf(transaction->arena, "%s-01", month), &first))
        return;
    if (contract_ids_ever_in(transaction, month).count > CONTRACTS_MAX)
        problems_add(review->problems, "", "%s has had %d contracts, which is the most", month,
                     CONTRACTS_MAX);
    Frame frame = frame_standing(transaction, first, THROUGH_NOW);
    json_object_set_new(frame.document, "contracts", json_pack("[O]", review->proposal->document));
    review_network(review, &frame, "contracts", "it would break the standing data: ");
}

static void review_limits(Review *review)
{
    Frame frame = frame_of_day(review->transaction, review->proposal->date, THROUGH_NOW);
    frame_apply_limits(review->transaction, &frame);
    review_network(review, &frame, frame_list_of(review->proposal->key.kind),
                   "it would break the day's lines: ");
}

Admission standing_check_together(Transaction *transaction, const Calendar *calendar,
                                  const Proposal *proposal, Problems *problems)
{
    Review review = {transaction, proposal, problems, false};
    InputKind kind = proposal->key.kind;
    if (kind == INPUT_RULES || kind == INPUT_AREA || kind == INPUT_LINE || kind == INPUT_CORRIDOR)
        review_shared(&review, calendar_date_at(calendar, transaction->now_s));
    else if (kind == INPUT_CONTRACT)
        review_contract(&review);
    else if (kind == INPUT_LINE_LIMITS || kind == INPUT_CORRIDOR_LIMITS)
        review_limits(&review);
    if (problems->count == 0)
        return ADMITTED;
    return review.own_fault ? REFUSED_INVALID : REFUSED_CONFLICT;
}
