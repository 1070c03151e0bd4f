/* The daemon signs each entry that it logs. An entry names the hashes of what it is about and of
 * the entry before, so its signature vouches for both, and for all that came earlier. */
#ifndef TGCD_STORE_SIGNATURES_H
#define TGCD_STORE_SIGNATURES_H

#include "store/audit_log.h"
#include "store/signing_key.h"

/* Signs from now on. A key that the log does not name as the latest is logged with the next
 * write. Call it before threads share the store. */
void store_sign_with(Store *store, const SigningKey *key);

/* The `use_key` entries, oldest first. */
AuditEntries signing_keys_used(Transaction *transaction);

/* The public key that such an entry names. */
const char *signing_key_named(Transaction *transaction, const AuditEntry *entry);

/* A new {entry, key, signature} for an entry of the log; NULL if it is not signed. */
json_t *signature_proof(Transaction *transaction, int64_t sequence);

#endif
