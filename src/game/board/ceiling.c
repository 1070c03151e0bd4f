#include "game/ceiling.h"

#include <math.h>

void ceilings_add_rows(Ceiling *ceilings, double stiffness, Convex *convex)
{
    for (Ceiling *c = ceilings; c != NULL; c = c->next)
        c->row = convex_add_row(convex, &(RowSpec){&c->price, -c->spare_mw, INFINITY, c->price,
                                                   .stiffness = stiffness});
}

void ceilings_enter_import(const Ceiling *ceilings, int period, double factor, Convex *convex)
{
    for (const Ceiling *c = ceilings; c != NULL; c = c->next)
        if (c->period == period)
            convex_add_entry(convex, c->row, factor);
}

void ceilings_enter_change(const Ceiling *ceilings, int period, double share, Convex *convex)
{
    for (const Ceiling *c = ceilings; c != NULL; c = c->next)
        if (c->freed_mw[period] > 0)
            convex_add_entry(convex, c->row, share * c->freed_mw[period]);
}

void ceilings_enter_loss(const Ceiling *ceilings, int period, Convex *convex)
{
    for (const Ceiling *c = ceilings; c != NULL; c = c->next)
        if (c->counts_loss[period])
            convex_add_entry(convex, c->row, 1);
}

bool ceilings_heed_change(const Ceiling *ceilings, int period)
{
    for (const Ceiling *c = ceilings; c != NULL; c = c->next)
        if (c->freed_mw[period] > 0)
            return true;
    return false;
}
