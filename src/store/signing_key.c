#include "store/signing_key.h"

#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sql.h"

#define PEM_BEGIN "-----BEGIN PRIVATE KEY-----"
#define PEM_END "-----END PRIVATE KEY-----"

/* What stands before the seed in the DER of every such key (RFC 8410). */
static const unsigned char DER_PREFIX[] = {0x30, 0x2e, 0x02, 0x01, 0x00, 0x30, 0x05, 0x06,
                                           0x03, 0x2b, 0x65, 0x70, 0x04, 0x22, 0x04, 0x20};
enum { DER_BYTES = sizeof DER_PREFIX + crypto_sign_SEEDBYTES, PEM_BYTES_MAX = 4096 };

struct SigningKey {
    unsigned char secret[crypto_sign_SECRETKEYBYTES];
    const char *public_key;
};

static const char *to_hex(Arena *arena, const unsigned char *bytes, size_t size)
{
    return sodium_bin2hex(ARENA_ARRAY(arena, char, 2 * size + 1), 2 * size + 1, bytes, size);
}

static bool from_hex(const char *hex, unsigned char *bytes, size_t size)
{
    return strlen(hex) == 2 * size &&
           sodium_hex2bin(bytes, size, hex, 2 * size, NULL, NULL, NULL) == 0;
}

static const SigningKey *key_from_pem(Arena *arena, const char *pem)
{
    const char *begin = strstr(pem, PEM_BEGIN);
    const char *base64 = begin != NULL ? begin + strlen(PEM_BEGIN) : "";
    unsigned char der[DER_BYTES];
    size_t size = 0;
    if (sodium_base642bin(der, sizeof der, base64, strcspn(base64, "-"), " \r\n", &size, NULL,
                          sodium_base64_VARIANT_ORIGINAL) != 0 ||
        size != sizeof der || memcmp(der, DER_PREFIX, sizeof DER_PREFIX) != 0)
        return NULL;
    SigningKey *key = ARENA_ARRAY(arena, SigningKey, 1);
    unsigned char public_key[crypto_sign_PUBLICKEYBYTES];
    crypto_sign_seed_keypair(public_key, key->secret, der + sizeof DER_PREFIX);
    key->public_key = to_hex(arena, public_key, sizeof public_key);
    return key;
}

const SigningKey *signing_key_read(Arena *arena, const char *path, const char **error)
{
    if (sodium_init() < 0)
        abort();
    char pem[PEM_BYTES_MAX] = "";
    int file = open(path, O_RDONLY | O_CLOEXEC);
    bool readable = file >= 0 && read(file, pem, sizeof pem - 1) >= 0;
    const char *cause =
        readable ? "it is not an unencrypted Ed25519 private key in PEM" : strerror(errno);
    if (file >= 0)
        (void)close(file);
    const SigningKey *key = key_from_pem(arena, pem);
    if (key == NULL)
        *error = arena_printf(arena, "cannot read the signing key %s: %s", path, cause);
    return key;
}

static bool write_new_key(int file)
{
    if (sodium_init() < 0)
        abort();
    unsigned char der[DER_BYTES];
    memcpy(der, DER_PREFIX, sizeof DER_PREFIX);
    randombytes_buf(der + sizeof DER_PREFIX, crypto_sign_SEEDBYTES);
    char base64[2 * DER_BYTES];
    sodium_bin2base64(base64, sizeof base64, der, sizeof der, sodium_base64_VARIANT_ORIGINAL);
    return dprintf(file, PEM_BEGIN "\n%s\n" PEM_END "\n", base64) > 0 && fsync(file) == 0;
}

const char *signing_key_create(Arena *arena, const char *path)
{
    char *partial = arena_printf(arena, "%s.partial-XXXXXX", path);
    int file = mkostemp(partial, O_CLOEXEC);
    const char *error = NULL;
    if (file < 0 || !write_new_key(file) || rename(partial, path) != 0)
        error = arena_printf(arena, "cannot make the signing key %s: %s", path, strerror(errno));
    if (file < 0)
        return error;
    (void)give_to_directory_owner(arena, file, path);
    (void)close(file);
    if (error != NULL)
        (void)unlink(partial);
    else
        sync_directory_of(arena, path);
    return error;
}

const char *signing_key_public(const SigningKey *key)
{
    return key->public_key;
}

const char *signing_key_sign(Arena *arena, const SigningKey *key, const char *text)
{
    unsigned char signature[crypto_sign_BYTES];
    crypto_sign_detached(signature, NULL, (const unsigned char *)text, strlen(text), key->secret);
    return to_hex(arena, signature, sizeof signature);
}

bool public_key_is_valid(const char *public_key)
{
    unsigned char key[crypto_sign_PUBLICKEYBYTES];
    return from_hex(public_key, key, sizeof key);
}

bool signature_holds(const char *public_key, const char *signature, const char *text)
{
    unsigned char key[crypto_sign_PUBLICKEYBYTES];
    unsigned char bytes[crypto_sign_BYTES];
    return sodium_init() >= 0 && from_hex(public_key, key, sizeof key) &&
           from_hex(signature, bytes, sizeof bytes) &&
           crypto_sign_verify_detached(bytes, (const unsigned char *)text, strlen(text), key) == 0;
}
