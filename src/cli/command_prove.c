#include <inttypes.h>
#include <stdlib.h>

#include "audit/proof.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/files.h"
#include "days/calendar.h"
#include "days/fields.h"
#include "store/signing_key.h"

static const char *time_text(Arena *arena, int64_t time_s)
{
    static const Calendar utc = {.timezone = "UTC"};
    const char *text = calendar_time_text(&utc, arena, time_s);
    return text != NULL ? text : "-";
}

static const char *what_was_signed(Arena *arena, const AuditEntry *entry)
{
    json_auto_t *detail = json_loads(entry->detail, 0, NULL);
    const char *day = text_field(detail, "date");
    const char *id = id_of(detail);
    const char *when = time_text(arena, field(detail, "arrived_at") != NULL
                                            ? json_integer_value(field(detail, "arrived_at"))
                                            : entry->at_s);
    if (strcmp(entry->action, "publish") == 0)
        return arena_printf(arena, "revision %.0f of %s was published at %s",
                            number_field(detail, "revision"), day, when);
    if (strcmp(entry->action, "close_month") == 0)
        return arena_printf(arena, "%s was closed at %s", text_field(detail, "month"), when);
    return arena_printf(arena, "version %.0f of %s%s%s%s%s%s was received at %s from %s",
                        number_field(detail, "version"), text_field(detail, "kind"), *id ? " " : "",
                        id, *day ? " for " : "", day,
                        json_is_null(field(detail, "sha256")) ? ", a deletion," : "", when,
                        entry->actor);
}

/* The name under which the file is signed; NULL once the reason is printed. */
static const char *check_file(Arena *arena, const AuditEntry *entry, const char *path)
{
    size_t size = 0;
    const char *bytes = cli_load_file(arena, path, &size);
    Problems problems = {.arena = arena};
    const char *name =
        bytes != NULL ? proof_names_file(arena, entry, bytes, size, &problems) : NULL;
    if (problems.count > 0)
        (void)cli_print_problems(path, &problems);
    return name;
}

static int run(const Invocation *call)
{
    Arena *arena = call->arena;
    const char *key = option_text(call, "key");
    if (!public_key_is_valid(key))
        return command_usage_error(call, "--key must be 64 hexadecimal digits");
    json_auto_t *reply = cli_load_json(arena, call->operands[0]);
    if (reply == NULL)
        return EXIT_FAILURE;
    Problems problems = {.arena = arena};
    AuditEntry entry;
    if (!proof_check(arena, reply, key, &entry, &problems))
        return cli_print_problems(call->operands[0], &problems);
    const char *name = call->operand_count > 1 ? check_file(arena, &entry, call->operands[1]) : "";
    if (name == NULL)
        return EXIT_FAILURE;
    printf("The signature holds: %s.\n", text_harmless(arena, what_was_signed(arena, &entry)));
    if (*name)
        printf("The file is its %s.\n", text_harmless(arena, name));
    printf("log entry: %" PRId64 "\nhead: %s\n", entry.sequence, entry.hash);
    return EXIT_SUCCESS;
}

const Command command_prove = {
    .name = "prove",
    .operands = "PROOF [FILE]",
    .summary = "check a signed receipt or publication, offline",
    .help = "PROOF is a receipt, or the reply of /v1/days/DATE/proof or /v1/months/MONTH/proof. "
            "The exit status is 0 only if the key signed it, and FILE, if given, is the input that "
            "was accepted or one of the documents that were published.\n\n"
            "  tgcd prove --key 3d4017c3... receipt.json bid.json\n\n"
            "The head that it prints can be given to `tgcd audit --head`.",
    .options =
        (const Option[]){
            {.name = "key",
             .value = "HEX",
             .help = "the trading centre's public key",
             .required = true},
            {0},
        },
    .run = run,
};
