/* Bearer tokens, of which only hashes are kept. */
#ifndef TGCD_STORE_TOKENS_H
#define TGCD_STORE_TOKENS_H

#include "store/store.h"

typedef enum { ROLE_OPERATOR, ROLE_PARTICIPANT, ROLE_ANALYST } Role;

typedef struct {
    int id;
    Role role;
    const char *area; /* NULL unless a participant */
    const char *label;
    int64_t added_at_s, revoked_at_s; /* 0 while it is valid */
} Token;

typedef struct {
    int count;
    Token *at;
} Tokens;

/* A role's name in the API and on the command line. */
const char *role_name(Role role);

/* Makes a token and returns its secret, which cannot be had again. */
const char *token_add(Transaction *transaction, Role role, const char *area, const char *label);

/* The valid token with this secret, or NULL. */
const Token *token_find(Transaction *transaction, const char *secret);

/* All tokens, the revoked too, oldest first. */
Tokens tokens_list(Transaction *transaction);

/* False if no valid token has this id. */
bool token_revoke(Transaction *transaction, int id);

#endif
