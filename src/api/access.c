#include "access.h"

#include <string.h>
#include <strings.h>

#include "service/log.h"
#include "store/tokens.h"

typedef struct {
    const char *secret;
    const Token *token;
} Lookup;

static bool look_up(Transaction *transaction, void *context)
{
    Lookup *lookup = context;
    lookup->token = token_find(transaction, lookup->secret);
    return true;
}

/* NULL, or why the database failed. */
static const char *identify(Caller *caller, Arena *arena, Store *reader, const char *authorization)
{
    static const char scheme[] = "Bearer ";
    if (authorization == NULL || strncasecmp(authorization, scheme, strlen(scheme)) != 0)
        return NULL;
    char *secret = arena_strdup(arena, authorization + strlen(scheme));
    secret += strspn(secret, " ");
    secret[strcspn(secret, " \t\r")] = '\0';
    Lookup lookup = {.secret = secret};
    const char *error = store_read(reader, arena, look_up, &lookup);
    if (lookup.token != NULL)
        *caller = (Caller){lookup.token->id, lookup.token->role, lookup.token->area};
    return error;
}

static void check_participant(Request *request)
{
    Access access = request->route->access;
    if (access == ACCESS_OPERATOR)
        refuse(request, FORBIDDEN, "only the operator may do this");
    else if (access == ACCESS_ANALYST)
        refuse(request, FORBIDDEN, "only the operator or an analyst may do this");
    else if (access == ACCESS_AREA && strcmp(request->caller.area, request->parameters.id) != 0)
        refuse(request, FORBIDDEN, "this token is for area %s", request->caller.area);
}

static void check_analyst(Request *request)
{
    if (request->route->verb != GET && request->route->access != ACCESS_ANALYST)
        refuse(request, FORBIDDEN, "an analyst may only read, and run studies");
}

void access_check(Request *request, Arena *arena, Store *reader, const char *authorization)
{
    const Route *route = request->route;
    const char *error = identify(&request->caller, arena, reader, authorization);
    bool needs_token =
        route->access != ACCESS_ANYONE || (authorization != NULL && (route->traits & IDENTIFY));
    if (!needs_token)
        return;
    if (error != NULL) {
        log_line(LOG_ERR, "cannot look up a token: %s", error);
        refuse(request, INTERNAL_ERROR, "the database failed; the daemon's log says why");
    } else if (request->caller.token_id == 0) {
        refuse(request, UNAUTHORIZED, "%s",
               authorization == NULL ? "send a token as Authorization: Bearer TOKEN"
                                     : "the bearer token is unknown or revoked");
    } else if (request->caller.role == ROLE_PARTICIPANT) {
        check_participant(request);
    } else if (request->caller.role == ROLE_ANALYST) {
        check_analyst(request);
    }
}
