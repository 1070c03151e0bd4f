/* Who is asking, and whether the route is open to them. */
#ifndef TGCD_API_ACCESS_H
#define TGCD_API_ACCESS_H

#include "request.h"

/* Sets the caller from an Authorization header, which may be NULL, keeping its area in `arena`, and
 * refuses the request unless that caller may use its route. */
void access_check(Request *request, Arena *arena, Store *reader, const char *authorization);

#endif
