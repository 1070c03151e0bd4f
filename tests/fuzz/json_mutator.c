/* Changed bytes seldom leave valid JSON, so half the time a value is changed instead. */
#include <jansson.h>
#include <stdint.h>

#include "base/numbers.h"
#include "base/rng.h"

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t most);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t most, unsigned seed);
// NOLINTEND(readability-identifier-naming)

typedef struct {
    json_t *parent, *value;
    const char *key; /* NULL in a list */
    size_t index;
} Spot;

static Spot random_child(Rng *rng, json_t *parent)
{
    size_t index = rng_below(rng, (int)(json_array_size(parent) + json_object_size(parent)));
    if (json_is_array(parent))
        return (Spot){parent, json_array_get(parent, index), NULL, index};
    void *member = json_object_iter(parent);
    for (; index > 0; index--)
        member = json_object_iter_next(parent, member);
    return (Spot){parent, json_object_iter_value(member), json_object_iter_key(member), 0};
}

static Spot random_spot(Rng *rng, json_t *root)
{
    Spot spot = random_child(rng, root);
    while (json_array_size(spot.value) + json_object_size(spot.value) > 0 && rng_below(rng, 8) > 0)
        spot = random_child(rng, spot.value);
    return spot;
}

static json_t *random_value(Rng *rng, json_t *root, const json_t *old)
{
    static const double edges[] = {0, -1, 1, 1e-13, 0.5, 15, 24, 30, 96, 1e7, 1e10, 1e30, -1e300};
    int choice = rng_below(rng, 6);
    if (choice < 2)
        return json_real(edges[rng_below(rng, COUNT_OF(edges))]);
    if (choice == 2)
        return json_real(json_number_value(old) * rng_unit(rng));
    if (choice > 3)
        return json_deep_copy(random_spot(rng, root).value);
    json_t *series = json_array();
    for (int t = 0; t < 24; t++)
        json_array_append_new(series, json_real(json_number_value(old) * rng_below(rng, 3)));
    return series;
}

static void mutate(Rng *rng, json_t *root)
{
    Spot spot = random_spot(rng, root);
    int choice = rng_below(rng, 6);
    if (choice == 0 && spot.key != NULL)
        json_object_del(spot.parent, spot.key);
    else if (choice == 0)
        json_array_remove(spot.parent, spot.index);
    else if (spot.key != NULL)
        json_object_set_new(spot.parent, spot.key, random_value(rng, root, spot.value));
    else if (choice == 1)
        json_array_append_new(spot.parent, json_deep_copy(spot.value));
    else
        json_array_set_new(spot.parent, spot.index, random_value(rng, root, spot.value));
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t most, unsigned seed)
{
    Rng rng = {seed};
    json_t *root = rng_below(&rng, 2) == 0 ? json_loadb((const char *)bytes, size, 0, NULL) : NULL;
    size_t new_size = 0;
    if (json_object_size(root) > 0) {
        mutate(&rng, root);
        new_size = json_dumpb(root, (char *)bytes, most, JSON_COMPACT | JSON_REAL_PRECISION(6));
    }
    json_decref(root);
    return new_size > 0 && new_size <= most ? new_size : LLVMFuzzerMutate(bytes, size, most);
}
