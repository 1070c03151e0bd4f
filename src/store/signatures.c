#include "store/signatures.h"

#include <string.h>

#include "sql.h"

void store_sign_with(Store *store, const SigningKey *key)
{
    store->key = key;
    store->key_logged = false;
}

const char *signing_key_named(Transaction *transaction, const AuditEntry *entry)
{
    const json_t *key = json_object_get(transaction_parse(transaction, entry->detail), "key");
    return arena_strdup(transaction->arena, json_is_string(key) ? json_string_value(key) : "");
}

void signatures_log_key(Transaction *transaction)
{
    const char *key = signing_key_public(transaction->store->key);
    AuditEntries used = signing_keys_used(transaction);
    if (used.count > 0 &&
        strcmp(signing_key_named(transaction, &used.at[used.count - 1]), key) == 0)
        return;
    const char *actor = transaction->actor;
    transaction->actor = "daemon";
    audit_log_event(transaction, "use_key", json_pack("{ss}", "key", key));
    transaction->actor = actor;
}

json_t *signature_proof(Transaction *transaction, int64_t sequence)
{
    Rows rows = sql_run(transaction, "SELECT key, signature FROM signatures WHERE sequence = ?",
                        "l", sequence);
    AuditEntries entries = audit_log_before(transaction, sequence + 1, rows.count > 0 ? 2 : 0);
    if (rows.count == 0 || entries.count == 0)
        return NULL;
    const char *previous_hash = entries.count > 1 ? entries.at[1].hash : AUDIT_FIRST_HASH;
    return json_pack("{ss ss ss}", "entry",
                     audit_entry_text(transaction->arena, &entries.at[0], previous_hash), "key",
                     rows.at[0][0].text, "signature", rows.at[0][1].text);
}
