/* Memory that lives as long as one request or one clearing, and is freed in one call. */
#ifndef TGCD_BASE_ARENA_H
#define TGCD_BASE_ARENA_H

#include <stdarg.h>
#include <stddef.h>

typedef struct Arena Arena;

/* An arena serves one thread at a time. Running out of memory ends the process. */
Arena *arena_new(void);

/* An arena that is freed with its parent, and never by itself. */
Arena *arena_new_child(Arena *parent);

/* Frees the arena and all that came from it; NULL is allowed. */
void arena_free(Arena *arena);

/* Ends all that it holds, but keeps the memory: fresh pages cost more than zeroing used ones. */
void arena_clear(Arena *arena);

/* Returns `count` zeroed items of `size` bytes; never NULL, even for none. */
void *arena_alloc(Arena *arena, size_t count, size_t size) __attribute__((malloc, returns_nonnull));
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_alloc((arena), (count), sizeof(Type)))

/* Returns a copy of `count` items of `size` bytes. */
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size)
    __attribute__((returns_nonnull));

/* Makes the array `items`, which has `room` places, hold at least `needed`, moving it if it must.
 */
#define ARENA_RESERVE(arena, items, room, needed)                                                  \
    ((items) = (needed) <= (room)                                                                  \
                   ? (items)                                                                       \
                   : arena_grow((arena), (items), &(room), (needed), sizeof *(items)))
void *arena_grow(Arena *arena, const void *items, int *room, int needed, size_t size)
    __attribute__((returns_nonnull));

/* The same for an array that may get very large. Its old memory is used again, so no pointer into
 * it stays good, and its new places are not zeroed. */
#define ARENA_EXTEND(arena, items, room, needed)                                                   \
    ((items) = (needed) <= (room)                                                                  \
                   ? (items)                                                                       \
                   : arena_extend((arena), (items), &(room), (needed), sizeof *(items)))
void *arena_extend(Arena *arena, void *items, int *room, int needed, size_t size)
    __attribute__((returns_nonnull));

/* Returns `count` doubles, each equal to `value`. */
double *arena_filled(Arena *arena, size_t count, double value) __attribute__((returns_nonnull));

/* Return a copied or formatted string. */
char *arena_strdup(Arena *arena, const char *text) __attribute__((returns_nonnull));
char *arena_printf(Arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3), returns_nonnull));
char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0), returns_nonnull));

#endif
