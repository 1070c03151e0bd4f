/* The document is a small case and its result, so the ordinary readers and the verifier serve. */
#include "format/area_check.h"

#include <string.h>

#include "base/numbers.h"
#include "case_reader.h"
#include "format/case_json.h"
#include "format/result_json.h"
#include "result_fields.h"

typedef struct {
    const json_t *whole_case, *whole_result;
    const char *area_id;
    json_t *part_case, *part_result;
} Extract;

static const char *text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text != NULL ? text : "";
}

static void copy_member(json_t *to, const json_t *from, const char *key)
{
    json_t *value = json_object_get(from, key);
    if (value != NULL)
        json_object_set(to, key, value);
}

/* Takes an item of one of the case's lists, and its entry in the result. */
static void take(const Extract *extract, const char *list, json_t *item)
{
    json_array_append(json_object_get(extract->part_case, list), item);
    copy_member(json_object_get(extract->part_result, list),
                json_object_get(extract->whole_result, list), text_at(item, "id"));
}

static bool is_taken(const Extract *extract, const char *list, const char *id)
{
    return json_object_get(json_object_get(extract->part_result, list), id) != NULL;
}

/* A neighbour appears as an area with nothing in it but the power to meet any line's minimum. */
static void take_neighbour(const Extract *extract, const char *id)
{
    json_t *plans = json_object_get(extract->part_result, "areas");
    const json_t *own_prices =
        json_object_get(json_object_get(plans, extract->area_id), "energy_price");
    json_auto_t *zeros = json_array();
    for (size_t t = 0; t < json_array_size(own_prices); t++)
        json_array_append_new(zeros, json_integer(0));
    json_t *plan = json_object();
    for (const ResultField *field = AREA_RESULT_FIELDS; field->name != NULL; field++)
        json_object_set_new(plan, field->name,
                            field->is_series ? json_incref(zeros) : json_integer(0));
    json_object_set_new(plans, id, plan);
    json_array_append_new(json_object_get(extract->part_case, "areas"),
                          json_pack("{ss s{si s{sf}} s{}}", "id", id, "forecast", "load_mw", 0,
                                    "renewables_mw", "any", POWER_MW.high, "bid"));
}

static void take_sellers_prices(const Extract *extract, const char *id)
{
    static const char *const PRICES[] = {"energy_price",        "certificate_price",
                                         "shadow_energy_price", "shadow_certificate_price",
                                         "hull_energy_price",   "hull_certificate_price"};
    for (int i = 0; i < COUNT_OF(PRICES); i++)
        copy_member(json_object_get(json_object_get(extract->part_result, "areas"), id),
                    json_object_get(json_object_get(extract->whole_result, "areas"), id),
                    PRICES[i]);
}

static void take_line(const Extract *extract, json_t *line)
{
    bool inbound = strcmp(text_at(line, "to"), extract->area_id) == 0;
    if (!inbound && strcmp(text_at(line, "from"), extract->area_id) != 0)
        return;
    const char *neighbour = text_at(line, inbound ? "from" : "to");
    take(extract, "lines", line);
    if (!is_taken(extract, "areas", neighbour))
        take_neighbour(extract, neighbour);
    if (inbound)
        take_sellers_prices(extract, neighbour);
}

/* A corridor keeps only the area's own lines. */
static void take_corridor(const Extract *extract, json_t *corridor)
{
    json_auto_t *part = json_copy(corridor);
    json_t *lines = json_object();
    json_object_set_new(part, "lines", lines);
    const char *id = NULL;
    json_t *factor = NULL;
    json_object_foreach (json_object_get(corridor, "lines"), id, factor) {
        if (is_taken(extract, "lines", id))
            json_object_set(lines, id, factor);
    }
    if (json_object_size(lines) > 0)
        take(extract, "corridors", part);
}

static void take_own_parts(const Extract *extract)
{
    size_t i = 0;
    json_t *item = NULL;
    json_array_foreach (json_object_get(extract->whole_case, "areas"), i, item) {
        if (strcmp(text_at(item, "id"), extract->area_id) == 0)
            take(extract, "areas", item);
    }
    json_array_foreach (json_object_get(extract->whole_case, "lines"), i, item) {
        take_line(extract, item);
    }
    json_array_foreach (json_object_get(extract->whole_case, "corridors"), i, item) {
        take_corridor(extract, item);
    }
    json_array_foreach (json_object_get(extract->whole_case, "contracts"), i, item) {
        if (is_taken(extract, "lines", text_at(item, "line")))
            take(extract, "contracts", item);
    }
}

json_t *area_check_build(const json_t *case_document, const json_t *result_document,
                         const char *area_id)
{
    if (json_object_get(json_object_get(result_document, "areas"), area_id) == NULL)
        return NULL;
    /* The market's cost and bounds would tell of the others' bids, so they are left at zero. */
    Extract extract = {case_document, result_document, area_id,
                       json_pack("{s[] s[] s[] s[]}", "areas", "lines", "corridors", "contracts"),
                       json_pack("{s{} s{} s{} s{} si si}", "areas", "lines", "corridors",
                                 "contracts", "cost", 0, "lower_bound", 0)};
    copy_member(extract.part_case, case_document, "date");
    copy_member(extract.part_case, case_document, "period_minutes");
    copy_member(extract.part_case, case_document, "rules");
    copy_member(extract.part_result, result_document, "date");
    copy_member(extract.part_result, result_document, "period_minutes");
    copy_member(extract.part_result, result_document, "method");
    copy_member(extract.part_result, result_document, "regret");
    copy_member(extract.part_result, result_document, "pricing");
    if (json_object_get(result_document, "hull_bound") != NULL)
        json_object_set_new(extract.part_result, "hull_bound", json_integer(0));
    take_own_parts(&extract);
    return json_pack("{ss so so}", "area", area_id, "case", extract.part_case, "result",
                     extract.part_result);
}

static void report_inside(const char *member, const Problems *found, Problems *problems)
{
    for (const Problem *problem = found->first; problem != NULL; problem = problem->next)
        problems_add(problems, arena_printf(found->arena, "/%s%s", member, problem->path), "%s",
                     problem->cause);
}

AreaCheck *area_check_read(Arena *arena, const json_t *document, Problems *problems)
{
    const json_t *case_document = json_object_get(document, "case");
    const json_t *result_document = json_object_get(document, "result");
    if (case_document == NULL || result_document == NULL) {
        problems_add(problems, "", "is not an area's check, which has area, case and result");
        return NULL;
    }
    Problems found = {.arena = arena};
    AreaCheck *check = ARENA_ARRAY(arena, AreaCheck, 1);
    check->market = case_read(arena, case_document, &found);
    if (check->market != NULL)
        check->result = result_read(arena, check->market, result_document, &found);
    if (check->market == NULL || check->result == NULL) {
        report_inside(check->market == NULL ? "case" : "result", &found, problems);
        return NULL;
    }
    check->regret_limit = check->result->regret;
    for (check->area = 0; check->area < check->market->area_count; check->area++) {
        if (strcmp(check->market->areas[check->area].id, text_at(document, "area")) == 0)
            return check;
    }
    problems_add(problems, "/area", "must be the id of one of the case's areas");
    return NULL;
}
