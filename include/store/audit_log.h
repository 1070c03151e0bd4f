/* The append-only log, each entry hashed with the one before. docs/audit.md has the recipe. */
#ifndef TGCD_STORE_AUDIT_LOG_H
#define TGCD_STORE_AUDIT_LOG_H

#include "store/digest.h"
#include "store/store.h"

#define AUDIT_FIRST_HASH "0000000000000000000000000000000000000000000000000000000000000000"

typedef struct {
    int64_t sequence, at_s;
    const char *actor, *action, *detail, *hash;
} AuditEntry;

typedef struct {
    int count;
    AuditEntry *at;
} AuditEntries;

/* The sequence of the newest entry; 0 if there is none. */
int64_t audit_log_last(Transaction *transaction);

/* Logs an event that has no row of its own, and takes over `detail`. */
void audit_log_event(Transaction *transaction, const char *action, json_t *detail);

/* At most `limit` entries: those after a sequence, oldest first, or before one, newest first. */
AuditEntries audit_log_after(Transaction *transaction, int64_t sequence, int limit);
AuditEntries audit_log_before(Transaction *transaction, int64_t sequence, int limit);

/* An entry as it is hashed and signed. */
const char *audit_entry_text(Arena *arena, const AuditEntry *entry, const char *previous_hash);

#endif
