/* A market's lists in the order of their ids, for showing them; they are kept in that of content.
 */
#ifndef TGCD_MODEL_ID_ORDER_H
#define TGCD_MODEL_ID_ORDER_H

#include <stddef.h>

#include "base/arena.h"

/* The indexes of `count` items, each of which starts with its id, in the byte order of those. */
int *id_order(Arena *arena, const void *items, int count, size_t size);
#define ID_ORDER(arena, items, count) id_order((arena), (items), (count), sizeof *(items))

#endif
