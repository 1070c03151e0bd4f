/* A cmocka fixture: a new database in a folder of its own. */
#ifndef TGCD_TESTS_SCRATCH_STORE_H
#define TGCD_TESTS_SCRATCH_STORE_H

#include "store/store.h"

typedef struct {
    Arena *arena;
    const char *folder, *path;
    Store *store;
} ScratchStore;

/* Set `*state` to a ScratchStore, and remove it with all its files. */
int scratch_store_set_up(void **state);
int scratch_store_tear_down(void **state);

/* Parses JSON written with single quotes; it belongs to the transaction. */
json_t *scratch_json(Transaction *transaction, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
