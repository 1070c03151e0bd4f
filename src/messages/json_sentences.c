/* Translates the sentences in a JSON text without parsing it: a result has a million numbers,
 * and they must keep their digits. */
#include <jansson.h>
#include <stdbool.h>
#include <string.h>

#include "base/numbers.h"
#include "format/text_buffer.h"
#include "messages/messages.h"

enum { DEPTH_MAX = 16 };

/* Where the daemon's sentences stand. Elsewhere a `reason` is the operator's own words. */
static const struct {
    const char *parent; /* NULL for any, and "" for the top */
    const char *key;
} places[] = {
    {NULL, "detail"},   {NULL, "message"},  {NULL, "warnings"},        {NULL, "notes"},
    {NULL, "problems"}, {NULL, "summary"},  {NULL, "fallback_reason"}, {"", "title"},
    {"", "reason"},     {"days", "reason"}, {"correction", "reason"},
};

/* The latest key of each open object, as the text after its opening quote. */
typedef struct {
    const char *keys[DEPTH_MAX];
    int depth;
} Path;

static bool is_key(const char *key, const char *name)
{
    size_t size = strlen(name);
    return key != NULL && strncmp(key, name, size) == 0 && key[size] == '"';
}

static bool holds_sentences(const Path *path)
{
    if (path->depth < 1 || path->depth >= DEPTH_MAX)
        return false;
    for (int i = 0; i < COUNT_OF(places); i++)
        if (is_key(path->keys[path->depth], places[i].key) &&
            (places[i].parent == NULL || is_key(path->keys[path->depth - 1], places[i].parent)))
            return true;
    return false;
}

static const char *past_string(const char *quote, const char *end)
{
    const char *at = quote + 1;
    while (at < end && *at != '"')
        at += *at == '\\' ? 2 : 1;
    return at < end ? at + 1 : end;
}

static void add_translated(TextBuffer *out, const char *quoted, size_t size)
{
    json_t *text = json_loadb(quoted, size, JSON_DECODE_ANY, NULL);
    if (json_is_string(text))
        text_buffer_add_json_string(out, message_in_chinese(out->arena, json_string_value(text)));
    else
        text_buffer_add_bytes(out, quoted, size);
    json_decref(text);
}

const char *messages_in_chinese(Arena *arena, const char *json, size_t size)
{
    TextBuffer out = {.arena = arena};
    Path path = {.keys = {"\""}};
    const char *end = json + size;
    const char *copied = json;
    for (const char *at = json, *next = json; at < end; at = next) {
        next = *at == '"' ? past_string(at, end) : at + 1;
        path.depth += (*at == '{') - (*at == '}');
        if (*at != '"')
            continue;
        if (next < end && *next == ':') {
            if (path.depth > 0 && path.depth < DEPTH_MAX)
                path.keys[path.depth] = at + 1;
        } else if (holds_sentences(&path)) {
            text_buffer_add_bytes(&out, copied, (size_t)(at - copied));
            add_translated(&out, at, (size_t)(next - at));
            copied = next;
        }
    }
    text_buffer_add_bytes(&out, copied, (size_t)(end - copied));
    return out.bytes;
}
