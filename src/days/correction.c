#include "days/correction.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "days/assembly.h"
#include "days/carry.h"
#include "days/fields.h"
#include "days/frame.h"
#include "days/rulings.h"
#include "format/case_json.h"
#include "format/json_text.h"

typedef struct {
    Arena *arena;
    json_t *request, *document, *notes;
    Problems *problems;
} Correction;

static const char *part_pointer(Arena *arena, const char *part, const char *id)
{
    return pointer_to(arena, pointer_to(arena, "", part), id);
}

static void check_fields(const Correction *correction)
{
    static const char *const known[] = {"reason", "case",      "bids", "forecasts",
                                        "lines",  "corridors", NULL};
    ruling_check_fields(correction->request, known, correction->problems);
    for (const char *const *part = known + 1; *part != NULL; part++)
        if (field(correction->request, *part) != NULL &&
            !json_is_object(field(correction->request, *part)))
            problems_add(correction->problems, pointer_to(correction->arena, "", *part),
                         "must be an object");
    ruling_check_reason(correction->request, correction->problems);
}

static void forget_notes_on(const Correction *correction, const char *area_id)
{
    json_t *carried = field(correction->notes, "carried_bids");
    const char *message =
        arena_printf(correction->arena, BID_CARRIED_MESSAGE, area_id, text_field(carried, area_id));
    json_object_del(carried, area_id);
    json_t *kept = json_array();
    FOR_EACH (warning, field(correction->notes, "warnings"))
        if (strcmp(text_field(warning, "area"), area_id) != 0 &&
            strcmp(text_field(warning, "message"), message) != 0)
            json_array_append(kept, warning);
    json_object_set_new(correction->notes, "warnings", kept);
}

/* Units and stores start the day as they first did, unless the new bid says otherwise. */
static void replace_bid(const Correction *correction, json_t *area, json_t *bid)
{
    json_auto_t *states = json_object();
    FOR_EACH (unit, field(field(area, "bid"), "units"))
        json_object_set(states, id_of(unit), field(unit, "initial"));
    carry_into_bid(bid, states, 0);
    json_auto_t *levels = json_object();
    FOR_EACH (store, field(field(area, "bid"), "storage"))
        json_object_set(levels, id_of(store), field(store, "initial_mwh"));
    carry_into_storage(bid, levels, false);
    (void)area_fill(correction->arena, area, NULL, bid);
    forget_notes_on(correction, id_of(area));
}

static void replace_forecast(const Correction *correction, json_t *area, json_t *forecast)
{
    (void)area_fill(correction->arena, area, forecast, NULL);
}

static void replace_limits(const Correction *correction, json_t *line, json_t *limits)
{
    if (field(limits, "id") != NULL || field(limits, "from") != NULL || field(limits, "to") != NULL)
        problems_add(correction->problems, part_pointer(correction->arena, "lines", id_of(line)),
                     "a line's id, from and to cannot be corrected here; send a whole case");
    else
        json_object_update(line, limits);
}

static void replace_corridor(const Correction *correction, json_t *corridor, json_t *limits)
{
    if (field(limits, "id") != NULL)
        problems_add(correction->problems,
                     part_pointer(correction->arena, "corridors", id_of(corridor)),
                     "a corridor's id cannot be corrected here; send a whole case");
    else
        json_object_update(corridor, limits);
}

typedef struct {
    const char *name, *list, *inside; /* `inside` is where it lands in the list's item */
    void (*replace)(const Correction *correction, json_t *item, json_t *part);
} PartKind;

static const PartKind part_kinds[] = {{"bids", "areas", "/bid", replace_bid},
                                      {"forecasts", "areas", "/forecast", replace_forecast},
                                      {"lines", "lines", "", replace_limits},
                                      {"corridors", "corridors", "", replace_corridor}};

static void replace_parts(const Correction *correction, const PartKind *kind)
{
    const char *id = NULL;
    json_t *part = NULL;
    json_object_foreach (field(correction->request, kind->name), id, part) {
        json_t *item = find_by_id(field(correction->document, kind->list), id);
        const char *path = part_pointer(correction->arena, kind->name, id);
        if (item == NULL)
            problems_add(correction->problems, path, "is not among the day's %s", kind->list);
        else if (!json_is_object(part))
            problems_add(correction->problems, path, "must be an object");
        else
            kind->replace(correction, item, part);
    }
}

/* Where in the request a path of the corrected case came from. */
static const char *path_in_request(const Correction *correction, const char *path)
{
    Arena *arena = correction->arena;
    for (int k = 0; k < COUNT_OF(part_kinds); k++) {
        const PartKind *kind = &part_kinds[k];
        const char *list = arena_printf(arena, "/%s/", kind->list);
        if (strncmp(path, list, strlen(list)) != 0)
            continue;
        char *rest = NULL;
        size_t index = strtoul(path + strlen(list), &rest, 10);
        const char *id = id_of(json_array_get(field(correction->document, kind->list), index));
        if (field(field(correction->request, kind->name), id) != NULL &&
            strncmp(rest, kind->inside, strlen(kind->inside)) == 0)
            return arena_printf(arena, "%s%s", part_pointer(arena, kind->name, id),
                                rest + strlen(kind->inside));
    }
    return arena_printf(arena, "/case%s", path);
}

static void check_case(const Correction *correction, const char *day)
{
    if (field(correction->document, "date") == NULL)
        json_object_set_new(correction->document, "date", json_string(day));
    if (strcmp(text_field(correction->document, "date"), day) != 0)
        problems_add(correction->problems, "/case/date", "differs from %s in the path", day);
    Problems found = {.arena = correction->arena};
    (void)case_read(correction->arena, correction->document, &found);
    for (const Problem *problem = found.first; problem != NULL; problem = problem->next)
        problems_add(correction->problems, path_in_request(correction, problem->path), "%s",
                     problem->cause);
}

FrozenCase *correction_apply(Transaction *transaction, const Publication *latest, json_t *request,
                             Problems *problems)
{
    Arena *arena = transaction->arena;
    const FrozenCase *old = frozen_case_find(transaction, latest->frozen);
    Correction correction = {arena, request, field(request, "case"), NULL, problems};
    check_fields(&correction);
    if (old == NULL || problems->count > 0)
        return NULL;
    bool whole = correction.document != NULL;
    if (!whole)
        correction.document = transaction_parse(transaction, old->text);
    correction.notes = transaction_parse(
        transaction, whole ? "{\"carried_bids\": {}, \"warnings\": []}" : old->notes);
    for (int k = 0; k < COUNT_OF(part_kinds); k++)
        replace_parts(&correction, &part_kinds[k]);
    check_case(&correction, latest->day);
    if (problems->count > 0)
        return NULL;
    FrozenCase next = {.day = latest->day,
                       .revision = latest->revision + 1,
                       .reason = arena_strdup(arena, text_field(request, "reason")),
                       .notes = json_text_write(arena, correction.notes, NULL),
                       .text = json_text_write(arena, correction.document, NULL)};
    return arena_copy(arena, &next, 1, sizeof next);
}
