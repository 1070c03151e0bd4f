/* Replies as the HTTP library sends them, and a cache of the public ones, which all clients share
 * without a copy. Only the network's thread uses these. */
#ifndef TGCD_API_RESPONSES_H
#define TGCD_API_RESPONSES_H

#include <microhttpd.h>

#include "request.h"

enum { CACHE_ENTRIES = 128 };

typedef struct {
    char *key; /* NULL for a free place */
    char etag[64];
    struct MHD_Response *response;
    size_t size;
    StoreState made_at;
    double made_at_s;
    uint64_t used_at;
} Cached;

/* All zero to start. */
typedef struct {
    Cached entries[CACHE_ENTRIES];
    uint64_t uses;
} Cache;

/* A copy of the request's reply, with the headers that all replies have. */
struct MHD_Response *response_new(const Request *request);

/* The reply to this request, if one is kept and still true; otherwise NULL. */
const Cached *cache_find(Cache *cache, const Request *request);

/* Keeps the request's reply, made from the store as it was `made_at`, if its route allows. Returns
 * the entry, or NULL. */
const Cached *cache_add(Cache *cache, const Request *request, StoreState made_at);

/* Drops every entry. */
void cache_clear(Cache *cache);

#endif
