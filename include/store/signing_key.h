/* Ed25519 keys and signatures. Public keys and signatures travel as hex. */
#ifndef TGCD_STORE_SIGNING_KEY_H
#define TGCD_STORE_SIGNING_KEY_H

#include <stdbool.h>

#include "base/arena.h"

typedef struct SigningKey SigningKey;

/* Reads a private key in PKCS #8 PEM, as `openssl genpkey -algorithm ed25519` writes it; NULL,
 * with the reason, if that fails. */
const SigningKey *signing_key_read(Arena *arena, const char *path, const char **error);

/* Makes such a file, whole or not at all, for its owner alone to read; NULL or why not. */
const char *signing_key_create(Arena *arena, const char *path);

/* The key's public half. */
const char *signing_key_public(const SigningKey *key);

/* The signature of a text. */
const char *signing_key_sign(Arena *arena, const SigningKey *key, const char *text);

/* True if this has the form of a public key: 64 hex digits. */
bool public_key_is_valid(const char *public_key);

/* True if the owner of the public key signed the text. */
bool signature_holds(const char *public_key, const char *signature, const char *text);

#endif
