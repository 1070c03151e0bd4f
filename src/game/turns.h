/* After the first try, both lanes try at every turn. This is the rule for how many there are. */
#ifndef TGCD_GAME_TURNS_H
#define TGCD_GAME_TURNS_H

#include "trial.h"

/* Whether a first try that took this much `work` is followed by one more in its lane alone. */
bool earns_lone_try(const Standing *standing, const Lane *lane, double work);

/* All zero before the first. */
typedef struct {
    int count;
    int fruitless,
        repeats; /* since the last that helped: turns, and tries that found nothing new */
} Turns;

/* Counts a turn that began with the best plans at `before`, and whose tries ended at these costs.
 */
void turns_count(Turns *turns, const Standing *standing, double before, double one, double other);

/* Whether they have stopped helping. */
bool turns_are_spent(const Turns *turns);

/* Whether enough is at stake for another, where no gap was asked for. */
bool turns_earn_another(const Turns *turns, const Standing *standing, int unit_count,
                        double relaxed_cost);

#endif
