/* A request and its reply, as the handlers see them: with no trace of the HTTP library. */
#ifndef TGCD_API_REQUEST_H
#define TGCD_API_REQUEST_H

#include "base/problems.h"
#include "service/service.h"
#include "service/studies.h"
#include "store/submissions.h"
#include "store/tokens.h"

typedef struct Request Request;
typedef void Handler(Request *request);

typedef enum { GET, PUT, POST, DELETE } Verb;

typedef enum {
    ACCESS_ANYONE,
    ACCESS_TOKEN,
    ACCESS_PARTY, /* any token gets as far as the handler, which knows the contract's line */
    ACCESS_AREA,
    ACCESS_ANALYST, /* and the operator */
    ACCESS_OPERATOR,
} Access;

/* A route's query parameters, and then how it is served. */
enum {
    Q_VERSION = 1 << 0,
    Q_REVISION = 1 << 1,
    Q_FORMAT = 1 << 2,
    Q_PAGING = 1 << 3,
    Q_STATUS = 1 << 4,
    Q_WAIT = 1 << 5,
    Q_DRY_RUN = 1 << 6,
    Q_REPORT = 1 << 7,

    AT_ONCE = 1 << 8,  /* needs no database, so the network's thread answers */
    IDENTIFY = 1 << 9, /* open to anyone, but a bad token is refused */
    BODY = 1 << 10,    /* reads one; any other route's is discarded */
    CACHE_BRIEFLY = 1 << 11,
    CACHE_PUBLISHED = 1 << 12, /* until the next publication */
    READS_ONLY = 1 << 13,      /* no GET, and yet it never writes to the database */
};

typedef struct {
    Verb verb;
    const char
        *pattern; /* with {date}, {month}, {id}, {area}, {NAME}, or last {path} for the rest */
    Access access;
    Handler *handler;
    unsigned traits;
    InputKind kind;    /* for the handlers that serve every kind */
    const char *query; /* further parameters, such as "from to", for request_query() */
    /* Runs first, in a transaction that only reads, so that costly work holds up no other write.
     * If it replies, the handler is not run. Without it, a body is parsed as JSON beforehand. */
    Handler *prepare;
} Route;

/* Every route in turn, and then NULL. A table of routes ends in one with no pattern. */
const Route *route_at(int index);

typedef struct {
    int token_id;     /* 0 for anonymous */
    Role role;        /* of that token */
    const char *area; /* NULL unless a participant */
} Caller;

static inline bool is_operator(const Caller *caller)
{
    return caller->token_id != 0 && caller->role == ROLE_OPERATOR;
}

/* True for the operator and for an analyst. */
static inline bool reads_all(const Caller *caller)
{
    return caller->token_id != 0 && caller->role != ROLE_PARTICIPANT;
}

typedef struct QueryValue {
    const char *name, *value;
    struct QueryValue *next;
} QueryValue;

/* The path's and the query's values. A text that was not given is "", and a number 0. */
typedef struct {
    Date date;
    const char *day, *month, *id;
    int version, revision, limit, wait_s;
    const char *cursor, *status;
    bool csv, dry_run, report;
    QueryValue *named; /* those of the route's `query` and other placeholders, in the order given */
} Parameters;

typedef struct {
    int status; /* 0 until there is one */
    const char *type, *body;
    size_t size;
    const char *etag;
    const char *header, *header_value; /* one more, if any */
} Reply;

struct Request {
    Arena *arena; /* for the reply, and renewed when a follow-up makes another */
    Service *service;
    Studies *studies;
    const Route *route;
    Parameters parameters;
    const char *cache_key; /* the same for all who get the same reply; NULL unless it is cached */
    Caller caller;
    const char *if_match, *if_none_match;
    bool chinese; /* the language of the reply's sentences */
    char *body;
    size_t body_size;

    /* The body as JSON, or else its faults, once it has been parsed. */
    json_t *parsed_body;
    const Problems *body_problems;

    /* What a route's `prepare` leaves for its handler. The request owns the JSON. */
    json_t *document, *read_as;
    void *prepared;

    Settings settings;
    Transaction *transaction; /* writes are kept only if the reply is a success and no dry run */
    Reply reply;

    /* A handler sets this while its reply is not yet what `wait` waits for. It is then called,
     * to reply anew, whenever something has changed. While `may_wait`, it need not reply. */
    Handler *follow_up;
    bool may_wait;
    int awaited; /* the revision or study that it looks at */
};

/* Finds the route for a method and a target such as /v1/days?limit=5, and reads the parameters into
 * `arena`. False once the request has been refused. */
bool request_route(Request *request, Arena *arena, const char *method, const char *target);

/* The last value given for a name in the route's `query`, or for a placeholder such as {unit};
 * NULL if there is none. */
const char *request_query(const Request *request, const char *name);

/* The body as a JSON object that belongs to the request; NULL once it has been refused. */
json_t *request_json(Request *request);

/* Does the work of request_json() ahead of it, and refuses nothing. */
void request_parse_body(Request *request);

/* Frees the JSON that the request owns. */
void request_drop_documents(Request *request);

/* A Unix time at the market's offset; NULL for 0. */
const char *request_time(const Request *request, int64_t time_s);

/* Such as "participant C (token 3)". */
const char *caller_name(Arena *arena, const Caller *caller);

typedef enum {
    BAD_REQUEST,
    UNAUTHORIZED,
    FORBIDDEN,
    NOT_FOUND,
    NOT_PUBLISHED,
    METHOD_NOT_ALLOWED,
    GATE_CLOSED,
    CONFLICT,
    PRECONDITION_FAILED,
    TOO_LARGE,
    INVALID_INPUT,
    TOO_MANY_REQUESTS,
    HEAD_TOO_LARGE,
    INTERNAL_ERROR,
    NOT_IMPLEMENTED,
    DATABASE_LOCKED,
    STOPPING,
    STORAGE_FAILED,
} Refusal;

#define JSON_TYPE "application/json"

/* Replies with text that outlives the reply, or with JSON, which it takes over. */
void reply_text(Request *request, const char *type, const char *text);
void reply_json(Request *request, int status, json_t *document);

/* A new {NAME: items, next_cursor}, taking over `items`. The caller fetches one item more
 * than the limit; if it is there, the last one's `cursor_field` leads to the next page. */
json_t *page_of(const Request *request, const char *name, json_t *items, const char *cursor_field);

/* The cursor of a list that is numbered downwards; 0 once the request has been refused. */
int64_t numbered_cursor(Request *request);

/* Puts the reply in the caller's language, and gives a successful GET an ETag if it has none. */
void request_finish_reply(Request *request);

/* Reply with a problem document. */
void refuse(Request *request, Refusal refusal, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void refuse_problems(Request *request, Refusal refusal, const Problems *problems);

/* The ETag for content with this hash. */
const char *etag_of_hash(Arena *arena, const char *sha256);

/* True if a header such as If-Match, which may be NULL, is * or lists the ETag. */
bool etag_listed(const char *header, const char *etag);

#endif
