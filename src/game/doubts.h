/* Which on/off choices are close calls at the prices where the mixed game came to rest. */
#ifndef TGCD_GAME_DOUBTS_H
#define TGCD_GAME_DOUBTS_H

#include "central/neighbourhood.h"
#include "game/board.h"

typedef struct Doubts Doubts;

/* Notes the board's prices and mixes; NULL if the market is too large for a search to pay. */
Doubts *doubts_note(Arena *arena, const Board *board);

/* Whether a proven gap this wide is worth Cbc's time; `doubts` may be NULL. */
bool doubts_worth_a_search(const Doubts *doubts, double gap);

/* Opens about `choice_count` of the result's most doubtful choices; returns true if that is all. */
bool doubts_open(Arena *arena, const Doubts *doubts, const Result *result, int choice_count,
                 Neighbourhood *neighbourhood);

#endif
