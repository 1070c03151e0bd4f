/* The routes that are about the daemon itself. */
#include <stdlib.h>

#include "base/clock.h"
#include "base/embedded.h"
#include "base/numbers.h"
#include "days/fields.h"
#include "metrics.h"
#include "store/audit_log.h"

static void reply_file(Request *request, const char *path)
{
    static const char *const types[][2] = {{".html", "text/html; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".svg", "image/svg+xml"}};
    const EmbeddedFile *file = embedded_find(path);
    const char *ending = strrchr(path, '.');
    for (int i = 0; i < COUNT_OF(types) && file != NULL && ending != NULL; i++) {
        if (strcmp(ending, types[i][0]) == 0) {
            reply_text(request, types[i][1], file->bytes);
            return;
        }
    }
    refuse(request, NOT_FOUND, "there is no such file");
}

static void get_page(Request *request)
{
    const char *name = request->parameters.id;
    reply_file(request, arena_printf(request->arena, "src/web/%s", *name ? name : "index.html"));
}

static void get_openapi(Request *request)
{
    static const char parts[] = "src/api/openapi/";
    json_t *whole = json_object();
    for (const EmbeddedFile *file = embedded_files; file->path != NULL; file++) {
        if (strncmp(file->path, parts, strlen(parts)) != 0)
            continue;
        json_t *part = json_loadb(file->bytes, file->size, 0, NULL);
        json_object_update_recursive(whole, part);
        json_decref(part);
    }
    /* In the order written, which is the order in which a viewer shows routes and fields. */
    char *text = json_dumps(whole, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    reply_text(request, JSON_TYPE, arena_printf(request->arena, "%s\n", text));
    free(text);
    json_decref(whole);
}

static void get_health(Request *request)
{
    const char *failure = store_state(request->service->store).failure;
    if (failure == NULL && clock_state().in_doubt)
        failure = "the system clock has jumped, and no gate closes until it is steady";
    if (failure == NULL)
        reply_text(request, JSON_TYPE, "{\"status\":\"ok\"}\n");
    else
        reply_json(request, 200, json_pack("{ss ss}", "status", "degraded", "reason", failure));
}

static void get_whoami(Request *request)
{
    const Caller *caller = &request->caller;
    const char *role = caller->token_id != 0 ? role_name(caller->role) : "anonymous";
    reply_json(request, 200, json_pack("{ss ss?}", "role", role, "area", caller->area));
}

static void get_audit_log(Request *request)
{
    int64_t before = numbered_cursor(request);
    if (before == 0)
        return;
    AuditEntries entries =
        audit_log_before(request->transaction, before, request->parameters.limit + 1);
    json_t *items = json_array();
    for (int i = 0; i < entries.count; i++) {
        const AuditEntry *entry = &entries.at[i];
        json_array_append_new(
            items,
            json_pack("{sI ss? ss ss sO? ss}", "sequence", (json_int_t)entry->sequence, "at",
                      request_time(request, entry->at_s), "actor", entry->actor, "action",
                      entry->action, "detail",
                      transaction_parse(request->transaction, entry->detail), "hash", entry->hash));
    }
    reply_json(request, 200, page_of(request, "entries", items, "sequence"));
}

// clang-format off
const Route site_routes[] = {
    {GET, "/healthz", ACCESS_ANYONE, get_health, .traits = AT_ONCE},
    {GET, "/", ACCESS_ANYONE, get_page, .traits = AT_ONCE | CACHE_PUBLISHED},
    {GET, "/web/{path}", ACCESS_ANYONE, get_page, .traits = AT_ONCE | CACHE_PUBLISHED},
    {GET, "/openapi.json", ACCESS_ANYONE, get_openapi, .traits = AT_ONCE | CACHE_PUBLISHED},
    {GET, "/metrics", ACCESS_ANYONE, get_metrics, .traits = CACHE_BRIEFLY},
    {GET, "/v1/whoami", ACCESS_ANYONE, get_whoami, .traits = AT_ONCE | IDENTIFY},
    {GET, "/v1/audit", ACCESS_OPERATOR, get_audit_log, .traits = Q_PAGING},
    {0},
};
// clang-format on
