/* The tables of routes, each of which stands beside its handlers. */
#include "request.h"

extern const Route site_routes[];
extern const Route day_routes[];
extern const Route download_routes[];
extern const Route bulk_routes[];
extern const Route study_routes[];
extern const Route question_routes[];

static const Route *const tables[] = {
    site_routes, day_routes, download_routes, bulk_routes, study_routes, question_routes, NULL,
};

const Route *route_at(int index)
{
    for (const Route *const *table = tables; *table != NULL; table++)
        for (const Route *route = *table; route->pattern != NULL; route++)
            if (index-- == 0)
                return route;
    return NULL;
}
