#include "model/id_order.h"

#include <stdlib.h>
#include <string.h>

#include "model/market.h"

_Static_assert(offsetof(Area, id) + offsetof(Line, id) + offsetof(Contract, id) +
                       offsetof(Unit, id) + offsetof(Offer, id) + offsetof(SecurityLimit, id) +
                       offsetof(Storage, id) + offsetof(Corridor, id) ==
                   0,
               "each item starts with its id");

typedef struct {
    const char *items;
    size_t size;
} List;

static const char *id_at(const List *list, const int *index)
{
    return *(const char *const *)(list->items + *index * list->size);
}

static int compare_ids(const void *a, const void *b, void *list)
{
    return strcmp(id_at(list, a), id_at(list, b));
}

int *id_order(Arena *arena, const void *items, int count, size_t size)
{
    int *order = ARENA_ARRAY(arena, int, count);
    for (int i = 0; i < count; i++)
        order[i] = i;
    qsort_r(order, count, sizeof *order, compare_ids, &(List){items, size});
    return order;
}
