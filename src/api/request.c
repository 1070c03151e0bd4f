#include "request.h"

#include <stdlib.h>

#include "base/text.h"
#include "days/fields.h"
#include "format/json_text.h"
#include "language.h"
#include "store/digest.h"

static const struct {
    int status;
    const char *code, *title;
} refusals[] = {
    [BAD_REQUEST] = {400, "bad_request", "The path or the query is not valid"},
    [UNAUTHORIZED] = {401, "unauthorized", "A valid token is needed"},
    [FORBIDDEN] = {403, "forbidden", "This token may not do that"},
    [NOT_FOUND] = {404, "not_found", "There is no such thing"},
    [NOT_PUBLISHED] = {404, "not_published", "It is not published"},
    [METHOD_NOT_ALLOWED] = {405, "method_not_allowed", "The route does not take this method"},
    [GATE_CLOSED] = {409, "gate_closed", "The gate has closed"},
    [CONFLICT] = {409, "conflict", "It conflicts with what is stored"},
    [PRECONDITION_FAILED] = {412, "precondition_failed", "It has changed since it was read"},
    [TOO_LARGE] = {413, "too_large", "The body is too large"},
    [INVALID_INPUT] = {422, "invalid_input", "The input is not valid"},
    [TOO_MANY_REQUESTS] = {429, "too_many_requests", "Too much is asked at once"},
    [HEAD_TOO_LARGE] = {431, "head_too_large", "The headers are too large"},
    [INTERNAL_ERROR] = {500, "internal_error", "The daemon failed"},
    [NOT_IMPLEMENTED] = {501, "not_implemented", "The body is sent in an unknown way"},
    [DATABASE_LOCKED] = {503, "database_locked", "The database is locked"},
    [STOPPING] = {503, "stopping", "The daemon is stopping"},
    [STORAGE_FAILED] = {507, "storage_failed", "Nothing can be stored"},
};

void request_parse_body(Request *request)
{
    if (request->body_problems != NULL)
        return;
    Problems *problems = ARENA_ARRAY(request->arena, Problems, 1);
    problems->arena = request->arena;
    request->parsed_body =
        json_text_parse(request->arena, request->body, request->body_size, problems);
    if (request->parsed_body != NULL && !json_is_object(request->parsed_body))
        problems_add(problems, "", "the body must be a JSON object");
    request->body_problems = problems;
}

json_t *request_json(Request *request)
{
    request_parse_body(request);
    if (json_is_object(request->parsed_body))
        return request->parsed_body;
    refuse_problems(request, INVALID_INPUT, request->body_problems);
    return NULL;
}

void request_drop_documents(Request *request)
{
    json_decref(request->parsed_body);
    json_decref(request->document);
    json_decref(request->read_as);
    request->parsed_body = request->document = request->read_as = NULL;
}

const char *request_time(const Request *request, int64_t time_s)
{
    return calendar_time_text(&request->settings.calendar, request->arena, time_s);
}

const char *caller_name(Arena *arena, const Caller *caller)
{
    return arena_printf(arena, "%s%s%s (token %d)", role_name(caller->role),
                        caller->area != NULL ? " " : "", caller->area != NULL ? caller->area : "",
                        caller->token_id);
}

void reply_text(Request *request, const char *type, const char *text)
{
    request->reply = (Reply){.status = 200, .type = type, .body = text, .size = strlen(text)};
}

void reply_json(Request *request, int status, json_t *document)
{
    if (document == NULL) {
        refuse(request, INTERNAL_ERROR, "the reply could not be made");
        return;
    }
    reply_text(
        request, JSON_TYPE,
        arena_printf(request->arena, "%s\n", json_text_write(request->arena, document, NULL)));
    request->reply.status = status;
    json_decref(document);
}

json_t *page_of(const Request *request, const char *name, json_t *items, const char *cursor_field)
{
    size_t limit = (size_t)request->parameters.limit;
    const char *cursor = NULL;
    if (json_array_size(items) > limit) {
        json_array_remove(items, limit);
        const json_t *last = field(json_array_get(items, limit - 1), cursor_field);
        cursor = json_is_string(last)
                     ? json_string_value(last)
                     : arena_printf(request->arena, "%lld", json_integer_value(last));
    }
    return json_pack("{so ss?}", name, items, "next_cursor", cursor);
}

int64_t numbered_cursor(Request *request)
{
    const char *cursor = request->parameters.cursor;
    char *end = NULL;
    int64_t number = *cursor ? strtoll(cursor, &end, 10) : INT64_MAX;
    if (number > 0 && (end == NULL || *end == '\0'))
        return number;
    refuse(request, BAD_REQUEST, "cursor must be a page's next_cursor");
    return 0;
}

void request_finish_reply(Request *request)
{
    Reply *reply = &request->reply;
    if (reply->status == 0)
        refuse(request, INTERNAL_ERROR, "the reply could not be made");
    if (request->chinese)
        reply_in_chinese(request->arena, reply);
    if (reply->status != 200 || request->route->verb != GET || reply->etag != NULL)
        return;
    Digest digest = digest_of(reply->body, reply->size);
    reply->etag = etag_of_hash(request->arena, digest.hex);
}

/* A message may quote bytes that are not text. */
static json_t *any_text(Arena *arena, const char *text)
{
    json_t *string = json_string(text);
    return string != NULL ? string : json_string(text_harmless(arena, text));
}

static void reply_problem(Request *request, Refusal refusal, const char *detail, json_t *errors)
{
    const char *code = refusals[refusal].code;
    json_t *problem = json_pack("{ss+ ss si ss so so}", "type", "urn:tgcd:problem:", code, "title",
                                refusals[refusal].title, "status", refusals[refusal].status, "code",
                                code, "detail", any_text(request->arena, detail), "errors", errors);
    problem_add_codes(request->arena, problem);
    reply_json(request, refusals[refusal].status, problem);
    request->reply.type = "application/problem+json";
    if (refusal == UNAUTHORIZED) {
        request->reply.header = "WWW-Authenticate";
        request->reply.header_value = "Bearer";
    } else if (refusal == TOO_MANY_REQUESTS || refusal == STOPPING || refusal == DATABASE_LOCKED) {
        request->reply.header = "Retry-After";
        request->reply.header_value = "1";
    }
}

void refuse(Request *request, Refusal refusal, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *detail = arena_vprintf(request->arena, format, arguments);
    va_end(arguments);
    reply_problem(request, refusal, detail, json_array());
}

void refuse_problems(Request *request, Refusal refusal, const Problems *problems)
{
    Arena *arena = request->arena;
    json_t *errors = json_array();
    for (const Problem *problem = problems->first; problem != NULL; problem = problem->next)
        json_array_append_new(errors,
                              json_pack("{so so}", "pointer", any_text(arena, problem->path),
                                        "detail", any_text(arena, problem->cause)));
    const Problem *first = problems->first;
    const char *detail = first == NULL ? refusals[refusal].title
                                       : arena_printf(arena, "%s%s%s", first->path,
                                                      first->path[0] ? ": " : "", first->cause);
    if (problems->count > 1)
        detail = arena_printf(arena, "%s (and %zu more)", detail, problems->count - 1);
    reply_problem(request, refusal, detail, errors);
}

const char *etag_of_hash(Arena *arena, const char *sha256)
{
    return arena_printf(arena, "\"%.32s\"", sha256);
}

bool etag_listed(const char *header, const char *etag)
{
    return header != NULL && etag != NULL &&
           (strcmp(header, "*") == 0 || strstr(header, etag) != NULL);
}
