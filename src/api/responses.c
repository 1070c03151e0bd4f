#include "responses.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/stopwatch.h"
#include "language.h"

/* A status also changes with the clock and with a clearing's progress. */
static const double BRIEFLY_S = 0.2;

static void add_header(struct MHD_Response *response, const char *name, const char *value)
{
    if (name != NULL && value != NULL)
        (void)MHD_add_response_header(response, name, value);
}

struct MHD_Response *response_new(const Request *request)
{
    const Reply *reply = &request->reply;
    struct MHD_Response *response =
        MHD_create_response_from_buffer(reply->size, (void *)reply->body, MHD_RESPMEM_MUST_COPY);
    if (response == NULL)
        return NULL;
    bool is_public = request->route != NULL && request->route->access == ACCESS_ANYONE &&
                     (request->route->traits & IDENTIFY) == 0;
    add_header(response, "Content-Type", reply->type);
    add_header(response, "ETag", reply->etag);
    add_header(response, reply->header, reply->header_value);
    add_header(response, "Cache-Control", is_public ? "no-cache" : "no-store");
    add_header(response, "Vary", LANGUAGE_HEADER);
    add_header(response, "X-Content-Type-Options", "nosniff");
    add_header(response, "Content-Security-Policy",
               "default-src 'self'; object-src 'none'; frame-ancestors 'none'; base-uri 'none'; "
               "form-action 'none'");
    return response;
}

static bool is_cacheable(const Request *request)
{
    return request->cache_key != NULL && request->parameters.wait_s == 0;
}

/* The key's entry, or else the one unused for longest. */
static Cached *place_for(Cache *cache, const char *key, bool *found)
{
    Cached *oldest = cache->entries;
    for (Cached *entry = cache->entries; entry < cache->entries + CACHE_ENTRIES; entry++) {
        *found = entry->key != NULL && strcmp(entry->key, key) == 0;
        if (*found)
            return entry;
        oldest = entry->used_at < oldest->used_at ? entry : oldest;
    }
    return oldest;
}

static bool still_true(const Cached *entry, const Request *request)
{
    StoreState now = store_state(request->service->store);
    if (request->route->traits & CACHE_PUBLISHED)
        return entry->made_at.publications == now.publications;
    return entry->made_at.commits == now.commits && entry->made_at.failure == now.failure &&
           stopwatch_now_s() - entry->made_at_s < BRIEFLY_S;
}

const Cached *cache_find(Cache *cache, const Request *request)
{
    bool found = false;
    Cached *entry = is_cacheable(request) ? place_for(cache, request->cache_key, &found) : NULL;
    if (!found || !still_true(entry, request))
        return NULL;
    entry->used_at = ++cache->uses;
    return entry;
}

static void drop(Cached *entry)
{
    if (entry->response != NULL)
        MHD_destroy_response(entry->response);
    free(entry->key);
    *entry = (Cached){0};
}

const Cached *cache_add(Cache *cache, const Request *request, StoreState made_at)
{
    if (request->reply.status != MHD_HTTP_OK || !is_cacheable(request))
        return NULL;
    const char *key = request->cache_key;
    Cached *entry = place_for(cache, key, &(bool){false});
    drop(entry);
    *entry = (Cached){.key = strdup(key),
                      .response = response_new(request),
                      .size = request->reply.size,
                      .made_at = made_at,
                      .made_at_s = stopwatch_now_s(),
                      .used_at = ++cache->uses};
    (void)snprintf(entry->etag, sizeof entry->etag, "%s", request->reply.etag);
    if (entry->key != NULL && entry->response != NULL)
        return entry;
    drop(entry);
    return NULL;
}

void cache_clear(Cache *cache)
{
    for (int i = 0; i < CACHE_ENTRIES; i++)
        drop(&cache->entries[i]);
}
