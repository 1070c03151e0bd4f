/* A request's target: its path and query, as they come off the network. */
#include "../../src/api/request.h"
#include "fuzz.h"

void fuzz_one(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    (void)problems;
    static const char *const methods[] = {"GET", "PUT", "POST", "DELETE"};
    const char *target = arena_printf(arena, "%.*s", (int)size, bytes);
    for (size_t m = 0; m < sizeof methods / sizeof *methods; m++) {
        Request request = {.arena = arena};
        if (request_route(&request, arena, methods[m], target)) {
            assert(request.route != NULL && request.reply.status == 0);
            continue;
        }
        json_t *refusal = json_loadb(request.reply.body, request.reply.size, 0, NULL);
        assert(refusal != NULL && request.reply.status / 100 == 4);
        json_decref(refusal);
    }
}
