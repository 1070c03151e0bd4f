/* What a request's line and headers say, where the HTTP library leaves that to its user. */
#ifndef TGCD_API_HEAD_H
#define TGCD_API_HEAD_H

#include <microhttpd.h>

#include "request.h"

/* The library keeps a request's head and its reply's in one block, of twice the limit. */
enum { HEAD_BYTES_MAX = 32 << 10, CONNECTION_BYTES = 2 * HEAD_BYTES_MAX };

/* A target's path and query, without the scheme and host that a proxy may have left on it. */
const char *head_local_target(Arena *arena, const char *target);

/* False once the request has been refused, for headers or trailers that leave no room to reply. */
bool head_fits(Request *request, struct MHD_Connection *connection);

/* Reads the conditions into `arena`, as lists for etag_listed(). False once it has been refused. */
bool head_read(Request *request, Arena *arena, struct MHD_Connection *connection);

#endif
