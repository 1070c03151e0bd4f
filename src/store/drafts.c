#include "store/drafts.h"

#include <string.h>

#include "sql.h"

#define SELECT_DRAFTS "SELECT day, sequence, revision, status, reason, failure FROM drafts "

const char *draft_status_name(DraftStatus status)
{
    static const char *const names[] = {"clearing", "ready", "failed"};
    return names[status];
}

static Draft *draft_from(Transaction *transaction, Rows rows)
{
    if (rows.count == 0)
        return NULL;
    const Cell *row = rows.at[0];
    Draft draft = {row[0].text,    row[1].number, (int)row[2].number,
                   DRAFT_CLEARING, row[4].text,   row[5].text};
    while (draft.status < DRAFT_FAILED && strcmp(draft_status_name(draft.status), row[3].text) != 0)
        draft.status++;
    return arena_copy(transaction->arena, &draft, 1, sizeof draft);
}

Draft *draft_find(Transaction *transaction, const char *day)
{
    return draft_from(transaction, sql_run(transaction, SELECT_DRAFTS "WHERE day = ?", "t", day));
}

const Draft *draft_next_to_clear(Transaction *transaction)
{
    const char *sql = SELECT_DRAFTS "WHERE status = 'clearing' ORDER BY sequence LIMIT 1";
    return draft_from(transaction, sql_run(transaction, sql, ""));
}

void draft_save(Transaction *transaction, const Draft *draft, const Document *documents)
{
    sql_run(transaction,
            "INSERT INTO drafts VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT DO UPDATE"
            " SET sequence = ?2, revision = ?3, status = ?4, reason = ?5, failure = ?6",
            "tlittt", draft->day, draft->sequence, draft->revision,
            draft_status_name(draft->status), draft->reason, draft->failure);
    for (const Document *document = documents; document != NULL; document = document->next)
        sql_run(transaction, "INSERT INTO draft_documents VALUES (?, ?, ?)", "ttt", draft->day,
                document->name, document->text);
}

void draft_forget(Transaction *transaction, const char *day)
{
    sql_run(transaction, "DELETE FROM drafts WHERE day = ?", "t", day);
}

const char *draft_text(Transaction *transaction, const char *day, const char *name)
{
    const char *sql = "SELECT body FROM draft_documents WHERE day = ? AND name = ?";
    return rows_value(sql_run(transaction, sql, "tt", day, name)).text;
}

json_t *draft_json(Transaction *transaction, const char *day, const char *name)
{
    return transaction_parse(transaction, draft_text(transaction, day, name));
}

const Document *draft_documents(Transaction *transaction, const char *day)
{
    Rows rows =
        sql_run(transaction, "SELECT name, body FROM draft_documents WHERE day = ?", "t", day);
    Document *documents = NULL;
    for (int i = 0; i < rows.count; i++)
        documents =
            document_prepend(transaction->arena, documents, rows.at[i][0].text, rows.at[i][1].text);
    return documents;
}
