/* The certificate and key for HTTPS. */
#ifndef TGCD_API_TLS_H
#define TGCD_API_TLS_H

#include <microhttpd.h>

#include "service/settings.h"

enum { TLS_OPTIONS_MAX = 4 };

/* Fills a list of the HTTP library's options, which is empty if the settings ask for no TLS. False,
 * with a problem, unless the library can serve with them. */
bool tls_read_options(Arena *arena, const ServerSettings *settings, struct MHD_OptionItem *options,
                      Problems *problems);

#endif
