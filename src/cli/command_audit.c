#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

#include "audit/audit.h"
#include "base/text.h"
#include "cli/files.h"
#include "database.h"

typedef struct {
    const char *known_head;
    AuditReport report;
    Problems findings;
} Audit;

static bool audit_all(Transaction *transaction, void *context)
{
    Audit *audit = context;
    audit->report = audit_run(transaction, audit->known_head, &audit->findings);
    return true;
}

static bool is_given_key(const Invocation *call, const char *key)
{
    for (int i = 0; option_text_at(call, "key", i) != NULL; i++)
        if (strcasecmp(option_text_at(call, "key", i), key) == 0)
            return true;
    return false;
}

/* Whoever rewrites the log can sign it anew, but only with a key of their own. */
static void check_keys(const Invocation *call, Names keys, Problems *findings)
{
    if (keys.count == 0)
        problems_add(findings, "audit_log", "is not signed at all");
    for (int i = 0; i < keys.count; i++)
        if (!is_given_key(call, keys.at[i]))
            problems_add(findings, "audit_log", "is signed by %s, which is not a given key",
                         keys.at[i]);
}

static void print_report(Arena *arena, const AuditReport *report)
{
    puts(report->notices.count == 0 ? "The audit found nothing wrong."
                                    : "The audit found nothing altered, but the clock was wrong.");
    for (const Problem *notice = report->notices.first; notice != NULL; notice = notice->next)
        printf("%s: %s\n", notice->path, notice->cause);
    printf("log entries: %" PRId64 "\npublications verified: %d\nhead: %s\n", report->entry_count,
           report->publication_count, report->head);
    for (int i = 0; i < report->keys.count; i++)
        printf("key: %s\n", text_harmless(arena, report->keys.at[i]));
}

static int run(const Invocation *call)
{
    Audit audit = {.known_head = option_text(call, "head"), .findings = {.arena = call->arena}};
    bool finished = cli_transact(call, STORE_READER, audit_all, &audit);
    if (finished && option_given(call, "key"))
        check_keys(call, audit.report.keys, &audit.findings);
    if (audit.findings.count > 0) {
        (void)cli_print_problems("audit", &audit.report.notices);
        return cli_print_problems("audit", &audit.findings);
    }
    if (!finished)
        return EXIT_FAILURE;
    print_report(call->arena, &audit.report);
    return EXIT_SUCCESS;
}

const Command command_audit = {
    .name = "audit",
    .summary = "check the log's chain, and verify every published day again",
    .help = "Checks the log's hash chain and signatures, every stored submission, case, "
            "publication and token "
            "against it, and every published revision against its frozen case. It only reads, and "
            "may run beside the daemon. The exit status is 0 only if nothing was altered. It also "
            "says where time ran backwards.\n\n"
            "Keep the head that it prints somewhere else. Given as --head later, it shows that the "
            "log up to there was neither cut nor rewritten.",
    .options =
        (const Option[]){
            DATABASE_OPTION,
            {.name = "head", .value = "HASH", .help = "an earlier head, which the log must hold"},
            {.name = "key",
             .value = "HEX",
             .help = "a public key; no other may have signed",
             .repeatable = true},
            {0},
        },
    .run = run,
};
