/* The socket on which the daemon listens. */
#ifndef TGCD_SERVICE_LISTENER_H
#define TGCD_SERVICE_LISTENER_H

#include <stdbool.h>

#include "base/arena.h"

/* True for HOST:PORT or [HOST]:PORT; the host is not looked up. */
bool listener_address_is_valid(Arena *arena, const char *address);

/* The socket that systemd passed, or else a new one at `address`; or -1, with the reason. */
int listener_open(Arena *arena, const char *address, const char **error);

/* Where a socket listens, as HOST:PORT. */
const char *listener_name(Arena *arena, int socket);

#endif
