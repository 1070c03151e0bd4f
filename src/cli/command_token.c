#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "database.h"
#include "days/calendar.h"
#include "format/fields.h"
#include "store/tokens.h"

typedef struct {
    const char *area, *label, *secret;
} NewToken;

static bool add(Transaction *transaction, void *context)
{
    NewToken *token = context;
    token->secret = token_add(transaction, token->area != NULL ? ROLE_PARTICIPANT : ROLE_OPERATOR,
                              token->area, token->label);
    return true;
}

static int run_add(const Invocation *call)
{
    NewToken token = {.area = option_text(call, "area"),
                      .label = option_given(call, "label") ? option_text(call, "label") : ""};
    if (option_is(call, "role", "operator") != (token.area == NULL))
        return command_usage_error(call, "a participant needs --area, and an operator has none");
    if (token.area != NULL && id_fault(token.area) != NULL)
        return command_usage_error(call, "--area %s", id_fault(token.area));
    if (!text_is_printable(token.label))
        return command_usage_error(call, "--label must be printable text");
    if (!cli_transact(call, STORE_CREATE, add, &token))
        return EXIT_FAILURE;
    puts(token.secret);
    return EXIT_SUCCESS;
}

const Command command_token_add = {
    .name = "token add",
    .summary = "make a bearer token",
    .help = "Prints a new token, and nothing else. Only its hash is stored, so it cannot be shown "
            "again. It works at once, also while the daemon runs. The database is made if there is "
            "none.\n\n"
            "  tgcd token add --db market.db --role participant --area C",
    .options =
        (const Option[]){
            DATABASE_OPTION,
            {.name = "role",
             .value = "operator|participant",
             .help = "an operator may do everything; a participant acts for one area",
             .required = true},
            {.name = "area", .value = "ID", .help = "the participant's area"},
            {.name = "label", .value = "TEXT", .help = "whose it is, for the list"},
            {0},
        },
    .run = run_add,
};

static bool list(Transaction *transaction, void *tokens)
{
    *(Tokens *)tokens = tokens_list(transaction);
    return true;
}

static int run_list(const Invocation *call)
{
    static const Calendar utc = {.timezone = "UTC"};
    Arena *arena = call->arena;
    Tokens tokens = {0};
    if (!cli_transact(call, STORE_READER, list, &tokens))
        return EXIT_FAILURE;
    printf("%-4s %-11s %-12s %-25s %-25s %s\n", "ID", "ROLE", "AREA", "ADDED", "REVOKED", "LABEL");
    for (int i = 0; i < tokens.count; i++) {
        const Token *token = &tokens.at[i];
        const char *area = text_harmless(arena, token->area != NULL ? token->area : "-");
        const char *added = calendar_time_text(&utc, arena, token->added_at_s);
        const char *revoked = calendar_time_text(&utc, arena, token->revoked_at_s);
        printf("%-4d %-11s %-*s %-25s %-25s %s\n", token->id,
               token->area != NULL ? "participant" : "operator",
               12 + (int)strlen(area) - text_width(area), area, added != NULL ? added : "-",
               revoked != NULL ? revoked : "-", text_harmless(arena, token->label));
    }
    return EXIT_SUCCESS;
}

const Command command_token_list = {
    .name = "token list",
    .summary = "list the tokens, without their secrets",
    .help = "Lists every token's id, role, area and label, and when it was added and revoked.",
    .options = (const Option[]){DATABASE_OPTION, {0}},
    .run = run_list,
};

typedef struct {
    const char *given;
    bool done;
} Revocation;

static bool revoke(Transaction *transaction, void *context)
{
    Revocation *revocation = context;
    const Token *token = token_find(transaction, revocation->given);
    char *end = NULL;
    long id = token != NULL ? token->id : strtol(revocation->given, &end, 10);
    revocation->done = (end == NULL || *end == '\0') && id > 0 && id <= INT_MAX &&
                       token_revoke(transaction, (int)id);
    return true;
}

static int run_revoke(const Invocation *call)
{
    Revocation revocation = {.given = call->operands[0]};
    if (!cli_transact(call, STORE_EXISTING, revoke, &revocation))
        return EXIT_FAILURE;
    return revocation.done ? EXIT_SUCCESS
                           : command_fail("no valid token has that id; see tgcd token list");
}

const Command command_token_revoke = {
    .name = "token revoke",
    .operands = "ID",
    .summary = "revoke a token",
    .help = "Revokes the token with this id in the list; the token itself will do too. A running "
            "daemon refuses it from its next request.",
    .options = (const Option[]){DATABASE_OPTION, {0}},
    .run = run_revoke,
};
