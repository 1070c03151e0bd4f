#include "audit/audit.h"

#include <inttypes.h>
#include <string.h>

#include "days/documents.h"
#include "days/fields.h"
#include "store/audit_log.h"
#include "store/evidence.h"
#include "store/signatures.h"

enum { ENTRIES_AT_ONCE = 1000 };

static void check_link(Arena *arena, const AuditEntry *entry, const AuditEntry *before,
                       Problems *findings)
{
    Digest expected = digest_of_text(audit_entry_text(arena, entry, before->hash));
    const char *place = arena_printf(arena, "audit_log %" PRId64, entry->sequence);
    if (entry->sequence != before->sequence + 1)
        problems_add(findings, place, "follows entry %" PRId64 ": those between were removed",
                     before->sequence);
    else if (strcmp(expected.hex, entry->hash) != 0)
        problems_add(findings, place, "breaks the chain: it, or the hash before it, was altered");
}

static void check_time(const AuditEntry *entry, const AuditEntry *before, Problems *notices)
{
    if (entry->at_s < before->at_s)
        problems_add(notices, arena_printf(notices->arena, "audit_log %" PRId64, entry->sequence),
                     "time ran backwards, by %" PRId64 " s since the entry before",
                     before->at_s - entry->at_s);
}

/* Tokens are made by a command that has no key; the next signed entry vouches for theirs. */
static bool must_be_signed(const AuditEntry *entry)
{
    return strcmp(entry->action, "add_token") != 0 && strcmp(entry->action, "revoke_token") != 0;
}

/* `key` is the one in force, or "" before the first. */
static void check_signature(Transaction *transaction, const AuditEntry *entry, const char *key,
                            Problems *findings)
{
    json_auto_t *proof = signature_proof(transaction, entry->sequence);
    const char *place = arena_printf(transaction->arena, "audit_log %" PRId64, entry->sequence);
    if (proof == NULL && *key != '\0' && must_be_signed(entry))
        problems_add(findings, place, "has lost its signature");
    else if (proof != NULL &&
             (strcmp(text_field(proof, "key"), key) != 0 ||
              !signature_holds(key, text_field(proof, "signature"), text_field(proof, "entry"))))
        problems_add(findings, place, "is not as it was signed");
}

/* Each entry and each day is checked in memory of its own, as there may be years of them. */
static Transaction part_begin(const Transaction *transaction)
{
    Transaction part = *transaction;
    part.arena = arena_new();
    return part;
}

static void part_end(Transaction *transaction, Transaction *part)
{
    if (part->error != NULL)
        transaction->error = arena_strdup(transaction->arena, part->error);
    arena_free(part->arena);
}

static void check_entry(Transaction *transaction, const AuditEntry *entry, const AuditEntry *before,
                        AuditReport *report, Problems *findings)
{
    Names *keys = &report->keys;
    if (strcmp(entry->action, "use_key") == 0) {
        int room = keys->count;
        ARENA_RESERVE(transaction->arena, keys->at, room, keys->count + 1);
        keys->at[keys->count++] = signing_key_named(transaction, entry);
    }
    Transaction part = part_begin(transaction);
    check_link(part.arena, entry, before, findings);
    check_signature(&part, entry, keys->count > 0 ? keys->at[keys->count - 1] : "", findings);
    part_end(transaction, &part);
    check_time(entry, before, &report->notices);
}

static void check_chain(Transaction *transaction, const char *known_head, AuditReport *report,
                        Problems *findings)
{
    AuditEntry last = {.hash = AUDIT_FIRST_HASH};
    bool head_found = known_head == NULL || strcmp(known_head, last.hash) == 0;
    AuditEntries entries;
    do {
        entries = audit_log_after(transaction, last.sequence, ENTRIES_AT_ONCE);
        for (int i = 0; i < entries.count; i++) {
            check_entry(transaction, &entries.at[i], &last, report, findings);
            last = entries.at[i];
            head_found = head_found || strcmp(known_head, last.hash) == 0;
        }
        report->entry_count += entries.count;
    } while (entries.count > 0);
    report->head = last.hash;
    if (!head_found)
        problems_add(findings, "audit_log",
                     "has no entry with the hash %s: it was cut or rewritten", known_head);
}

static void verify_publication(Transaction *transaction, const Publication *publication,
                               Problems *findings)
{
    Arena *arena = transaction->arena;
    const char *place =
        arena_printf(arena, "%s revision %d", publication->day, publication->revision);
    const FrozenCase *frozen = frozen_case_find(transaction, publication->frozen);
    const Document *result = publication_document(transaction, publication, DOCUMENT_RESULT);
    if (frozen == NULL || result == NULL) {
        problems_add(findings, place, "its frozen case or its result is gone");
        return;
    }
    Problems problems = {.arena = arena};
    ClearedDay day;
    (void)cleared_day_verify(arena, frozen->text, result->text, &day, &problems);
    cleared_day_release(&day);
    for (const Problem *problem = problems.first; problem != NULL; problem = problem->next)
        problems_add(findings, place, "does not verify: %s: %s", problem->path, problem->cause);
}

AuditReport audit_run(Transaction *transaction, const char *known_head, Problems *findings)
{
    AuditReport report = {.notices = {.arena = transaction->arena}};
    check_chain(transaction, known_head, &report, findings);
    evidence_check_rows(transaction, findings);
    evidence_check_bodies(transaction, findings);
    Publications publications = publications_of_day(transaction, NULL);
    for (int i = 0; i < publications.count; i++) {
        Transaction part = part_begin(transaction);
        verify_publication(&part, &publications.at[i], findings);
        part_end(transaction, &part);
    }
    report.publication_count = publications.count;
    return report;
}
