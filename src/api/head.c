#include "head.h"

#include <string.h>
#include <strings.h>

/* The library's record of each header, query value and cookie; and the room left for the reply. */
enum { RECORD_BYTES = 64, REPLY_HEAD_BYTES = 8 << 10 };

const char *head_local_target(Arena *arena, const char *target)
{
    if (strncasecmp(target, "http://", 7) != 0 && strncasecmp(target, "https://", 8) != 0)
        return arena_strdup(arena, target);
    const char *host = strchr(target, '/') + 2;
    const char *rest = host + strcspn(host, "/?");
    return arena_printf(arena, "%s%s", *rest == '/' ? "" : "/", rest);
}

static enum MHD_Result add_cost(void *bytes, enum MHD_ValueKind kind, const char *name,
                                const char *value)
{
    /* Cookies are copied, and trailers come after the head. */
    bool beside_head = kind == MHD_COOKIE_KIND || kind == MHD_FOOTER_KIND;
    *(size_t *)bytes +=
        RECORD_BYTES + (beside_head ? strlen(name) + (value != NULL ? strlen(value) : 0) : 0);
    return MHD_YES;
}

bool head_fits(Request *request, struct MHD_Connection *connection)
{
    size_t head_bytes =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE)->header_size;
    size_t held_bytes = head_bytes;
    (void)MHD_get_connection_values(
        connection, MHD_HEADER_KIND | MHD_COOKIE_KIND | MHD_GET_ARGUMENT_KIND | MHD_FOOTER_KIND,
        add_cost, &held_bytes);
    if (head_bytes <= HEAD_BYTES_MAX && held_bytes <= CONNECTION_BYTES - REPLY_HEAD_BYTES)
        return true;
    refuse(request, HEAD_TOO_LARGE, "the headers are too many or too long; the limit is %d KiB",
           HEAD_BYTES_MAX >> 10);
    return false;
}

typedef struct {
    Arena *arena;
    const char *name;
    char *list;
} Joining;

static enum MHD_Result join(void *context, enum MHD_ValueKind kind, const char *name,
                            const char *value)
{
    (void)kind;
    Joining *joining = context;
    if (strcasecmp(name, joining->name) == 0)
        joining->list = joining->list != NULL
                            ? arena_printf(joining->arena, "%s,%s", joining->list, value)
                            : arena_strdup(joining->arena, value);
    return MHD_YES;
}

/* The values of all headers of one name, with commas between them; NULL if there is none. */
static char *joined(Arena *arena, struct MHD_Connection *connection, const char *name)
{
    Joining joining = {arena, name, NULL};
    (void)MHD_get_connection_values(connection, MHD_HEADER_KIND, join, &joining);
    return joining.list;
}

/* Rewrites a list as "*", or as the tags that can match. Ours hold no comma and no space. */
static const char *tags_of(char *list, bool weak_matches)
{
    if (list == NULL)
        return NULL;
    char *end = list;
    for (const char *item = list; *(item += strspn(item, ", \t")) != '\0';) {
        size_t size = strcspn(item, ", \t");
        if (size == 1 && *item == '*')
            return "*";
        if (weak_matches || strncmp(item, "W/", 2) != 0)
            end = (char *)memmove(end, item, size) + size;
        item += size;
    }
    *end = '\0';
    return list;
}

bool head_read(Request *request, Arena *arena, struct MHD_Connection *connection)
{
    if (!head_fits(request, connection))
        return false;
    request->if_match = tags_of(joined(arena, connection, "If-Match"), false);
    request->if_none_match = tags_of(joined(arena, connection, "If-None-Match"), true);
    /* The library would take any other body to last until the connection closes. */
    const char *coding = joined(arena, connection, "Transfer-Encoding");
    if (coding != NULL && strcasecmp(coding, "chunked") != 0)
        refuse(request, NOT_IMPLEMENTED, "Transfer-Encoding must be exactly chunked, or absent");
    return request->reply.status == 0;
}
