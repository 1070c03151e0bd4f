#include "support/scratch_store.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int scratch_store_set_up(void **state)
{
    Arena *arena = arena_new();
    ScratchStore *scratch = ARENA_ARRAY(arena, ScratchStore, 1);
    *state = scratch;
    scratch->arena = arena;
    scratch->folder = mkdtemp(arena_strdup(arena, P_tmpdir "/tgcd-test-XXXXXX"));
    if (scratch->folder == NULL)
        return -1;
    scratch->path = arena_printf(arena, "%s/tgcd.db", scratch->folder);
    const char *error = NULL;
    scratch->store = store_open(arena, scratch->path, STORE_CREATE, &error);
    return scratch->store != NULL ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *file, int type, struct FTW *walk)
{
    (void)file;
    (void)type;
    (void)walk;
    return remove(path);
}

int scratch_store_tear_down(void **state)
{
    ScratchStore *scratch = *state;
    store_close(scratch->store);
    int status = nftw(scratch->folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    arena_free(scratch->arena);
    return status;
}

json_t *scratch_json(Transaction *transaction, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(transaction->arena, format, arguments);
    va_end(arguments);
    for (char *quote = strchr(text, '\''); quote != NULL; quote = strchr(quote, '\''))
        *quote = '"';
    return transaction_parse(transaction, text);
}
