#include "store/publications.h"

#include "sql.h"
#include "store/audit_log.h"
#include "store/evidence.h"

int64_t frozen_case_add(Transaction *transaction, const FrozenCase *frozen)
{
    int64_t sequence = audit_log_last(transaction) + 1;
    Digest digest = digest_of_text(frozen->text);
    sql_run(transaction, "INSERT INTO frozen_cases VALUES (?, ?, ?, ?, ?, ?, ?)", "ltitttt",
            sequence, frozen->day, frozen->revision, frozen->reason, frozen->notes, digest.hex,
            frozen->text);
    evidence_log(transaction, "freeze");
    return sequence;
}

const FrozenCase *frozen_case_find(Transaction *transaction, int64_t sequence)
{
    Rows rows =
        sql_run(transaction,
                "SELECT day, revision, reason, notes, body FROM frozen_cases WHERE sequence = ?",
                "l", sequence);
    if (rows.count == 0)
        return NULL;
    const Cell *row = rows.at[0];
    FrozenCase frozen = {sequence,    row[0].text, (int)row[1].number,
                         row[2].text, row[3].text, row[4].text};
    return arena_copy(transaction->arena, &frozen, 1, sizeof frozen);
}

Document *document_prepend(Arena *arena, Document *list, const char *name, const char *text)
{
    Document document = {.name = name, .text = text, .next = list};
    return arena_copy(arena, &document, 1, sizeof document);
}

void documents_add(Transaction *transaction, const char *sql, int64_t owner,
                   const Document *documents)
{
    for (const Document *document = documents; document != NULL; document = document->next) {
        Digest digest = digest_of_text(document->text);
        sql_run(transaction, sql, "lttt", owner, document->name, digest.hex, document->text);
    }
}

const Document *document_find(Transaction *transaction, const char *sql, int64_t owner,
                              const char *name)
{
    Rows rows = sql_run(transaction, sql, "lt", owner, name);
    if (rows.count == 0)
        return NULL;
    Document document = {.name = name, .text = rows.at[0][0].text, .sha256 = rows.at[0][1].text};
    return arena_copy(transaction->arena, &document, 1, sizeof document);
}

void publication_add(Transaction *transaction, const FrozenCase *frozen, const Document *documents)
{
    int64_t sequence = audit_log_last(transaction) + 1;
    sql_run(transaction, "INSERT INTO publications VALUES (?, ?, ?, ?)", "ltil", sequence,
            frozen->day, frozen->revision, frozen->sequence);
    documents_add(transaction, "INSERT INTO documents VALUES (?, ?, ?, ?)", sequence, documents);
    evidence_log(transaction, "publish");
    transaction->store->publishing = true;
}

#define SELECT_PUBLICATIONS                                                                        \
    "SELECT sequence, at, day, revision, frozen,"                                                  \
    " (SELECT min(sequence) FROM publications WHERE day = p.day)"                                  \
    " FROM publications AS p LEFT JOIN audit_log USING (sequence) WHERE "

static Publications publications_from(Transaction *transaction, Rows rows)
{
    Publications found = {rows.count, ARENA_ARRAY(transaction->arena, Publication, rows.count)};
    for (int i = 0; i < rows.count; i++) {
        const Cell *row = rows.at[i];
        found.at[i] = (Publication){row[0].number,      row[1].number, row[2].text,
                                    (int)row[3].number, row[4].number, row[5].number};
    }
    return found;
}

const Publication *publication_find(Transaction *transaction, Date date, int revision)
{
    DateText day = date_format(date);
    Rows rows = sql_run(transaction,
                        SELECT_PUBLICATIONS
                        "day = ?1 AND ?2 IN (0, revision) ORDER BY revision DESC LIMIT 1",
                        "ti", day.text, revision);
    return rows.count > 0 ? publications_from(transaction, rows).at : NULL;
}

const Publication *publication_before(Transaction *transaction, const char *day)
{
    const char *sql = SELECT_PUBLICATIONS "day < ? ORDER BY day DESC, revision DESC LIMIT 1";
    Rows rows = sql_run(transaction, sql, "t", day);
    return rows.count > 0 ? publications_from(transaction, rows).at : NULL;
}

#define IN_MONTH "day BETWEEN ?1 || '-01' AND ?1 || '-31'"

Publications publications_of_month_through(Transaction *transaction, const char *month,
                                           int64_t through)
{
    const char *sql = SELECT_PUBLICATIONS IN_MONTH
        " AND revision = (SELECT max(revision) FROM publications WHERE day = p.day"
        " AND +sequence <= ?2) ORDER BY day";
    return publications_from(transaction, sql_run(transaction, sql, "tl", month, through));
}

Publications publications_of_month(Transaction *transaction, const char *month)
{
    return publications_of_month_through(transaction, month, INT64_MAX);
}

Names days_resettled_after(Transaction *transaction, const char *month, int64_t sequence)
{
    const char *sql = "SELECT day FROM publications WHERE +sequence > ?2 AND " IN_MONTH
                      " UNION SELECT day FROM submissions WHERE kind = 'delivery'"
                      " AND +sequence > ?2 AND " IN_MONTH " ORDER BY day";
    return rows_names(transaction->arena, sql_run(transaction, sql, "tl", month, sequence));
}

Publications publications_of_day(Transaction *transaction, const char *day)
{
    const char *sql = SELECT_PUBLICATIONS "?1 IS NULL OR day = ?1 ORDER BY day, revision";
    return publications_from(transaction, sql_run(transaction, sql, "t", day));
}

const Document *publication_document(Transaction *transaction, const Publication *publication,
                                     const char *name)
{
    if (publication == NULL)
        return NULL;
    return document_find(transaction,
                         "SELECT body, sha256 FROM documents WHERE publication = ? AND name = ?",
                         publication->sequence, name);
}

json_t *publication_json(Transaction *transaction, const Publication *publication, const char *name)
{
    const Document *document = publication_document(transaction, publication, name);
    return document != NULL ? transaction_parse(transaction, document->text) : NULL;
}
