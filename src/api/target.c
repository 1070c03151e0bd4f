/* From a request's raw target to its route and parameters. The HTTP library would decode the path
 * before it is split, and so read %2F as a slash and cut it short at %00. */
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "format/fields.h"
#include "request.h"

enum { PAGE_DEFAULT = 100, PAGE_MAX = 1000, WAIT_MAX_S = 3600 };

static const char *const verb_names[] = {"GET", "PUT", "POST", "DELETE"};

/* NULL for a bad escape, or for what is not printable UTF-8. */
static char *decode(Arena *arena, const char *text, size_t size, bool plus_is_space)
{
    char *decoded = ARENA_ARRAY(arena, char, size + 1);
    char *next = decoded;
    for (size_t i = 0; i < size; i++, next++) {
        *next = (char)(plus_is_space && text[i] == '+' ? ' ' : text[i]);
        if (text[i] != '%')
            continue;
        if (i + 2 >= size || !isxdigit((unsigned char)text[i + 1]) ||
            !isxdigit((unsigned char)text[i + 2]))
            return NULL;
        *next = (char)strtol((char[]){text[i + 1], text[i + 2], '\0'}, NULL, 16);
        if (*next == '\0')
            return NULL;
        i += 2;
    }
    return text_is_printable(decoded) ? decoded : NULL;
}

static size_t value_size(const char *placeholder, const char *path)
{
    return strcspn(path, strncmp(placeholder, "{path}", 6) == 0 ? "?" : "/?");
}

static bool matches(const char *pattern, const char *path)
{
    while (*pattern != '\0') {
        size_t size = *pattern == '{' ? value_size(pattern, path) : *pattern == *path;
        if (size == 0)
            return false;
        path += size;
        pattern += *pattern == '{' ? strcspn(pattern, "}") + 1 : 1;
    }
    return *path == '\0' || *path == '?';
}

static void add_named(Parameters *parameters, Arena *arena, const char *name, const char *value)
{
    QueryValue **end = &parameters->named;
    while (*end != NULL)
        end = &(*end)->next;
    *end = arena_copy(arena, &(QueryValue){name, value, NULL}, 1, sizeof(QueryValue));
}

const char *request_query(const Request *request, const char *name)
{
    const char *value = NULL;
    for (const QueryValue *given = request->parameters.named; given != NULL; given = given->next)
        if (strcmp(given->name, name) == 0)
            value = given->value;
    return value;
}

/* Each of these returns NULL, or what is wrong. */
static const char *take_path_value(Parameters *parameters, Arena *arena, const char *placeholder,
                                   const char *value)
{
    if (value == NULL)
        return "the path must be printable UTF-8, percent-encoded";
    if (strncmp(placeholder, "{date}", 6) == 0) {
        parameters->day = value;
        return date_parse(value, &parameters->date)
                   ? NULL
                   : "the date must be a real day written as YYYY-MM-DD";
    }
    if (strncmp(placeholder, "{month}", 7) == 0) {
        parameters->month = value;
        return date_parse(arena_printf(arena, "%s-01", value), &parameters->date)
                   ? NULL
                   : "the month must be written as YYYY-MM";
    }
    const char *name =
        arena_printf(arena, "%.*s", (int)strcspn(placeholder, "}") - 1, placeholder + 1);
    bool is_path = strcmp(name, "path") == 0;
    if (is_path || strcmp(name, "id") == 0 || strcmp(name, "area") == 0)
        parameters->id = value;
    else
        add_named(parameters, arena, name, value);
    const char *fault = is_path ? NULL : id_fault(value);
    return fault != NULL ? arena_printf(arena, "the id in the path %s", fault) : NULL;
}

static const char *read_path(Request *request, Arena *arena, const char *path)
{
    const char *fault = NULL;
    for (const char *at = request->route->pattern; *at != '\0' && fault == NULL; at++) {
        size_t size = *at == '{' ? value_size(at, path) : 1;
        if (*at == '{') {
            fault =
                take_path_value(&request->parameters, arena, at, decode(arena, path, size, false));
            at += strcspn(at, "}");
        }
        path += size;
    }
    return fault;
}

typedef enum { AS_NUMBER, AS_CHOICE, AS_TEXT } Form;

typedef struct {
    const char *name;
    unsigned trait;
    Form form;
    size_t offset;
    int low, high;
    const char *no, *yes;
} QueryKey;

#define AT(member) offsetof(Parameters, member)
static const QueryKey query_keys[] = {
    {"version", Q_VERSION, AS_NUMBER, AT(version), .low = 1, .high = INT_MAX - 1},
    {"revision", Q_REVISION, AS_NUMBER, AT(revision), .low = 1, .high = INT_MAX - 1},
    {"limit", Q_PAGING, AS_NUMBER, AT(limit), .low = 1, .high = PAGE_MAX},
    {"wait", Q_WAIT, AS_NUMBER, AT(wait_s), .high = WAIT_MAX_S},
    {"format", Q_FORMAT, AS_CHOICE, AT(csv), .no = "json", .yes = "csv"},
    {"dry_run", Q_DRY_RUN, AS_CHOICE, AT(dry_run), .no = "false", .yes = "true"},
    {"report", Q_REPORT, AS_CHOICE, AT(report), .no = "false", .yes = "true"},
    {"cursor", Q_PAGING, AS_TEXT, AT(cursor), .low = 0},
    {"status", Q_STATUS, AS_TEXT, AT(status), .low = 0},
};

static const char *take_query_value(Parameters *parameters, Arena *arena, const QueryKey *key,
                                    const char *value)
{
    void *place = (char *)parameters + key->offset;
    if (key->form == AS_TEXT) {
        *(const char **)place = value;
        return NULL;
    }
    if (key->form == AS_CHOICE) {
        *(bool *)place = strcmp(value, key->yes) == 0;
        return *(bool *)place || strcmp(value, key->no) == 0
                   ? NULL
                   : arena_printf(arena, "%s must be %s or %s", key->name, key->yes, key->no);
    }
    char *end = NULL;
    long number = strtol(value, &end, 10);
    if (end == value || *end != '\0' || number < key->low || number > key->high)
        return arena_printf(arena, "%s must be a whole number from %d to %d", key->name, key->low,
                            key->high);
    *(int *)place = (int)number;
    return NULL;
}

/* A misspelt dry_run must not store anything, nor a misspelt revision give the wrong one. */
static const char *take_query_pair(Request *request, Arena *arena, const char *pair, size_t size)
{
    size_t name_size = strcspn(pair, "=&");
    size_t value_start = name_size + (name_size < size);
    const char *name = decode(arena, pair, name_size, true);
    const char *value = decode(arena, pair + value_start, size - value_start, true);
    if (name == NULL || value == NULL)
        return "the query must be printable UTF-8, percent-encoded";
    const char *known = "";
    for (int k = 0; k < COUNT_OF(query_keys); k++) {
        if ((request->route->traits & query_keys[k].trait) == 0)
            continue;
        if (strcmp(name, query_keys[k].name) == 0)
            return take_query_value(&request->parameters, arena, &query_keys[k], value);
        known = arena_printf(arena, "%s%s%s", known, *known ? ", " : "", query_keys[k].name);
    }
    char *own = arena_strdup(arena, request->route->query != NULL ? request->route->query : "");
    for (const char *key = strsep(&own, " "); key != NULL && *key; key = strsep(&own, " ")) {
        if (strcmp(name, key) == 0) {
            add_named(&request->parameters, arena, name, value);
            return NULL;
        }
        known = arena_printf(arena, "%s%s%s", known, *known ? ", " : "", key);
    }
    return arena_printf(arena, "unknown query parameter %s; this route takes %s",
                        text_excerpt(arena, name), *known ? known : "none");
}

static const char *read_query(Request *request, Arena *arena, const char *target)
{
    const char *fault = NULL;
    const char *at = strncmp(target, "/v1/", 4) == 0 ? strchr(target, '?') : NULL;
    while (at != NULL && fault == NULL) {
        size_t size = strcspn(++at, "&");
        if (size > 0)
            fault = take_query_pair(request, arena, at, size);
        at = strchr(at, '&');
    }
    return fault;
}

static void refuse_unrouted(Request *request, const char *target)
{
    const char *allowed = NULL;
    const Route *route = NULL;
    for (int i = 0; (route = route_at(i)) != NULL; i++)
        if (matches(route->pattern, target))
            allowed = arena_printf(request->arena, "%s%s%s%s", allowed != NULL ? allowed : "",
                                   allowed != NULL ? ", " : "", verb_names[route->verb],
                                   route->verb == GET ? ", HEAD" : "");
    if (allowed == NULL) {
        refuse(request, NOT_FOUND, "there is no such route; /openapi.json lists them");
        return;
    }
    refuse(request, METHOD_NOT_ALLOWED, "this route takes %s", allowed);
    request->reply.header = "Allow";
    request->reply.header_value = allowed;
}

/* From the values, so that spellings of one target cannot crowd other entries out of the cache. */
static const char *cache_key_of(const Request *request, Arena *arena)
{
    const Route *route = request->route;
    if (route->access != ACCESS_ANYONE || !(route->traits & (CACHE_BRIEFLY | CACHE_PUBLISHED)))
        return NULL;
    const Parameters *asked = &request->parameters;
    const char *key =
        arena_printf(arena, "%d %d %d %d %d %s\n%s\n%s\n%s\n%s\n%s", request->chinese,
                     asked->wait_s > 0, asked->revision, asked->csv, asked->limit, route->pattern,
                     asked->day, asked->month, asked->id, asked->cursor, asked->status);
    for (const QueryValue *given = asked->named; given != NULL; given = given->next)
        key = arena_printf(arena, "%s\n%s=%s", key, given->name, given->value);
    return key;
}

bool request_route(Request *request, Arena *arena, const char *method, const char *target)
{
    const char *verb = strcmp(method, "HEAD") == 0 ? "GET" : method;
    const Route *route = NULL;
    for (int i = 0; (route = route_at(i)) != NULL; i++)
        if (strcmp(verb_names[route->verb], verb) == 0 && matches(route->pattern, target))
            break;
    if (route == NULL) {
        refuse_unrouted(request, target);
        return false;
    }
    request->route = route;
    request->parameters = (Parameters){
        .day = "", .month = "", .id = "", .cursor = "", .status = "", .limit = PAGE_DEFAULT};
    const char *fault = read_path(request, arena, target);
    if (fault == NULL)
        fault = read_query(request, arena, target);
    if (fault != NULL)
        refuse(request, BAD_REQUEST, "%s", fault);
    else
        request->cache_key = cache_key_of(request, arena);
    return fault == NULL;
}
