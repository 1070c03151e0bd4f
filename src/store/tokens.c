#include "store/tokens.h"

#include "sql.h"
#include "store/audit_log.h"
#include "store/evidence.h"

#define SELECT_TOKENS                                                                              \
    "SELECT id, area, label, (SELECT at FROM audit_log WHERE sequence = added_by),"                \
    " (SELECT at FROM audit_log WHERE sequence = revoked_by), analyst FROM tokens "

const char *role_name(Role role)
{
    static const char *const names[] = {"operator", "participant", "analyst"};
    return names[role];
}

/* A secret is 256 random bits, so a fast hash hides it as well as a slow one would. */
const char *token_add(Transaction *transaction, Role role, const char *area, const char *label)
{
    Digest random = digest_random();
    const char *secret = arena_printf(transaction->arena, "tgcd_%s", random.hex);
    Digest digest = digest_of_text(secret);
    sql_run(transaction,
            "INSERT INTO tokens (sha256, area, label, added_by, analyst) VALUES (?, ?, ?, ?, ?)",
            "tttli", digest.hex, area, label, audit_log_last(transaction) + 1,
            role == ROLE_ANALYST);
    evidence_log(transaction, "add_token");
    return secret;
}

static Tokens tokens_from(Transaction *transaction, Rows rows)
{
    Tokens tokens = {rows.count, ARENA_ARRAY(transaction->arena, Token, rows.count)};
    for (int i = 0; i < rows.count; i++) {
        const Cell *row = rows.at[i];
        Role role = row[5].number != 0    ? ROLE_ANALYST
                    : row[1].text != NULL ? ROLE_PARTICIPANT
                                          : ROLE_OPERATOR;
        tokens.at[i] = (Token){(int)row[0].number, role,          row[1].text,
                               row[2].text,        row[3].number, row[4].number};
    }
    return tokens;
}

const Token *token_find(Transaction *transaction, const char *secret)
{
    Digest digest = digest_of_text(secret);
    Rows rows = sql_run(transaction, SELECT_TOKENS "WHERE sha256 = ? AND revoked_by IS NULL", "t",
                        digest.hex);
    return rows.count > 0 ? tokens_from(transaction, rows).at : NULL;
}

Tokens tokens_list(Transaction *transaction)
{
    return tokens_from(transaction, sql_run(transaction, SELECT_TOKENS "ORDER BY id", ""));
}

bool token_revoke(Transaction *transaction, int id)
{
    const char *sql =
        "UPDATE tokens SET revoked_by = ? WHERE id = ? AND revoked_by IS NULL RETURNING id";
    if (sql_run(transaction, sql, "li", audit_log_last(transaction) + 1, id).count == 0)
        return false;
    evidence_log(transaction, "revoke_token");
    return true;
}
