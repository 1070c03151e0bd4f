#include <inttypes.h>
#include <stdlib.h>

#include "audit/audit.h"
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

static int run(const Invocation *call)
{
    Audit audit = {.known_head = option_text(call, "head"), .findings = {.arena = call->arena}};
    bool finished = cli_transact(call, STORE_READER, audit_all, &audit);
    if (audit.findings.count > 0)
        return cli_print_problems("audit", &audit.findings);
    if (!finished)
        return EXIT_FAILURE;
    printf("The audit found nothing wrong.\nlog entries: %" PRId64
           "\npublications verified: %d\nhead: %s\n",
           audit.report.entry_count, audit.report.publication_count, audit.report.head);
    return EXIT_SUCCESS;
}

const Command command_audit = {
    .name = "audit",
    .summary = "check the log's chain, and verify every published day again",
    .help =
        "Checks the hash chain of the log, every stored submission, case, publication and token "
        "against it, and every published revision against its frozen case. It only reads, and "
        "may run beside the daemon. The exit status is 0 only if nothing is found.\n\n"
        "Keep the head that it prints somewhere else. Given as --head later, it shows that the "
        "log up to there was neither cut nor rewritten.",
    .options =
        (const Option[]){
            DATABASE_OPTION,
            {.name = "head", .value = "HASH", .help = "an earlier head, which the log must hold"},
            {0},
        },
    .run = run,
};
