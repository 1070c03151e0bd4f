#include "spec.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

enum { MARKUPS_MAX = 100 };

static const Range MARKUP = {-1, 9};
static const Range ANY_NUMBER = {-INFINITY, INFINITY};

const char *const STUDY_KIND_NAMES[KIND_COUNT] = {[KIND_SWEEP] = "sweep",
                                                  [KIND_POSTED_PRICES] = "posted-prices",
                                                  [KIND_MARKET_POWER] = "market-power"};

#define COMMON_FIELDS                                                                              \
    {.name = "kind"}, {.name = "pricing"},                                                         \
    {                                                                                              \
        FIELD(StudySpec, title, FIELD_TEXT)                                                        \
    }

static const Field FIELDS_OF_KIND[KIND_COUNT][6] = {
    [KIND_SWEEP] = {COMMON_FIELDS, {.name = "vary"}},
    [KIND_POSTED_PRICES] = {COMMON_FIELDS, {.name = "markups"}, {.name = "prices"}},
    [KIND_MARKET_POWER] = {COMMON_FIELDS, {.name = "markups"}},
};

static const Field POSTED_FIELDS[] = {
    {FIELD(PostedPrice, energy_price, FIELD_NUMBER), .range = &ANY_NUMBER, .absent = NAN},
    {FIELD(PostedPrice, certificate_price, FIELD_NUMBER), .range = &ANY_NUMBER, .absent = NAN},
    {0},
};

int spec_list_length(FieldReader *reader, const Node *list, int most)
{
    if (list->json == NULL)
        field_problem(reader, list, NULL, "is required");
    else if (json_is_array(list->json) && json_array_size(list->json) == 0)
        field_problem(reader, list, NULL, "is empty");
    return field_list_length(reader, list, most);
}

static bool read_kind(FieldReader *reader, const Node *root, StudyKind *kind)
{
    const json_t *given = json_object_get(root->json, "kind");
    const char *name = given == NULL ? STUDY_KIND_NAMES[KIND_SWEEP] : json_string_value(given);
    for (int k = 0; name != NULL && k < KIND_COUNT; k++) {
        if (strcmp(name, STUDY_KIND_NAMES[k]) == 0) {
            *kind = (StudyKind)k;
            return true;
        }
    }
    field_problem(reader, root, "kind", "must be sweep, posted-prices or market-power");
    return false;
}

static void read_markups(FieldReader *reader, const Node *root, StudySpec *spec)
{
    static const double SCREENED[] = {0.05, 0.1, 0.2, 0.5};
    Node list = node_member(root, "markups");
    spec->markups = ARENA_ARRAY(reader->arena, double, MARKUPS_MAX);
    if (list.json != NULL) {
        spec->markup_count = spec_list_length(reader, &list, MARKUPS_MAX);
        field_numbers(reader, &list, &MARKUP, spec->markups, spec->markup_count);
    } else if (spec->kind == KIND_MARKET_POWER) {
        spec->markup_count = COUNT_OF(SCREENED);
        memcpy(spec->markups, SCREENED, sizeof SCREENED);
    } else {
        spec->markup_count = 1;
    }
}

static void read_posted_prices(FieldReader *reader, const Node *root, StudySpec *spec)
{
    Node prices = node_member(root, "prices");
    if (!field_is_object(reader, &prices))
        return;
    spec->posted = ARENA_ARRAY(reader->arena, PostedPrice, json_object_size(prices.json));
    Node seller = {.parent = &prices};
    json_object_foreach ((json_t *)prices.json, seller.key, seller.json) {
        PostedPrice *posted = &spec->posted[spec->posted_count++];
        posted->seller_id = arena_strdup(reader->arena, seller.key);
        fields_read(reader, &seller, POSTED_FIELDS, posted);
    }
}

/* Shadow prices move with whichever plan the search finds, by more than most markups move them. */
static void read_pricing(FieldReader *reader, const Node *root, StudySpec *spec)
{
    Node pricing = node_member(root, "pricing");
    spec->has_pricing = pricing.json != NULL || spec->kind == KIND_MARKET_POWER;
    spec->pricing = pricing.json != NULL ? field_pricing(reader, &pricing) : PRICING_CONVEX_HULL;
}

StudySpec *spec_read(Arena *arena, const json_t *document, Problems *problems)
{
    size_t problems_before = problems->count;
    FieldReader reader = {.arena = arena, .problems = problems};
    Node root = {.json = document};
    StudySpec *spec = ARENA_ARRAY(arena, StudySpec, 1);
    if (!read_kind(&reader, &root, &spec->kind) ||
        !fields_read(&reader, &root, FIELDS_OF_KIND[spec->kind], spec))
        return NULL;
    read_pricing(&reader, &root, spec);
    Node vary = node_member(&root, "vary");
    if (spec->kind == KIND_SWEEP)
        spec_read_grid(&reader, &vary, spec);
    else
        read_markups(&reader, &root, spec);
    if (spec->kind == KIND_POSTED_PRICES)
        read_posted_prices(&reader, &root, spec);
    return problems->count == problems_before ? spec : NULL;
}
