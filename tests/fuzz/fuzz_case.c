#include <string.h>

#include "format/case_json.h"
#include "format/json_text.h"
#include "fuzz.h"

static void check_text_round_trip(Arena *arena, const json_t *document)
{
    const char *text = json_text_write(arena, document, NULL);
    json_t *again = json_text_parse(arena, text, strlen(text), &(Problems){.arena = arena});
    assert(again != NULL && strcmp(text, json_text_write(arena, again, NULL)) == 0);
    json_decref(again);
}

/* Whatever is valid in a case must be valid when it is submitted alone. */
static void check_parts(Arena *arena, const json_t *document, const Market *market)
{
    json_t *rules = json_copy(json_object_get(document, "rules"));
    rules = rules != NULL ? rules : json_object();
    json_object_set_new(rules, "period_minutes", json_real(60 * market->period_hours));
    PartContext context = {rules, &market->date};
    const json_t *area = json_array_get(json_object_get(document, "areas"), 0);
    const json_t *parts[] = {
        [PART_RULES] = rules,
        [PART_LINE] = json_array_get(json_object_get(document, "lines"), 0),
        [PART_CONTRACT] = json_array_get(json_object_get(document, "contracts"), 0),
        [PART_BID] = json_object_get(area, "bid"),
        [PART_FORECAST] = json_object_get(area, "forecast"),
    };
    for (CasePart part = PART_RULES; part <= PART_FORECAST; part++)
        assert(parts[part] == NULL ||
               case_part_check(arena, part, parts[part], &context, &(Problems){.arena = arena}));
    json_decref(rules);
}

void fuzz_one(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    json_t *document = json_text_parse(arena, bytes, size, problems);
    const Market *market = document != NULL ? case_read(arena, document, problems) : NULL;
    assert((market != NULL) == (problems->count == 0));
    if (market != NULL)
        check_parts(arena, document, market);
    if (document != NULL)
        check_text_round_trip(arena, document);
    for (CasePart part = PART_RULES; document != NULL && part <= PART_DELIVERY; part++)
        case_part_check(arena, part, document, &(PartContext){0}, problems);
    json_decref(document);
}
