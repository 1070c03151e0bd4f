#include "deciding.h"

#include <math.h>

#include "base/numbers.h"
#include "game/fleet.h"

static bool is_mixed(const Fleet *fleet)
{
    for (const Crew *crew = fleet->crews; !fleet->decided && crew != NULL; crew = crew->next)
        if (fabs(crew->count - round(crew->count)) > NEARLY_WHOLE)
            return true;
    return false;
}

/* The crew whose plan is nearest to the units that are still to be on in each period. */
static Crew *nearest_crew(const Fleet *fleet, const double *on, double on_above)
{
    Crew *nearest = fleet->crews;
    double least = INFINITY;
    for (Crew *crew = fleet->crews; crew != NULL; crew = crew->next) {
        double distance = 0;
        for (int t = 0; t < fleet->kind->period_count; t++)
            distance += crew->on[t] * (on_above - clamp(on[t], 0, 1));
        nearest = distance < least ? crew : nearest;
        least = smaller(least, distance);
    }
    return nearest;
}

static void decide(Player *player, Fleet *fleet, double on_above)
{
    double on[PERIODS_MAX] = {0};
    int missing = fleet->kind->count;
    for (Crew *crew = fleet->crews; crew != NULL; crew = crew->next) {
        double whole = floor(crew->count + NEARLY_WHOLE);
        for (int t = 0; t < fleet->kind->period_count; t++)
            on[t] += crew->on[t] * (crew->count - whole);
        crew->count = whole;
        missing -= (int)whole;
    }
    for (; missing > 0; missing--) {
        Crew *crew = nearest_crew(fleet, on, on_above);
        crew->count++;
        for (int t = 0; t < fleet->kind->period_count; t++)
            on[t] -= crew->on[t];
    }
    fleet->decided = true;
    fleet_drop_empty(player, fleet);
}

static bool decide_some(Player *player, Deciding how)
{
    int mixed_count = 0;
    for (int f = 0; f < player->fleet_count; f++)
        mixed_count += is_mixed(&player->fleets[f]);
    int left = (int)ceil(larger(how.share * mixed_count, 1));
    for (int i = 0; i < player->fleet_count && left > 0; i++) {
        Fleet *fleet = &player->fleets[player->largest_first[i]];
        if (is_mixed(fleet)) {
            decide(player, fleet, how.on_above);
            left--;
        }
    }
    return mixed_count > 0;
}

bool board_decide_some(Board *board, Deciding how)
{
    bool any = false;
    for (int a = 0; a < board->market->area_count; a++)
        any |= decide_some(&board->players[a], how);
    return any;
}

void board_undecide(Board *board)
{
    for (int a = 0; a < board->market->area_count; a++)
        for (int f = 0; f < board->players[a].fleet_count; f++)
            board->players[a].fleets[f].decided = false;
}
