#include "service/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

typedef struct {
    const char *host, *port; /* no host if the address is malformed */
} Address;

static Address split(Arena *arena, const char *text)
{
    char *host = arena_strdup(arena, text);
    char *colon = strrchr(host, ':');
    if (colon == NULL || colon == host)
        return (Address){0};
    *colon = '\0';
    const char *port = colon + 1;
    if (*port == '\0' || port[strspn(port, "0123456789")] != '\0' || strtol(port, NULL, 10) > 65535)
        return (Address){0};
    if (host[0] != '[' || colon[-1] != ']')
        return (Address){strpbrk(host, ":/ ") == NULL ? host : NULL, port};
    colon[-1] = '\0';
    return (Address){host + 1, port};
}

bool listener_address_is_valid(Arena *arena, const char *address)
{
    return split(arena, address).host != NULL;
}

static int listen_at(const struct addrinfo *place, const char **cause)
{
    int listener = socket(place->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    const int on = 1;
    if (listener >= 0 && setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
        bind(listener, place->ai_addr, place->ai_addrlen) == 0 && listen(listener, SOMAXCONN) == 0)
        return listener;
    *cause = strerror(errno);
    if (listener >= 0)
        (void)close(listener);
    return -1;
}

static int open_own(Arena *arena, const char *text, const char **cause)
{
    Address address = split(arena, text);
    struct addrinfo *places = NULL;
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int code = address.host != NULL ? getaddrinfo(address.host, address.port, &hints, &places)
                                    : EAI_NONAME;
    if (code != 0 || places == NULL) {
        *cause = gai_strerror(code);
        return -1;
    }
    /* A name such as localhost has both kinds of address, and every client tries IPv4. */
    const struct addrinfo *place = places;
    while (place != NULL && place->ai_family != AF_INET)
        place = place->ai_next;
    int listener = listen_at(place != NULL ? place : places, cause);
    freeaddrinfo(places);
    return listener;
}

int listener_open(Arena *arena, const char *address, const char **error)
{
    int passed = sd_listen_fds(1);
    if (passed == 1 && sd_is_socket(SD_LISTEN_FDS_START, AF_UNSPEC, SOCK_STREAM, 1) > 0 &&
        fcntl(SD_LISTEN_FDS_START, F_SETFL, O_NONBLOCK) == 0)
        return SD_LISTEN_FDS_START;
    if (passed > 0) {
        *error = "systemd must pass exactly one listening stream socket";
        return -1;
    }
    const char *cause = NULL;
    int listener = open_own(arena, address, &cause);
    if (listener < 0)
        *error = arena_printf(arena, "cannot listen on %s: %s", address, cause);
    return listener;
}

const char *listener_name(Arena *arena, int socket)
{
    struct sockaddr_storage place = {0};
    socklen_t size = sizeof place;
    char host[NI_MAXHOST];
    char port[NI_MAXSERV];
    if (getsockname(socket, (struct sockaddr *)&place, &size) != 0 || place.ss_family == AF_UNIX ||
        getnameinfo((struct sockaddr *)&place, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return "localhost";
    return arena_printf(arena, place.ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port);
}
