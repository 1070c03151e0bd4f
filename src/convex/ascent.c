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

typedef struct {
    Convex *convex;
    const StepSpec *spec;
    Part *const *parts, *const *holding_end, *const *end;
    Workspace *workspace;
    double reach_growth;
} Climb;

static inline Motion *first_motion(const Convex *convex, const Part *part)
{
    return &convex->motions[part->first_row];
}

static inline Motion *end_motion(const Convex *convex, const Part *part)
{
    return &convex->motions[part->end_row];
}

double ascent_crowding(int row_count)
{
    return sqrt(larger(1, row_count / UNCROWDED_ROWS));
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

double ascent_gradient_mw(Convex *convex, const Part *part)
{
    double worst_mw = 0;
    for (Motion *m = first_motion(convex, part), *end = end_motion(convex, part); m < end; m++) {
        if (m->idle_slack != NONE)
            doze(convex, m);
        worst_mw = larger(worst_mw, fabs(m->gradient_mw));
    }
    return worst_mw;
}

static double largest_gradient_mw(const Climb *climb)
{
    double worst_mw = 0;
    for (Part *const *part = climb->parts; part < climb->holding_end; part++)
        worst_mw = larger(worst_mw, ascent_gradient_mw(climb->convex, *part));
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
static void add_nodes(const Convex *convex, const Part *part, Elimination *system)
{
    for (Motion *m = first_motion(convex, part), *end = end_motion(convex, part); m < end; m++)
        m->node = m->idle_slack != NONE
                      ? NONE
                      : elimination_add_node(system, m->softness + fabs(m->gradient_mw) / m->reach,
                                             m->gradient_mw);
}

static void read_direction(const Climb *climb, const Part *part)
{
    Convex *convex = climb->convex;
    for (Motion *m = first_motion(convex, part), *end = end_motion(convex, part); m < end; m++) {
        m->direction = m->node != NONE ? elimination_value(climb->workspace->system, m->node) : 0;
        if (m->moved + m->direction < m->calm.low || m->moved + m->direction > m->calm.high)
            answers_stir(convex, climb->spec, (int)(m - convex->motions));
    }
}

static void choose_direction(const Climb *climb)
{
    Elimination *system = climb->workspace->system;
    elimination_clear(system);
    for (Part *const *part = climb->parts; part < climb->holding_end; part++)
        add_nodes(climb->convex, *part, system);
    for (Part *const *part = climb->parts; part < climb->end; part++)
        for (const Answer *a = (*part)->answers, *end = (*part)->answers_end; a < end; a++)
            if (is_inside(a, a->wanted_mw))
                add_curvature(climb->convex, a, system);
    elimination_solve(system);
    for (Part *const *part = climb->parts; part < climb->holding_end; part++)
        read_direction(climb, *part);
}

static Incline incline_of_rows(const Climb *climb)
{
    Incline incline = {0};
    for (Part *const *part = climb->parts; part < climb->holding_end; part++) {
        const Motion *end = end_motion(climb->convex, *part);
        for (const Motion *m = first_motion(climb->convex, *part); m < end; m++) {
            incline.slope += m->direction * m->gradient_mw;
            incline.fall += m->direction * m->direction * m->softness;
        }
    }
    return incline;
}

/* Adds to the `count` bends the part's columns that meet a limit or leave one in a whole move, and
 * returns how many there are then; `even` gets the rest. */
static int find_bends(const Climb *climb, const Part *part, int count, Incline *even)
{
    const Convex *convex = climb->convex;
    Workspace *workspace = climb->workspace;
    ARENA_RESERVE(workspace->arena, workspace->bends, workspace->bend_room,
                  count + (int)(part->answers_end - part->answers));
    for (Answer *answer = part->answers, *end = part->answers_end; answer < end; answer++) {
        const Entry *entries = &convex->entries[answer->first_entry];
        double pull = 0;
        for (int e = 0; e < answer->entry_count; e++)
            pull += entries[e].factor * convex->motions[entries[e].row].direction;
        answer->pull = pull;
        double aim_mw = answer->wanted_mw + answer->give * pull;
        if (is_inside(answer, answer->wanted_mw) && is_inside(answer, aim_mw))
            even->fall += answer->give * pull * pull;
        else if (clamp(aim_mw, answer->low_mw, answer->high_mw) != answer->mw)
            workspace->bends[count++] = (int)(answer - convex->answers);
    }
    return count;
}

static Incline incline_at(const Climb *climb, Incline even, int bend_count, double length)
{
    Incline incline = {even.slope - length * even.fall, even.fall};
    for (int b = 0; b < bend_count; b++) {
        const Answer *answer = &climb->convex->answers[climb->workspace->bends[b]];
        double aim_mw = answer->wanted_mw + length * answer->give * answer->pull;
        incline.slope -=
            answer->pull * (clamp(aim_mw, answer->low_mw, answer->high_mw) - answer->mw);
        incline.fall += is_inside(answer, aim_mw) ? answer->give * answer->pull * answer->pull : 0;
    }
    return incline;
}

/* A move, no longer than the whole, that leaves little of the slope. */
static double search_line(const Climb *climb)
{
    Incline even = incline_of_rows(climb);
    int bend_count = 0;
    for (Part *const *part = climb->parts; part < climb->end; part++)
        bend_count = find_bends(climb, *part, bend_count, &even);
    Range bracket = {0, 1};
    double length = 1;
    for (int trial = 0; trial < TRIALS_MAX; trial++) {
        Incline at = incline_at(climb, even, bend_count, length);
        if (fabs(at.slope) <= SLOPE_LEFT * even.slope || (at.slope > 0 && trial == 0))
            break;
        *(at.slope > 0 ? &bracket.low : &bracket.high) = length;
        length += at.slope / at.fall;
        if (!(length > bracket.low && length < bracket.high))
            length = 0.5 * (bracket.low + bracket.high);
    }
    return length;
}

/* The rows are left standing still, as another zone must find them. */
static void advance(const Climb *climb, double length)
{
    Convex *convex = climb->convex;
    for (Part *const *part = climb->parts; part < climb->holding_end; part++) {
        for (Motion *m = first_motion(convex, *part), *end = end_motion(convex, *part); m < end;
             m++) {
            double move = length * m->direction;
            m->moved += move;
            m->gradient_mw -= move * m->softness;
            m->reach = larger(m->reach, climb->reach_growth * fabs(move));
            m->direction = 0;
            m->node = NONE;
        }
    }
    for (Part *const *part = climb->parts; part < climb->end; part++)
        for (Answer *a = (*part)->answers, *end = (*part)->answers_end; a < end; a++)
            if (a->pull != 0)
                answer_want(convex, a, a->wanted_mw + length * a->give * a->pull);
}

int ascent_climb(Convex *convex, const Zone *zone, const StepSpec *spec, Workspace *workspace)
{
    Climb climb = {convex,
                   spec,
                   zone->parts,
                   zone->parts + zone->holding_count,
                   zone->parts + zone->count,
                   workspace,
                   1 + (REACH_GROWTH - 1) / ascent_crowding(zone->row_count)};
    int done = 0;
    for (; done < spec->iterations_max && largest_gradient_mw(&climb) > spec->tolerance_mw;
         done++) {
        choose_direction(&climb);
        advance(&climb, search_line(&climb));
    }
    return done;
}
