/* The HTTP server. One thread, the caller's, serves every socket and all that needs no database. */
#ifndef TGCD_API_SERVER_H
#define TGCD_API_SERVER_H

#include "service/service.h"

typedef struct Server Server;

/* False, with a problem, if the settings name a certificate and a key that cannot serve. */
bool server_check_tls(Arena *arena, const ServerSettings *settings, Problems *problems);

/* A server in the arena, on a listening socket that stays the caller's; or NULL, with the reason.
 * It looks tokens up in `reader`. */
Server *server_start(Arena *arena, Service *service, Store *reader, int listener,
                     const char **error);

/* Serves for a fraction of a second at most; true if the file `other` has become readable. */
bool server_turn(Server *server, int other);

/* How long the oldest request that a worker is running has run. */
double server_longest_job_s(Server *server);

/* Takes up the service's new settings. */
void server_reload(Server *server);

/* Once the service is stopping, answers the requests that it has, and closes every connection. */
void server_stop(Server *server);

#endif
