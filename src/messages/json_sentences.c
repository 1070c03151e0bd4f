/* Translates the sentences in a JSON text without parsing it: a result has a million numbers,
 * and they must keep their digits. */
#include <jansson.h>
#include <stdbool.h>
#include <string.h>

#include "base/numbers.h"
#include "format/text_buffer.h"
#include "messages/messages.h"

enum { DEPTH_MAX = 16 };

static const char *const SENTENCE_KEYS[] = {"detail",          "error",   "failure",
                                            "fallback_reason", "message", "notes",
                                            "problems",        "summary", "warnings"};

/* Beside any other status, a `reason` may be the operator's own words. */
static const char *const TROUBLES[] = {"blocked", "failed", "degraded"};

typedef enum { NOT_THE_DAEMON, THE_DAEMON, EITHER } Author;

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

static bool is_one_of(const char *key, const char *const *names, int count)
{
    for (int i = 0; i < count; i++)
        if (is_key(key, names[i]))
            return true;
    return false;
}

/* Keys are sorted, so an object's status follows its reason. */
static bool is_in_trouble(const char *reason_end, const char *end)
{
    static const char key[] = "\"status\":\"";
    const char *object_end = memchr(reason_end, '}', (size_t)(end - reason_end));
    const char *status =
        object_end ? memmem(reason_end, (size_t)(object_end - reason_end), key, strlen(key)) : NULL;
    return status != NULL && is_one_of(status + strlen(key), TROUBLES, COUNT_OF(TROUBLES));
}

static Author author_of(const Path *path, const char *text_end, const char *end)
{
    if (path->depth < 1 || path->depth >= DEPTH_MAX)
        return NOT_THE_DAEMON;
    const char *key = path->keys[path->depth];
    if (is_key(key, "reason"))
        return is_in_trouble(text_end, end) ? THE_DAEMON : EITHER;
    bool sentence = is_one_of(key, SENTENCE_KEYS, COUNT_OF(SENTENCE_KEYS)) ||
                    (path->depth == 1 && is_key(key, "title"));
    return sentence ? THE_DAEMON : NOT_THE_DAEMON;
}

static const char *past_string(const char *quote, const char *end)
{
    const char *at = quote + 1;
    while (at < end && *at != '"')
        at += *at == '\\' ? 2 : 1;
    return at < end ? at + 1 : end;
}

/* Of a text that may be a user's, only the daemon's very words, with no argument, are translated.
 */
static void add_translated(TextBuffer *out, const char *quoted, size_t size, Author author)
{
    json_t *parsed = json_loadb(quoted, size, JSON_DECODE_ANY, NULL);
    const char *text = json_string_value(parsed);
    if (text != NULL &&
        (author == THE_DAEMON || message_identify(out->arena, text).argument_count == 0))
        text_buffer_add_json_string(out, message_in_chinese(out->arena, text));
    else
        text_buffer_add_bytes(out, quoted, size);
    json_decref(parsed);
}

const char *messages_in_chinese(Arena *arena, const char *json, size_t size)
{
    TextBuffer out = {.arena = arena};
    Path path = {0};
    const char *end = json + size;
    const char *copied = json;
    for (const char *at = json, *next = NULL; at < end; at = next) {
        next = *at == '"' ? past_string(at, end) : at + 1;
        path.depth += (*at == '{') - (*at == '}');
        if (*at != '"')
            continue;
        if (next < end && *next == ':') {
            if (path.depth > 0 && path.depth < DEPTH_MAX)
                path.keys[path.depth] = at + 1;
            continue;
        }
        Author author = author_of(&path, next, end);
        if (author != NOT_THE_DAEMON) {
            text_buffer_add_bytes(&out, copied, (size_t)(at - copied));
            add_translated(&out, at, (size_t)(next - at), author);
            copied = next;
        }
    }
    text_buffer_add_bytes(&out, copied, (size_t)(end - copied));
    return out.bytes;
}
