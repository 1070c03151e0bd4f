/* Content hashes, as in receipts, tokens and the audit log. */
#ifndef TGCD_STORE_DIGEST_H
#define TGCD_STORE_DIGEST_H

#include <stddef.h>

typedef struct {
    char hex[65];
} Digest;

/* The SHA-256 of some bytes, or of a string. */
Digest digest_of(const char *bytes, size_t size);
Digest digest_of_text(const char *text);

/* 256 bits that nobody can guess. */
Digest digest_random(void);

#endif
