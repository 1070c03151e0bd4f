#include "store/digest.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

static Digest in_hex(const unsigned char *bits)
{
    Digest digest;
    sodium_bin2hex(digest.hex, sizeof digest.hex, bits, crypto_hash_sha256_BYTES);
    return digest;
}

Digest digest_of(const char *bytes, size_t size)
{
    unsigned char bits[crypto_hash_sha256_BYTES];
    crypto_hash_sha256(bits, (const unsigned char *)bytes, size);
    return in_hex(bits);
}

Digest digest_of_text(const char *text)
{
    return digest_of(text, strlen(text));
}

Digest digest_random(void)
{
    if (sodium_init() < 0)
        abort();
    unsigned char bits[crypto_hash_sha256_BYTES];
    randombytes_buf(bits, sizeof bits);
    return in_hex(bits);
}
