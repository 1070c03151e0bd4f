/* The daemon signs each entry that it logs. An entry names the hashes of what it is about and of
 * the entry before, so its signature vouches for both, and for all that came earlier. */
#ifndef TGCD_STORE_SIGNATURES_H
#define TGCD_STORE_SIGNATURES_H

#include "store/audit_log.h"
#include "store/signing_key.h"

/* Signs from now on with the key in a file; with "" that is DATABASE.key, which is made if there is
 * none. A key that the log did not last name is logged, and its public half put in `new_key`.
 * Returns NULL, or why there is no key. Call it before threads share the store. */
const char *store_start_signing(Store *store, Arena *arena, const char *key_path,
                                const char *database_path, const char **new_key);

/* The `use_key` entries, oldest first. */
AuditEntries signing_keys_used(Transaction *transaction);

/* The public key that such an entry names. */
const char *signing_key_named(Transaction *transaction, const AuditEntry *entry);

/* A new {entry, key, signature} for an entry of the log; NULL if it is not signed. */
json_t *signature_proof(Transaction *transaction, int64_t sequence);

#endif
