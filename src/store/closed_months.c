#include "store/closed_months.h"

#include "sql.h"
#include "store/audit_log.h"
#include "store/evidence.h"

void closed_month_add(Transaction *transaction, const char *month, const char *reason,
                      const Document *documents)
{
    int64_t sequence = audit_log_last(transaction) + 1;
    sql_run(transaction, "INSERT INTO closed_months VALUES (?, ?, ?)", "ltt", sequence, month,
            reason);
    documents_add(transaction, "INSERT INTO month_documents VALUES (?, ?, ?, ?)", sequence,
                  documents);
    evidence_log(transaction, "close_month");
}

const ClosedMonth *closed_month_find(Transaction *transaction, const char *month)
{
    Rows rows = sql_run(transaction,
                        "SELECT sequence, at, month, reason FROM closed_months"
                        " JOIN audit_log USING (sequence) WHERE month = ?",
                        "t", month);
    if (rows.count == 0)
        return NULL;
    const Cell *row = rows.at[0];
    ClosedMonth closed = {row[0].number, row[1].number, row[2].text, row[3].text};
    return arena_copy(transaction->arena, &closed, 1, sizeof closed);
}

const Document *closed_month_document(Transaction *transaction, const ClosedMonth *closed,
                                      const char *name)
{
    return document_find(transaction,
                         "SELECT body, sha256 FROM month_documents WHERE closing = ? AND name = ?",
                         closed->sequence, name);
}

bool months_changed_after(Transaction *transaction, int64_t sequence)
{
    const char *sql = "SELECT 1 FROM audit_log WHERE sequence > ? AND"
                      " (action IN ('publish', 'close_month')"
                      " OR detail ->> 'kind' IN ('contract', 'delivery', 'line')) LIMIT 1";
    return sql_run(transaction, sql, "l", sequence).count > 0;
}
