#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "database.h"
#include "days/calendar.h"
#include "format/fields.h"
#include "store/publications.h"
#include "store/submissions.h"
#include "store/tokens.h"

typedef struct {
    Role role;
    const char *area, *label, *secret;
    bool area_known;
    NearestName nearest_area;
} NewToken;

/* An area that came only in a whole case is known by its bid. */
static void look_for_area(Transaction *transaction, NewToken *token)
{
    InputKey bids = {INPUT_BID, AFTER_ALL_DAYS, token->area};
    token->area_known = submission_before(transaction, bids, THROUGH_NOW) != NULL;
    token->nearest_area.typed = token->area;
    Submissions areas = submissions_current(transaction, INPUT_AREA, "", THROUGH_NOW);
    for (int i = 0; i < areas.count; i++) {
        token->area_known = token->area_known || strcmp(areas.at[i].key.name, token->area) == 0;
        nearest_name_offer(&token->nearest_area, areas.at[i].key.name);
    }
}

static bool add(Transaction *transaction, void *context)
{
    NewToken *token = context;
    if (token->area != NULL)
        look_for_area(transaction, token);
    token->secret = token_add(transaction, token->role, token->area, token->label);
    return true;
}

/* Scripts make tokens before there is a database or an area, so neither is an error. */
static void warn(Arena *arena, const char *message)
{
    (void)fprintf(stderr, "tgcd: warning: %s\n", text_harmless(arena, message));
}

static int run_add(const Invocation *call)
{
    Arena *arena = call->arena;
    NewToken token = {.area = option_text(call, "area"),
                      .label = option_given(call, "label") ? option_text(call, "label") : ""};
    while (!option_is(call, "role", role_name(token.role)))
        token.role++;
    if ((token.role == ROLE_PARTICIPANT) != (token.area != NULL))
        return command_usage_error(call, "a participant needs --area, and no other role has one");
    if (token.area != NULL && id_fault(token.area) != NULL)
        return command_usage_error(call, "--area %s", id_fault(token.area));
    if (!text_is_printable(token.label))
        return command_usage_error(call, "--label must be printable text");
    const char *path = cli_database_path(call);
    bool existed = access(path, F_OK) == 0;
    if (!cli_transact(call, STORE_CREATE, add, &token))
        return EXIT_FAILURE;
    if (!existed)
        warn(arena, arena_printf(arena, "there was no database %s, so a new one was made", path));
    const char *nearest = token.nearest_area.best;
    if (token.area != NULL && !token.area_known)
        warn(arena, arena_printf(
                        arena, "there is no area %s yet%s", token.area,
                        nearest != NULL ? arena_printf(arena, "; did you mean %s?", nearest) : ""));
    puts(token.secret);
    return EXIT_SUCCESS;
}

const Command command_token_add = {
    .name = "token add",
    .summary = "make a bearer token",
    .help = "Prints a new token, and nothing else. Only its hash is stored, so it cannot be shown "
            "again. It works at once, also while the daemon runs. The database is made if there is "
            "none. That, and an unknown area, get a warning on standard error.\n\n"
            "  tgcd token add --db market.db --role participant --area C",
    .options =
        (const Option[]){
            DATABASE_OPTION,
            {.name = "role",
             .value = "operator|participant|analyst",
             .help = "an operator may do everything; a participant acts for one area; an analyst "
                     "reads everything and runs studies",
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
        printf("%-4d %-11s %-*s %-25s %-25s %s\n", token->id, role_name(token->role),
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

static bool revoke_given(Transaction *transaction, void *context)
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
    if (!cli_transact(call, STORE_EXISTING, revoke_given, &revocation))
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
