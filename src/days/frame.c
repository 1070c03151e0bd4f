#include "days/frame.h"

#include <stdlib.h>

#include "days/contract_terms.h"
#include "days/fields.h"
#include "format/case_json.h"

static json_t *standing_list(Transaction *transaction, InputKind kind, int64_t through)
{
    json_t *list = json_array();
    Submissions found = submissions_current(transaction, kind, "", through);
    for (int i = 0; i < found.count; i++)
        json_array_append(list, submission_document(transaction, &found.at[i]));
    return list;
}

Frame frame_standing(Transaction *transaction, Date date, int64_t through)
{
    const Submission *current =
        submission_current(transaction, (InputKey){INPUT_RULES, "", ""}, through);
    json_t *rules = submission_document(transaction, current);
    json_t *document = json_pack("{ss si so so}", "date", day_text(transaction->arena, date),
                                 "period_minutes", period_minutes_of(rules), "areas",
                                 standing_list(transaction, INPUT_AREA, through), "lines",
                                 standing_list(transaction, INPUT_LINE, through));
    json_auto_t *corridors = standing_list(transaction, INPUT_CORRIDOR, through);
    if (json_array_size(corridors) > 0)
        json_object_set(document, "corridors", corridors);
    json_object_del(rules, "period_minutes");
    if (json_object_size(rules) > 0)
        json_object_set(document, "rules", rules);
    return (Frame){date, through, false, transaction_keep(transaction, document)};
}

Frame frame_of_day(Transaction *transaction, Date date, int64_t through)
{
    InputKey key = {INPUT_CASE, day_text(transaction->arena, date), ""};
    json_t *whole = submission_document(transaction, submission_current(transaction, key, through));
    if (whole == NULL)
        return frame_standing(transaction, date, through);
    FOR_EACH (area, field(whole, "areas")) {
        json_object_del(area, "forecast");
        json_object_del(area, "bid");
    }
    return (Frame){date, through, true, whole};
}

void frame_add_contracts(Transaction *transaction, Frame *frame)
{
    const char *month = month_text(transaction->arena, frame->date);
    json_object_set(frame->document, "contracts",
                    contracts_of_month(transaction, month, frame->through));
}

static void override(Transaction *transaction, Frame *frame, InputKind kind, const char *list)
{
    Submissions limits = submissions_current(
        transaction, kind, day_text(transaction->arena, frame->date), frame->through);
    for (int i = 0; i < limits.count; i++)
        json_object_update(find_by_id(field(frame->document, list), limits.at[i].key.name),
                           submission_document(transaction, &limits.at[i]));
}

void frame_apply_limits(Transaction *transaction, Frame *frame)
{
    override(transaction, frame, INPUT_LINE_LIMITS, "lines");
    override(transaction, frame, INPUT_CORRIDOR_LIMITS, "corridors");
}

static const char *drop_absent_units(Arena *arena, json_t *factors, const json_t *units)
{
    const char *dropped = NULL;
    const char *unit_id = NULL;
    json_t *factor = NULL;
    void *next = NULL;
    json_object_foreach_safe (factors, next, unit_id, factor) {
        if (find_by_id(units, unit_id) != NULL)
            continue;
        if (dropped == NULL)
            dropped = arena_strdup(arena, unit_id);
        json_object_del(factors, unit_id);
    }
    return dropped;
}

const char *area_fill(Arena *arena, json_t *area, json_t *forecast, json_t *bid)
{
    if (forecast != NULL)
        json_object_set(area, "forecast", forecast);
    if (bid == NULL)
        return NULL;
    json_object_set(area, "bid", bid);
    const char *first = NULL;
    FOR_EACH (limit, field(area, "security")) {
        const char *dropped = drop_absent_units(arena, field(limit, "units"), field(bid, "units"));
        first = first != NULL ? first : dropped;
    }
    return first;
}

/* A copy of the area with stand-ins for what it lacks, which have power for any line's minimum. */
static json_t *trial_area(Arena *arena, const json_t *area, json_t *forecast, json_t *bid)
{
    json_auto_t *any_forecast = json_pack("{si s{sf}}", "load_mw", 1, "renewables_mw", "any", 1e7);
    json_auto_t *any_bid = json_object();
    json_t *copy = json_deep_copy(area);
    (void)area_fill(arena, copy, forecast != NULL ? forecast : any_forecast,
                    bid != NULL ? bid : any_bid);
    return copy;
}

bool frame_check_area(Arena *arena, const Frame *frame, const json_t *area, json_t *forecast,
                      json_t *bid, Problems *problems)
{
    static const char prefix[] = "/areas/0";
    json_auto_t *trial = json_copy(frame->document);
    json_object_del(trial, "lines");
    json_object_del(trial, "corridors");
    json_object_del(trial, "contracts");
    json_object_set_new(trial, "areas", json_pack("[o]", trial_area(arena, area, forecast, bid)));
    Arena *scratch = arena_new();
    Problems found = {.arena = scratch};
    bool valid = case_read(scratch, trial, &found) != NULL;
    for (const Problem *problem = found.first; problem != NULL; problem = problem->next) {
        bool inside = strncmp(problem->path, prefix, strlen(prefix)) == 0;
        problems_add(problems, problem->path + (inside ? strlen(prefix) : 0), "%s", problem->cause);
    }
    arena_free(scratch);
    return valid;
}

/* /lines/3/to as /lines/A-B/to: nobody chose the order of an assembled case's lists. */
static const char *path_by_id(Arena *arena, const json_t *document, const char *path)
{
    const char *slash = path[0] == '/' ? strchr(path + 1, '/') : NULL;
    if (slash == NULL)
        return path;
    const char *list = arena_printf(arena, "%.*s", (int)(slash - path - 1), path + 1);
    char *rest = NULL;
    const json_t *item = json_array_get(field(document, list), strtoul(slash + 1, &rest, 10));
    return item != NULL ? arena_printf(arena, "/%s/%s%s", list, id_of(item), rest) : path;
}

bool frame_check_network(Arena *arena, const Frame *frame, Problems *problems)
{
    const json_t *document = frame->document;
    if (json_array_size(field(document, "areas")) == 0 &&
        json_array_size(field(document, "lines")) == 0 &&
        json_array_size(field(document, "corridors")) == 0 &&
        json_array_size(field(document, "contracts")) == 0)
        return true;
    json_t *areas = json_array();
    FOR_EACH (area, field(document, "areas"))
        json_array_append_new(areas, trial_area(arena, area, NULL, NULL));
    json_auto_t *trial = json_copy(frame->document);
    json_object_set_new(trial, "areas", areas);
    Arena *scratch = arena_new();
    Problems found = {.arena = scratch};
    bool valid = case_read(scratch, trial, &found) != NULL;
    for (const Problem *problem = found.first; problem != NULL; problem = problem->next)
        problems_add(problems, path_by_id(scratch, trial, problem->path), "%s", problem->cause);
    arena_free(scratch);
    return valid;
}
