/* Newton's method with a line search, which finds the top in a finite number of iterations. Parties
 * that are alike stay alike, as nothing depends on their order. */
#include "ascent.h"

#include <math.h>

/* A line search need not be exact, as the next iteration makes up for it. */
enum { TRIALS_MAX = 30 };
static const double SLOPE_LEFT = 0.05;
/* A longer column becomes an unknown: one more node, against a clique of fill. */
enum { CLIQUE_ENTRIES_MAX = 4 };
/* How far beyond its last move a price may go: more saves iterations, until it overshoots. */
static const double REACH_GROWTH = 16;

/* The dual's slope along the direction, and how fast that falls. */
typedef struct {
    double slope, fall;
} Incline;

/* A row that wakes is as if it had never slept. */
static void doze(Ascent *ascent, Motion *motion)
{
    Answer *slack = &ascent->answers[motion->idle_slack];
    double sum_mw = slack->mw - motion->gradient_mw;
    bool wakes = !is_inside(slack, sum_mw);
    answer_want(ascent, slack, wakes ? slack->start_mw : sum_mw);
    motion->idle_slack = wakes ? NONE : motion->idle_slack;
}

static double largest_gradient_mw(Ascent *ascent)
{
    double worst_mw = 0;
    for (Motion *m = ascent->motions; m < ascent->motions + ascent->row_count; m++) {
        if (m->idle_slack != NONE)
            doze(ascent, m);
        worst_mw = larger(worst_mw, fabs(m->gradient_mw));
    }
    return worst_mw;
}

static void add_curvature(const Ascent *ascent, const Answer *answer, Elimination *system)
{
    const Entry *entry = &ascent->entries[answer->first_entry], *end = entry + answer->entry_count;
    Entry awake[CLIQUE_ENTRIES_MAX + 1]; /* by node */
    int count = 0;
    for (; entry < end && count <= CLIQUE_ENTRIES_MAX; entry++) {
        awake[count] = (Entry){ascent->motions[entry->row].node, entry->factor};
        count += awake[count].row != NONE;
    }
    if (count <= CLIQUE_ENTRIES_MAX) {
        for (int e = 0; e < count; e++)
            for (int f = 0; f <= e; f++)
                elimination_add(system, awake[e].row, awake[f].row,
                                answer->give * awake[e].factor * awake[f].factor);
        return;
    }
    int node = elimination_add_node(system, -1 / answer->give, 0);
    for (entry = end - answer->entry_count; entry < end; entry++)
        if (ascent->motions[entry->row].node != NONE)
            elimination_add(system, node, ascent->motions[entry->row].node, entry->factor);
}

/* A row with no marginal column would leap past its next one and cut short the move of all the
 * others, so each is damped to about its own reach. */
static void choose_direction(Ascent *ascent, Elimination *system)
{
    Motion *end = ascent->motions + ascent->row_count;
    elimination_clear(system);
    for (Motion *m = ascent->motions; m < end; m++)
        m->node = m->idle_slack != NONE
                      ? NONE
                      : elimination_add_node(system, m->softness + fabs(m->gradient_mw) / m->reach,
                                             m->gradient_mw);
    for (const Answer *a = ascent->answers; a < ascent->answers + ascent->column_count; a++)
        if (is_inside(a, a->wanted_mw))
            add_curvature(ascent, a, system);
    elimination_solve(system);
    for (Motion *m = ascent->motions; m < end; m++)
        m->direction = m->node != NONE ? elimination_value(system, m->node) : 0;
}

/* Lists the columns that meet a limit or leave one in a whole move; `even` gets the rest. */
static int find_bends(Ascent *ascent, Incline *even)
{
    for (const Motion *m = ascent->motions; m < ascent->motions + ascent->row_count; m++) {
        even->slope += m->direction * m->gradient_mw;
        even->fall += m->direction * m->direction * m->softness;
    }
    int count = 0;
    for (int c = 0; c < ascent->column_count; c++) {
        Answer *answer = &ascent->answers[c];
        const Entry *entries = &ascent->entries[answer->first_entry];
        double pull = 0;
        for (int e = 0; e < answer->entry_count; e++)
            pull += entries[e].factor * ascent->motions[entries[e].row].direction;
        answer->pull = pull;
        double aim_mw = answer->wanted_mw + answer->give * pull;
        if (is_inside(answer, answer->wanted_mw) && is_inside(answer, aim_mw))
            even->fall += answer->give * pull * pull;
        else if (clamp(aim_mw, answer->low_mw, answer->high_mw) != answer->mw)
            ascent->bends[count++] = c;
    }
    return count;
}

static Incline incline_at(const Ascent *ascent, Incline even, int bend_count, double length)
{
    Incline incline = {even.slope - length * even.fall, even.fall};
    for (int b = 0; b < bend_count; b++) {
        const Answer *answer = &ascent->answers[ascent->bends[b]];
        double aim_mw = answer->wanted_mw + length * answer->give * answer->pull;
        incline.slope -=
            answer->pull * (clamp(aim_mw, answer->low_mw, answer->high_mw) - answer->mw);
        incline.fall += is_inside(answer, aim_mw) ? answer->give * answer->pull * answer->pull : 0;
    }
    return incline;
}

/* A move, no longer than the whole, that leaves little of the slope. */
static double search_line(Ascent *ascent)
{
    Incline even = {0};
    int bend_count = find_bends(ascent, &even);
    Range bracket = {0, 1};
    double length = 1;
    for (int trial = 0; trial < TRIALS_MAX; trial++) {
        Incline at = incline_at(ascent, even, bend_count, length);
        if (fabs(at.slope) <= SLOPE_LEFT * even.slope || (at.slope > 0 && trial == 0))
            break;
        *(at.slope > 0 ? &bracket.low : &bracket.high) = length;
        length += at.slope / at.fall;
        if (!(length > bracket.low && length < bracket.high))
            length = 0.5 * (bracket.low + bracket.high);
    }
    return length;
}

static void advance(Ascent *ascent, double length)
{
    for (Motion *m = ascent->motions; m < ascent->motions + ascent->row_count; m++) {
        double move = length * m->direction;
        m->moved += move;
        m->gradient_mw -= move * m->softness;
        m->reach = larger(m->reach, REACH_GROWTH * fabs(move));
    }
    for (Answer *a = ascent->answers; a < ascent->answers + ascent->column_count; a++)
        if (a->pull != 0)
            answer_want(ascent, a, a->wanted_mw + length * a->give * a->pull);
}

int ascent_climb(Ascent *ascent, Elimination *system, double tolerance_mw, int iterations_max)
{
    int done = 0;
    for (; done < iterations_max && largest_gradient_mw(ascent) > tolerance_mw; done++) {
        choose_direction(ascent, system);
        advance(ascent, search_line(ascent));
    }
    return done;
}
