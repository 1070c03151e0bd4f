/* After the first try, both lanes try at every turn. This is the rule for how many there are. */
#ifndef TGCD_GAME_TURNS_H
#define TGCD_GAME_TURNS_H

#include "trial.h"

/* Whether a first try that took this much `work` is followed by one more in its lane alone. */
bool earns_lone_try(const Standing *standing, const Lane *lane, double work);

/* All zero before the first. */
typedef struct {
    int count;
    int fruitless; /* since the last that helped */
    int repeats;   /* since then: tries that found the best plans again */
} Turns;

/* Counts a turn: what the best plans cost `before` it, and what its two tries came to. */
void turns_count(Turns *turns, const Standing *standing, double before, double one, double other);

/* Whether they have stopped helping. */
bool turns_are_spent(const Turns *turns);

/* Whether enough is at stake for another, where no gap was asked for. The `relaxed_cost` is what
 * swaps with holds relaxed came to, or INFINITY if none were made. */
bool turns_earn_another(const Turns *turns, const Standing *standing, int unit_count,
                        double relaxed_cost);

#endif
