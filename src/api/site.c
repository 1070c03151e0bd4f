/* The routes that are about the daemon itself. */

#include "base/embedded.h"
#include "base/numbers.h"
#include "days/fields.h"
#include "handlers.h"
#include "store/audit_log.h"

static void reply_file(Request *request, const char *path)
{
    static const char *const types[][2] = {{".html", "text/html; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".svg", "image/svg+xml"},
                                           {".json", JSON_TYPE}};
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

void get_page(Request *request)
{
    const char *name = request->parameters.id;
    reply_file(request, arena_printf(request->arena, "src/web/%s", *name ? name : "index.html"));
}

void get_openapi(Request *request)
{
    reply_file(request, "src/api/openapi.json");
}

void get_health(Request *request)
{
    const char *failure = store_state(request->service->store).failure;
    if (failure == NULL)
        reply_text(request, JSON_TYPE, "{\"status\":\"ok\"}\n");
    else
        reply_json(request, 200, json_pack("{ss ss}", "status", "degraded", "reason", failure));
}

void get_whoami(Request *request)
{
    const Caller *caller = &request->caller;
    const char *role = caller->token_id == 0 ? "anonymous"
                       : is_operator(caller) ? "operator"
                                             : "participant";
    reply_json(request, 200, json_pack("{ss ss?}", "role", role, "area", caller->area));
}

void get_audit_log(Request *request)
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
