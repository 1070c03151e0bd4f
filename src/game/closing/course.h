/* One closing, and its two ways to go on. */
#ifndef TGCD_GAME_CLOSING_COURSE_H
#define TGCD_GAME_CLOSING_COURSE_H

#include "steps.h"

/* What the assets make of a step's answer. */
typedef struct {
    bool missed;   /* something that the programme left out mattered */
    bool proposed; /* a new plan */
    bool mixed;    /* one of them has several plans on offer */
    double regret;
} Review;

typedef struct {
    Board *board;
    Closure closure;
    Suffices *suffices; /* may be NULL */
    void *context;
    const Mark *mark;   /* may be NULL */
    bool keep;          /* whatever is in play */
    Review *reviews;    /* for each area */
    double first_work;  /* the board's, when it began */
    double passes;      /* over its programme, in solving it */
    double price_error; /* of the last step */
} Closing;

/* Assets propose plans, and put in play the outputs within `margin` of their prices. */
Review closing_review(Closing *closing, double margin);

/* Counts a step's passes over the programme: those that solved it, and those around that. */
void closing_count(Closing *closing, double solving_passes, double other_passes);

/* Whether the regret is so small that no good plan is missing. */
bool closing_is_steady(const Closing *closing, Review review);

/* Whether a closing in mixed plans may end short of exact, after a step that left the rows nearly
 * met. Steps count from 0. */
bool closing_may_end(const Closing *closing, Review review, int step);

/* Whole plans are worth finishing even late, as they can be published. */
static inline bool closing_has_time(const Closing *closing)
{
    return closing->closure == CLOSE_WHOLE || solving_has_time(closing->board->solving);
}

typedef enum { CLOSING_ENDED, CLOSING_FAILED, CLOSING_HANDED_OVER } ClosingEnd;

/* How boldly the damped steps of a new closing begin. */
StepSpec first_damped_step(const Board *board);

/* Takes damped steps. If it `hands_over`, it does so as soon as pivots can finish quickly. */
ClosingEnd closing_damp(Closing *closing, bool hands_over);

/* Solves each step's programme exactly, and hands over if that does not end. `from_near`: damped
 * steps have brought the prices near, so most outputs can be left out. */
ClosingEnd closing_pivot(Closing *closing, bool from_near);

/* Builds a step's programme with all outputs in play, to be probed. */
Probe *closing_probe(Closing *closing, double passes_max);

#endif
