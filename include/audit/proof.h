/* The offline check of a signed receipt, publication or closed month. */
#ifndef TGCD_AUDIT_PROOF_H
#define TGCD_AUDIT_PROOF_H

#include <jansson.h>

#include "base/problems.h"
#include "store/audit_log.h"

/* True if a reply's `proof` is signed by `key`, and the reply's other fields say what was signed.
 * The signed entry is then read into `entry`. */
bool proof_check(Arena *arena, const json_t *reply, const char *key, AuditEntry *entry,
                 Problems *problems);

/* The name under which the entry vouches for a file, or NULL with problems if it does not. JSON
 * may be laid out in any way. */
const char *proof_names_file(Arena *arena, const AuditEntry *entry, const char *bytes, size_t size,
                             Problems *problems);

#endif
