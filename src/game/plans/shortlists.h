/* For each area, the plans that lose least at the prices of the mix. */
#ifndef TGCD_GAME_SHORTLISTS_H
#define TGCD_GAME_SHORTLISTS_H

#include "area_model.h"
#include "game/plans.h"

typedef struct {
    int kind;
    double loss; /* against the kind's best plan */
    bool plan[PERIODS_MAX];
} Listed;

typedef struct {
    int count;      /* of the plans that could close the area's own gap */
    int long_count; /* with those that would need the help of other areas */
    int room;
    Listed *plans; /* the least loss first */
    double gap;    /* how far the area's first whole plans were above its mix */
    Cushions cushions;
} Shortlist;

struct Shortlists {
    Shortlist *areas;
};

/* Lists afresh, for a model that is centred on a mix. */
void shortlist_renew(AreaModel *model, Shortlist *list, double effort);

typedef struct {
    uint64_t seed;
    double effort;
    Hopes hopes;
    const bool *areas; /* those that choose */
    bool sheds;
} PlanSearch;

/* After a closing: gives those areas' units the cheapest plans found in their models. After one in
 * mixed plans it also renews their shortlists. Returns the saving expected, in money. */
double areas_choose_plans(Board *board, Shortlists *shortlists, PlanSearch search);

#endif
