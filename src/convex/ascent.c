/* Newton's method with a line search, which finds the top in a finite number of iterations. Parties
 * that are alike stay alike, as nothing depends on their order. */
#include "ascent.h"

#include <math.h>

#include "answers.h"

/* A line search need not be exact, as the next iteration makes up for it. */
enum { TRIALS_MAX = 30 };
static const double SLOPE_LEFT = 0.05;
/* A longer column becomes an unknown: one more node, against a clique of fill. */
enum { CLIQUE_ENTRIES_MAX = 4 };
/* How far beyond its last move a price may go: more saves iterations, until it overshoots. */
static const double REACH_GROWTH = 16;
/* Up to this many rows, a shorter reach or a coarser tolerance would only add steps. */
static const double UNCROWDED_ROWS = 4000;

/* The dual's slope along the direction, and how fast that falls. */
typedef struct {
    double slope, fall;
} Incline;

double ascent_crowding(const Convex *convex)
{
    return sqrt(larger(1, convex->row_count / UNCROWDED_ROWS));
}

/* A row that wakes is as if it had never slept. */
static void doze(Convex *convex, Motion *motion)
{
    Answer *slack = &convex->answers[motion->idle_slack];
    double sum_mw = slack->mw - motion->gradient_mw;
    bool wakes = !is_inside(slack, sum_mw);
    answer_want(convex, slack, wakes ? convex->columns[slack->column].mw : sum_mw);
    motion->idle_slack = wakes ? NONE : motion->idle_slack;
}

static double largest_gradient_mw(Convex *convex)
{
    double worst_mw = 0;
    for (Motion *m = convex->motions; m < convex->motions + convex->row_count; m++) {
        if (m->idle_slack != NONE)
            doze(convex, m);
        worst_mw = larger(worst_mw, fabs(m->gradient_mw));
    }
    return worst_mw;
}

static void add_curvature(const Convex *convex, const Answer *answer, Elimination *system)
{
    const Entry *entry = &convex->entries[answer->first_entry], *end = entry + answer->entry_count;
    Entry awake[CLIQUE_ENTRIES_MAX + 1]; /* by node */
    int count = 0;
    for (; entry < end && count <= CLIQUE_ENTRIES_MAX; entry++) {
        awake[count] = (Entry){convex->motions[entry->row].node, entry->factor};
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
        if (convex->motions[entry->row].node != NONE)
            elimination_add(system, node, convex->motions[entry->row].node, entry->factor);
}

/* A row with no marginal column would leap past its next one and cut short the move of all the
 * others, so each is damped to about its own reach. */
static void choose_direction(Convex *convex, const StepSpec *spec)
{
    Elimination *system = convex->system;
    Motion *end = convex->motions + convex->row_count;
    elimination_clear(system);
    for (Motion *m = convex->motions; m < end; m++)
        m->node = m->idle_slack != NONE
                      ? NONE
                      : elimination_add_node(system, m->softness + fabs(m->gradient_mw) / m->reach,
                                             m->gradient_mw);
    for (const Answer *a = convex->answers; a < convex->answers + convex->answer_count; a++)
        if (is_inside(a, a->wanted_mw))
            add_curvature(convex, a, system);
    elimination_solve(system);
    for (Motion *m = convex->motions; m < end; m++) {
        m->direction = m->node != NONE ? elimination_value(system, m->node) : 0;
        if (m->moved + m->direction < m->calm.low || m->moved + m->direction > m->calm.high)
            answers_stir(convex, spec, (int)(m - convex->motions));
    }
}

/* Lists the columns that meet a limit or leave one in a whole move; `even` gets the rest. */
static int find_bends(Convex *convex, Incline *even)
{
    for (const Motion *m = convex->motions; m < convex->motions + convex->row_count; m++) {
        even->slope += m->direction * m->gradient_mw;
        even->fall += m->direction * m->direction * m->softness;
    }
    int count = 0;
    for (int c = 0; c < convex->answer_count; c++) {
        Answer *answer = &convex->answers[c];
        const Entry *entries = &convex->entries[answer->first_entry];
        double pull = 0;
        for (int e = 0; e < answer->entry_count; e++)
            pull += entries[e].factor * convex->motions[entries[e].row].direction;
        answer->pull = pull;
        double aim_mw = answer->wanted_mw + answer->give * pull;
        if (is_inside(answer, answer->wanted_mw) && is_inside(answer, aim_mw))
            even->fall += answer->give * pull * pull;
        else if (clamp(aim_mw, answer->low_mw, answer->high_mw) != answer->mw)
            convex->bends[count++] = c;
    }
    return count;
}

static Incline incline_at(const Convex *convex, Incline even, int bend_count, double length)
{
    Incline incline = {even.slope - length * even.fall, even.fall};
    for (int b = 0; b < bend_count; b++) {
        const Answer *answer = &convex->answers[convex->bends[b]];
        double aim_mw = answer->wanted_mw + length * answer->give * answer->pull;
        incline.slope -=
            answer->pull * (clamp(aim_mw, answer->low_mw, answer->high_mw) - answer->mw);
        incline.fall += is_inside(answer, aim_mw) ? answer->give * answer->pull * answer->pull : 0;
    }
    return incline;
}

/* A move, no longer than the whole, that leaves little of the slope. */
static double search_line(Convex *convex)
{
    Incline even = {0};
    int bend_count = find_bends(convex, &even);
    Range bracket = {0, 1};
    double length = 1;
    for (int trial = 0; trial < TRIALS_MAX; trial++) {
        Incline at = incline_at(convex, even, bend_count, length);
        if (fabs(at.slope) <= SLOPE_LEFT * even.slope || (at.slope > 0 && trial == 0))
            break;
        *(at.slope > 0 ? &bracket.low : &bracket.high) = length;
        length += at.slope / at.fall;
        if (!(length > bracket.low && length < bracket.high))
            length = 0.5 * (bracket.low + bracket.high);
    }
    return length;
}

static void advance(Convex *convex, double length)
{
    double growth = 1 + (REACH_GROWTH - 1) / ascent_crowding(convex);
    for (Motion *m = convex->motions; m < convex->motions + convex->row_count; m++) {
        double move = length * m->direction;
        m->moved += move;
        m->gradient_mw -= move * m->softness;
        m->reach = larger(m->reach, growth * fabs(move));
    }
    for (Answer *a = convex->answers; a < convex->answers + convex->answer_count; a++)
        if (a->pull != 0)
            answer_want(convex, a, a->wanted_mw + length * a->give * a->pull);
}

int ascent_climb(Convex *convex, const StepSpec *spec)
{
    ARENA_RESERVE(convex->arena, convex->bends, convex->bend_room, convex->column_count);
    double tolerance_mw =
        larger(spec->tolerance_mw, (1 - 1 / ascent_crowding(convex)) * spec->coarse_mw);
    int done = 0;
    for (; done < spec->iterations_max && largest_gradient_mw(convex) > tolerance_mw; done++) {
        choose_direction(convex, spec);
        advance(convex, search_line(convex));
    }
    return done;
}
