#include "base/arena.h"

#include <sanitizer/asan_interface.h>
#include <stdalign.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_BLOCK_BYTES = 4096, LARGEST_BLOCK_BYTES = 1 << 20 };

/* Under AddressSanitizer a poisoned gap follows each item, so that overruns are still caught. */
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
enum { GUARD_BYTES = 16 };
#else
enum { GUARD_BYTES = 0 };
#endif

typedef struct Block {
    struct Block *older;
    size_t size_bytes;
    max_align_t bytes[];
} Block;

struct Arena {
    Block *newest;
    char *next;
    size_t left_bytes;
    size_t block_bytes;
    Arena *newest_child, *older_sibling;
};

static void *or_die(void *memory)
{
    if (memory == NULL) {
        (void)fputs("tgcd: out of memory\n", stderr);
        _Exit(EXIT_FAILURE);
    }
    return memory;
}

Arena *arena_new(void)
{
    Arena *arena = or_die(calloc(1, sizeof *arena));
    arena->block_bytes = FIRST_BLOCK_BYTES;
    return arena;
}

Arena *arena_new_child(Arena *parent)
{
    Arena *child = arena_new();
    child->older_sibling = parent->newest_child;
    return parent->newest_child = child;
}

/* Returns the bytes that they held. */
static size_t free_blocks(Arena *arena)
{
    size_t bytes = 0;
    while (arena->newest != NULL) {
        Block *block = arena->newest;
        arena->newest = block->older;
        bytes += block->size_bytes;
        free(block);
    }
    return bytes;
}

void arena_free(Arena *arena)
{
    for (Arena *older = NULL; arena != NULL; arena = older) {
        older = arena->older_sibling;
        arena_free(arena->newest_child);
        free_blocks(arena);
        free(arena);
    }
}

static char *add_block(Arena *arena, size_t bytes)
{
    Block *block = or_die(calloc(1, sizeof *block + bytes));
    block->older = arena->newest;
    block->size_bytes = bytes;
    arena->newest = block;
    return (char *)block->bytes;
}

void arena_clear(Arena *arena)
{
    Block *block = arena->newest;
    if (block == NULL)
        return;
    if (block->older != NULL || arena->next == NULL) {
        arena->left_bytes = free_blocks(arena);
        arena->next = add_block(arena, arena->left_bytes);
        return;
    }
    ASAN_UNPOISON_MEMORY_REGION(block->bytes, block->size_bytes);
    arena->next = memset(block->bytes, 0, block->size_bytes - arena->left_bytes);
    arena->left_bytes = block->size_bytes;
}

void *arena_alloc(Arena *arena, size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
        return or_die(NULL);
    const size_t unit = alignof(max_align_t);
    size_t padded = (bytes + (bytes == 0) + GUARD_BYTES + unit - 1) / unit * unit;
    if (padded > arena->left_bytes) {
        if (padded > arena->block_bytes / 4)
            return add_block(arena, bytes);
        if (arena->block_bytes < LARGEST_BLOCK_BYTES)
            arena->block_bytes *= 2;
        arena->next = add_block(arena, arena->block_bytes);
        arena->left_bytes = arena->block_bytes;
    }
    char *item = arena->next;
    arena->next += padded;
    arena->left_bytes -= padded;
    ASAN_POISON_MEMORY_REGION(item + bytes, padded - bytes);
    return item;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = arena_alloc(arena, count, size);
    return count == 0 ? copy : memcpy(copy, items, count * size);
}

void *arena_grow(Arena *arena, const void *items, int *room, int needed, size_t size)
{
    int kept = *room;
    *room = needed > 2 * kept ? needed : 2 * kept;
    void *grown = arena_alloc(arena, *room, size);
    return kept == 0 ? grown : memcpy(grown, items, kept * size);
}

void *arena_extend(Arena *arena, void *items, int *room, int needed, size_t size)
{
    Block **own = &arena->newest;
    while (*own != NULL && ((void *)(*own)->bytes != items || (*own)->size_bytes != *room * size))
        own = &(*own)->older;
    /* A block that was shared ends where the arena goes on, even if one item has filled it. */
    if (*own == NULL || arena->next == (char *)items + *room * size)
        return arena_grow(arena, items, room, needed, size);
    *room = needed > 2 * *room ? needed : 2 * *room;
    *own = or_die(realloc(*own, sizeof **own + *room * size));
    (*own)->size_bytes = *room * size;
    return (*own)->bytes;
}

double *arena_filled(Arena *arena, size_t count, double value)
{
    double *values = ARENA_ARRAY(arena, double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = value;
    return values;
}

char *arena_strdup(Arena *arena, const char *text)
{
    return arena_copy(arena, text, strlen(text) + 1, 1);
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
{
    char *formatted = NULL;
    if (vasprintf(&formatted, format, arguments) < 0)
        return or_die(NULL);
    char *text = arena_strdup(arena, formatted);
    free(formatted);
    return text;
}

char *arena_printf(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}
