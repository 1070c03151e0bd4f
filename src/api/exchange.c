#include "exchange.h"

#include <math.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>

#include "access.h"
#include "base/numbers.h"
#include "base/stopwatch.h"
#include "head.h"
#include "language.h"

/* The slowest that a body or a reply may travel, and the share of connections that one token gets.
 */
static const double BYTES_PER_SECOND_MIN = 16 << 10;
enum { TOKENS_TO_FILL_CONNECTIONS = 4 };

typedef enum { STAGE_HEAD, STAGE_BODY, STAGE_WORKER } Stage;

/* One request. */
typedef struct {
    Job job;      /* first, so that a job leads back to its client */
    Arena *arena; /* for what the request's head said */
    const char *target;
    Stage stage;
    Account *account, *reply_account;
    bool counted_open, refused_early;
    double body_due_s; /* on the stopwatch, were it to come at the slowest allowed */
    size_t received_bytes, held_bytes, reply_bytes;
} Exchange;

/* One connection. */
typedef struct {
    Exchange exchange;
    Server *server;
    struct MHD_Connection *connection;
    Watched watched;
    bool unwelcome; /* it came when every connection was in use */
} Client;

static double deadline_for(const Server *server, size_t bytes)
{
    return stopwatch_now_s() + server->limits.client_timeout_seconds +
           (double)bytes / BYTES_PER_SECOND_MIN;
}

static const char *header(const Client *client, const char *name)
{
    return MHD_lookup_connection_value(client->connection, MHD_HEADER_KIND, name);
}

static void release_body(Client *client)
{
    Exchange *exchange = &client->exchange;
    if (exchange->held_bytes > 0)
        budget_return_bytes(&client->server->budget, exchange->account, exchange->held_bytes);
    free(exchange->job.request.body);
    exchange->job.request.body = NULL;
    exchange->held_bytes = 0;
}

static void end_exchange(Client *client)
{
    Exchange *exchange = &client->exchange;
    if (exchange->arena == NULL)
        return;
    release_body(client);
    if (exchange->counted_open)
        exchange->account->requests_open--;
    if (exchange->reply_account != NULL)
        exchange->reply_account->reply_bytes -= exchange->reply_bytes;
    client->server->replies_owed -= exchange->stage == STAGE_WORKER;
    arena_free(exchange->job.request.arena);
    arena_free(exchange->arena);
    *exchange = (Exchange){0};
}

void exchange_on_connection(void *server, struct MHD_Connection *connection, void **client,
                            enum MHD_ConnectionNotificationCode event)
{
    Guard *guard = &((Server *)server)->guard;
    Client *own = event == MHD_CONNECTION_NOTIFY_STARTED ? calloc(1, sizeof *own) : *client;
    if (own != NULL && event == MHD_CONNECTION_NOTIFY_STARTED) {
        int socket =
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
        own->server = server;
        own->connection = connection;
        own->unwelcome = !guard_add(guard, &own->watched, socket, deadline_for(server, 0));
        *client = own;
    } else if (own != NULL) {
        end_exchange(own);
        guard_remove(guard, &own->watched);
        free(own);
    }
}

void *exchange_on_target(void *server, const char *target, struct MHD_Connection *connection)
{
    Client *client =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    if (client == NULL)
        return NULL;
    end_exchange(client);
    Exchange *exchange = &client->exchange;
    exchange->arena = arena_new();
    exchange->target = head_local_target(exchange->arena, target != NULL ? target : "");
    exchange->job.request.arena = arena_new();
    exchange->job.request.service = ((Server *)server)->service;
    exchange->job.request.studies = ((Server *)server)->studies;
    exchange->job.hung_up = &client->watched.hung_up;
    return client;
}

void exchange_on_completed(void *server, struct MHD_Connection *connection, void **client,
                           enum MHD_RequestTerminationCode why)
{
    (void)connection;
    Client *own = *client;
    if (own == NULL)
        return;
    Guard *guard = &((Server *)server)->guard;
    /* A head that all but fills the library's block leaves it no room for any reply. */
    static const char bare[] = "HTTP/1.1 431 Request Header Fields Too Large\r\n"
                               "Connection: close\r\nContent-Length: 0\r\n\r\n";
    bool unanswered =
        why == MHD_REQUEST_TERMINATED_WITH_ERROR && !((Server *)server)->tls &&
        own->exchange.job.request.reply.status == MHD_HTTP_REQUEST_HEADER_FIELDS_TOO_LARGE;
    if (unanswered)
        (void)send(own->watched.socket, bare, strlen(bare), MSG_DONTWAIT);
    if (own->exchange.refused_early)
        guard_linger(guard, own->watched.socket);
    end_exchange(own);
    ((Server *)server)->made_headway = true;
    guard_advance(guard, &own->watched, TRAFFIC_IN, deadline_for(server, 0), false);
}

/* Checks who the caller is and charges the request, once; false if it has been refused. */
static bool charge(Client *client)
{
    Exchange *exchange = &client->exchange;
    Request *request = &exchange->job.request;
    Server *server = client->server;
    if (exchange->account != NULL)
        return true;
    access_check(request, exchange->arena, server->reader, header(client, "Authorization"));
    const union MHD_ConnectionInfo *peer =
        MHD_get_connection_info(client->connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS);
    exchange->account =
        budget_account(&server->budget, request->caller.token_id, peer->client_addr);
    exchange->counted_open = request->caller.token_id != 0;
    exchange->account->requests_open += exchange->counted_open;
    int open_max = server->guard.limit / TOKENS_TO_FILL_CONNECTIONS;
    if (exchange->counted_open && exchange->account->requests_open > open_max)
        refuse(request, TOO_MANY_REQUESTS, "a token may have %d requests under way", open_max);
    else if (!budget_take_request(exchange->account, &server->limits, stopwatch_now_s()))
        refuse(request, TOO_MANY_REQUESTS, "the limit is %d requests a second, after a burst of %d",
               server->limits.requests_per_second, server->limits.request_burst);
    return request->reply.status == 0;
}

/* Makes room for a body of `size` bytes, or refuses the request. */
static void hold_body(Client *client, size_t size)
{
    Exchange *exchange = &client->exchange;
    Request *request = &exchange->job.request;
    Server *server = client->server;
    if (size > (size_t)server->limits.body_mib << 20) {
        refuse(request, TOO_LARGE, "a body may have %d MiB at most", server->limits.body_mib);
        return;
    }
    if (!(request->route->traits & BODY) || (request->body != NULL && size <= exchange->held_bytes))
        return;
    char *body = NULL;
    if (budget_take_bytes(&server->budget, exchange->account, &server->limits, exchange->held_bytes,
                          size)) {
        exchange->held_bytes = size;
        body = realloc(request->body, size + 1);
    }
    if (body == NULL)
        refuse(request, TOO_MANY_REQUESTS, "too many large bodies are under way");
    else
        request->body = body;
}

/* Whatever can be refused is refused here, before any of the body is held. */
static void read_head(Client *client, const char *method, size_t declared_bytes)
{
    Exchange *exchange = &client->exchange;
    Request *request = &exchange->job.request;
    request->chinese = language_is_chinese(header(client, LANGUAGE_HEADER));
    if (client->unwelcome) {
        refuse(request, TOO_MANY_REQUESTS, "all %d connections are in use",
               client->server->guard.limit);
        return;
    }
    if (!head_read(request, exchange->arena, client->connection) ||
        !request_route(request, exchange->arena, method, exchange->target))
        return;
    unsigned traits = request->route->traits;
    bool free_of_charge = request->route->access == ACCESS_ANYONE && !(traits & IDENTIFY) &&
                          (traits & (AT_ONCE | CACHE_PUBLISHED));
    if (free_of_charge || charge(client))
        hold_body(client, declared_bytes);
}

static void take_bytes(Client *client, const char *bytes, size_t size)
{
    Exchange *exchange = &client->exchange;
    Request *request = &exchange->job.request;
    exchange->received_bytes += size;
    if (request->reply.status == 0)
        hold_body(client, exchange->received_bytes);
    if (request->reply.status != 0) {
        release_body(client);
    } else if (request->route->traits & BODY) {
        memcpy(request->body + request->body_size, bytes, size);
        request->body_size += size;
        /* A quick start earns no right to fall silent. */
        exchange->body_due_s += (double)size / BYTES_PER_SECOND_MIN;
        client->watched.deadline_s = smaller(exchange->body_due_s, deadline_for(client->server, 0));
    }
}

static enum MHD_Result send_reply(Client *client, const Cached *cached)
{
    Request *request = &client->exchange.job.request;
    Server *server = client->server;
    Reply *reply = &request->reply;
    if (cached != NULL)
        *reply = (Reply){.status = MHD_HTTP_OK, .etag = cached->etag, .size = cached->size};
    if (reply->status == MHD_HTTP_OK && request->route->verb == GET &&
        etag_listed(request->if_none_match, reply->etag))
        reply->status = MHD_HTTP_NOT_MODIFIED; /* the library then leaves the body out */
    struct MHD_Response *response = cached != NULL ? cached->response : response_new(request);
    if (response == NULL)
        return MHD_NO;
    if (client->unwelcome)
        (void)MHD_add_response_header(response, "Connection", "close");
    server->service->replies_by_class[reply->status / 100]++;
    guard_advance(&server->guard, &client->watched, TRAFFIC_OUT, deadline_for(server, reply->size),
                  client->exchange.counted_open);
    enum MHD_Result queued =
        MHD_queue_response(client->connection, (unsigned)reply->status, response);
    if (cached == NULL)
        MHD_destroy_response(response);
    release_body(client);
    arena_free(request->arena);
    request->arena = NULL;
    return queued;
}

static enum MHD_Result send_refusal(Client *client)
{
    request_finish_reply(&client->exchange.job.request);
    return send_reply(client, NULL);
}

/* A reply that is not cached stays in memory for as long as its client cares to take. Only that to
 * a GET can be withheld, since nothing was done. */
static enum MHD_Result send_worked_reply(Client *client)
{
    Exchange *exchange = &client->exchange;
    Request *request = &exchange->job.request;
    Server *server = client->server;
    const Cached *cached = cache_add(&server->cache, request, exchange->job.seen);
    if (cached != NULL || request->route->verb != GET)
        return send_reply(client, cached);
    exchange->reply_bytes = request->reply.size;
    exchange->reply_account = budget_hold_reply(&server->budget, request->caller.token_id,
                                                &server->limits, exchange->reply_bytes);
    if (exchange->reply_account != NULL)
        return send_reply(client, NULL);
    refuse(request, TOO_MANY_REQUESTS, "too many large bodies are under way");
    return send_refusal(client);
}

/* False once the request has been refused. */
static bool find_place(Client *client)
{
    Server *server = client->server;
    Request *request = &client->exchange.job.request;
    if (server->service->stopping)
        refuse(request, STOPPING, "nothing was done; try again once the daemon is back");
    else if (charge(client) && request->caller.token_id == 0 &&
             !budget_take_public_place(&server->budget, client->exchange.account,
                                       server->guard.limit, request->parameters.wait_s > 0))
        refuse(request, TOO_MANY_REQUESTS, "too many requests without a token are under way");
    return request->reply.status == 0;
}

/* How long ago the kernel took the last bytes, less what its coarse clock may have added. */
static double unread_s(int socket)
{
    enum { TICK_MS = 20 };
    struct tcp_info info = {0};
    (void)getsockopt(socket, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof info});
    return larger(0, (double)info.tcpi_last_data_recv - TICK_MS) / 1000;
}

static enum MHD_Result hand_to_worker(Client *client)
{
    Server *server = client->server;
    Exchange *exchange = &client->exchange;
    job_arrive(&exchange->job, &exchange->account->turns, unread_s(client->watched.socket));
    exchange->stage = STAGE_WORKER;
    server->jobs_out++;
    server->replies_owed++;
    guard_advance(&server->guard, &client->watched, TRAFFIC_NONE, INFINITY, true);
    MHD_suspend_connection(client->connection);
    pool_add(server->pool, &exchange->job);
    return MHD_YES;
}

static enum MHD_Result answer(Client *client)
{
    Server *server = client->server;
    Request *request = &client->exchange.job.request;
    if (request->reply.status != 0 || !head_fits(request, client->connection))
        return send_refusal(client);
    const Cached *cached = cache_find(&server->cache, request);
    if (cached != NULL)
        return send_reply(client, cached);
    if (request->route->traits & AT_ONCE) {
        StoreState state = store_state(server->service->store);
        request->route->handler(request);
        request_finish_reply(request);
        return send_reply(client, cache_add(&server->cache, request, state));
    }
    return find_place(client) ? hand_to_worker(client) : send_refusal(client);
}

/* A reply queued this early closes the connection, which is worth it only to spare a body. */
static enum MHD_Result begin(Client *client, const char *method)
{
    Exchange *exchange = &client->exchange;
    const char *length = header(client, "Content-Length");
    size_t declared_bytes = length != NULL ? strtoull(length, NULL, 10) : 0;
    exchange->stage = STAGE_BODY;
    read_head(client, method, declared_bytes);
    exchange->refused_early = exchange->job.request.reply.status != 0 &&
                              (declared_bytes > 0 || header(client, "Transfer-Encoding") != NULL);
    if (exchange->refused_early)
        return send_refusal(client);
    exchange->body_due_s = deadline_for(client->server, 0);
    guard_advance(&client->server->guard, &client->watched, TRAFFIC_IN, exchange->body_due_s,
                  exchange->counted_open);
    return MHD_YES;
}

enum MHD_Result exchange_on_request(void *server, struct MHD_Connection *connection,
                                    const char *path, const char *method, const char *version,
                                    const char *bytes, size_t *size, void **client)
{
    (void)server;
    (void)connection;
    (void)path;
    (void)version;
    Client *own = *client;
    if (own == NULL || own->exchange.job.request.arena == NULL)
        return MHD_NO;
    own->server->made_headway = true;
    if (own->exchange.stage == STAGE_HEAD)
        return begin(own, method);
    if (own->exchange.stage == STAGE_WORKER)
        return send_worked_reply(own);
    if (*size == 0)
        return answer(own);
    take_bytes(own, bytes, *size);
    *size = 0;
    return MHD_YES;
}

void exchange_resume(Job *job)
{
    Client *client = (Client *)job;
    client->server->jobs_out--;
    client->server->made_headway = true;
    if (job->request.caller.token_id == 0)
        budget_return_public_place(&client->server->budget, client->exchange.account);
    MHD_resume_connection(client->connection);
}
