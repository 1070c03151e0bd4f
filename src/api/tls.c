#include "tls.h"

// NOLINTBEGIN(readability-non-const-parameter): the library fixes the type
static enum MHD_Result answer_nothing(void *context, struct MHD_Connection *connection,
                                      const char *path, const char *method, const char *version,
                                      const char *bytes, size_t *size, void **client)
{
    (void)context, (void)connection, (void)path, (void)method;
    (void)version, (void)bytes, (void)size, (void)client;
    return MHD_NO;
}
// NOLINTEND(readability-non-const-parameter)

/* The library judges a pair only by starting a server, which here has no socket. */
static bool can_serve(char *certificate, char *key)
{
    struct MHD_Daemon *trial = MHD_start_daemon(
        MHD_USE_TLS | MHD_USE_NO_LISTEN_SOCKET, 0, NULL, NULL, answer_nothing, NULL,
        MHD_OPTION_HTTPS_MEM_CERT, certificate, MHD_OPTION_HTTPS_MEM_KEY, key, MHD_OPTION_END);
    if (trial != NULL)
        MHD_stop_daemon(trial);
    return trial != NULL;
}

bool tls_read_options(Arena *arena, const ServerSettings *settings, struct MHD_OptionItem *options,
                      Problems *problems)
{
    static char versions[] = "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2";
    options[0] = (struct MHD_OptionItem){MHD_OPTION_END, 0, NULL};
    if (settings->tls_key[0] == '\0')
        return true;
    size_t size = 0;
    char *first = settings_read_file(arena, settings->tls_certificate, &size, problems);
    char *second = settings_read_file(arena, settings->tls_key, &size, problems);
    if (first == NULL || second == NULL)
        return false;
    if (!can_serve(first, second)) {
        problems_add(problems, "", "tls_certificate and tls_key %s",
                     can_serve(second, first)
                         ? "are swapped: each names the other's file"
                         : "must be a matching pair of PEM files, with no passphrase");
        return false;
    }
    options[0] = (struct MHD_OptionItem){MHD_OPTION_HTTPS_MEM_CERT, 0, first};
    options[1] = (struct MHD_OptionItem){MHD_OPTION_HTTPS_MEM_KEY, 0, second};
    options[2] = (struct MHD_OptionItem){MHD_OPTION_HTTPS_PRIORITIES, 0, versions};
    options[3] = (struct MHD_OptionItem){MHD_OPTION_END, 0, NULL};
    return true;
}
