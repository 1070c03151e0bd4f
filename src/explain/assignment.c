/* Prices are settled one by one, each by the plainest indifference in which it alone is still
 * open: first own offers, then outward over the lines. What stays open is set by several
 * indifferences together, and is matched one to one with an independent set of them. */
#include "assignment.h"

#include <stdlib.h>

#include "independence.h"
#include "least_squares.h"

typedef struct {
    const Indifference *indifference;
    int unknown_count, open_count;
    bool independent;
    int sets;       /* the unknown that it is matched with */
    int visited_by; /* the last unknown whose search came by */
} Equation;

typedef struct {
    Part part;
    int count, room;
    int *equations; /* the plainest first */
} Mentions;

typedef struct {
    Inquiry *inquiry;
    int equation_count;
    Equation *equations;
    Mentions *mentions; /* of each unknown */
    bool *open;
    Setter *setters;
} Assignment;

/* That a price is zero explains it only if nothing else does. Equals stay in the order found. */
static int compare_plainness(const void *a, const void *b)
{
    const Equation *one = a;
    const Equation *other = b;
    int last = (one->indifference->cause == CAUSE_LEAST_OF_RANGE) -
               (other->indifference->cause == CAUSE_LEAST_OF_RANGE);
    if (last != 0)
        return last;
    if (one->unknown_count != other->unknown_count)
        return one->unknown_count - other->unknown_count;
    return (int)(one->indifference - other->indifference);
}

static void list_equations(Assignment *assignment)
{
    const Inquiry *inquiry = assignment->inquiry;
    for (int e = 0; e < inquiry->found_count; e++) {
        const Indifference *found = &inquiry->found[e];
        int count = 0;
        for (int p = 0; p < found->part_count; p++)
            count += found->parts[p].unknown != NOWHERE;
        assignment->equations[e] = (Equation){found, count, count, false, NOWHERE, NOWHERE};
    }
    qsort(assignment->equations, inquiry->found_count, sizeof(Equation), compare_plainness);
    for (int e = 0; e < inquiry->found_count; e++) {
        const Indifference *found = assignment->equations[e].indifference;
        for (const Part *part = found->parts; part < found->parts + found->part_count; part++) {
            if (part->unknown == NOWHERE)
                continue;
            Mentions *list = &assignment->mentions[part->unknown];
            ARENA_RESERVE(inquiry->arena, list->equations, list->room, list->count + 1);
            list->equations[list->count++] = e;
            list->part = *part;
            assignment->open[part->unknown] = true;
        }
    }
}

static int open_unknown(const Assignment *assignment, const Indifference *indifference)
{
    for (int p = 0; p < indifference->part_count; p++) {
        int unknown = indifference->parts[p].unknown;
        if (unknown != NOWHERE && assignment->open[unknown])
            return unknown;
    }
    return NOWHERE;
}

static void settle_one_by_one(Assignment *assignment)
{
    for (int e = 0; e < assignment->equation_count;) {
        const Equation *equation = &assignment->equations[e++];
        int unknown =
            equation->open_count == 1 ? open_unknown(assignment, equation->indifference) : NOWHERE;
        if (unknown == NOWHERE || !gives_back(equation->indifference, unknown))
            continue;
        bool is_zero = equation->indifference->cause == CAUSE_LEAST_OF_RANGE;
        assignment->setters[unknown] =
            (Setter){equation->indifference, is_zero ? RANGE_LEAST : RANGE_NONE};
        assignment->open[unknown] = false;
        const Mentions *list = &assignment->mentions[unknown];
        for (int i = 0; i < list->count; i++) {
            int next = list->equations[i];
            if (--assignment->equations[next].open_count == 1 && next < e)
                e = next;
        }
    }
}

/* Takes a spare equation, or else one whose unknown can move on to another. */
static bool match(Assignment *assignment, int unknown, int seeker)
{
    const Mentions *list = &assignment->mentions[unknown];
    for (int i = 0; i < 2 * list->count; i++) {
        Equation *equation = &assignment->equations[list->equations[i % list->count]];
        bool taken = equation->sets != NOWHERE;
        if (!equation->independent || equation->visited_by == seeker ||
            taken != (i >= list->count) || !gives_back(equation->indifference, unknown))
            continue;
        equation->visited_by = seeker;
        if (!taken || match(assignment, equation->sets, seeker)) {
            equation->sets = unknown;
            assignment->setters[unknown].indifference = equation->indifference;
            return true;
        }
    }
    return false;
}

/* The matched equation that a free unknown is to share. A party's own comes first: a start that is
 * spread over hours says more than a line that passes the price on. */
static const Equation *equation_to_share(const Assignment *assignment, int unknown)
{
    const Mentions *list = &assignment->mentions[unknown];
    const Equation *best = NULL;
    for (int i = 0; i < list->count; i++) {
        const Equation *equation = &assignment->equations[list->equations[i]];
        bool is_own = equation->indifference->line == NULL;
        if (equation->sets != NOWHERE && gives_back(equation->indifference, unknown) &&
            (best == NULL || is_own || best->indifference->line != NULL))
            best = equation;
    }
    return best;
}

/* Those with the last turns are left free, for the rule of least squares: certificate prices before
 * energy prices, as it has them, and of each those that a party's own indifference bears on. */
static int turn_of(const Assignment *assignment, int unknown)
{
    const Mentions *list = &assignment->mentions[unknown];
    if (!assignment->open[unknown])
        return NOWHERE;
    if (list->part.term.code > TERM_CERTIFICATE_PRICE)
        return 0;
    bool is_own = false;
    for (int i = 0; i < list->count; i++)
        is_own |= assignment->equations[list->equations[i]].indifference->line == NULL;
    return (list->part.term.code == TERM_ENERGY_PRICE ? 1 : 3) + is_own;
}

static const Independence *choose_independent(Assignment *assignment)
{
    const Inquiry *inquiry = assignment->inquiry;
    int *turns = ARENA_ARRAY(inquiry->arena, int, inquiry->unknown_count);
    for (int u = 0; u < inquiry->unknown_count; u++)
        turns[u] = turn_of(assignment, u);
    Independence *basis = independence_new(inquiry->arena, inquiry->unknown_count, turns);
    for (int e = 0; e < assignment->equation_count; e++) {
        Equation *equation = &assignment->equations[e];
        equation->independent =
            equation->open_count > 0 && independence_admit(basis, equation->indifference);
    }
    return basis;
}

static void settle_together(Assignment *assignment)
{
    Inquiry *inquiry = assignment->inquiry;
    const Independence *basis = choose_independent(assignment);
    for (int u = 0; u < inquiry->unknown_count; u++) {
        if (independence_fixes(basis, u) && match(assignment, u, u))
            assignment->open[u] = false;
    }
    Part *parts = ARENA_ARRAY(inquiry->arena, Part, inquiry->unknown_count);
    int *shares_with = ARENA_ARRAY(inquiry->arena, int, inquiry->unknown_count);
    for (int u = 0; u < inquiry->unknown_count; u++) {
        const Equation *equation = assignment->open[u] ? equation_to_share(assignment, u) : NULL;
        shares_with[u] = equation != NULL ? equation->sets : NOWHERE;
        parts[u] = assignment->mentions[u].part;
    }
    divide_shared(inquiry, &(Sharing){basis, parts, shares_with}, assignment->setters);
}

Setter *assign_setters(Inquiry *inquiry)
{
    Arena *arena = inquiry->arena;
    Assignment assignment = {
        .inquiry = inquiry,
        .equation_count = inquiry->found_count,
        .equations = ARENA_ARRAY(arena, Equation, inquiry->found_count),
        .mentions = ARENA_ARRAY(arena, Mentions, inquiry->unknown_count),
        .open = ARENA_ARRAY(arena, bool, inquiry->unknown_count),
        .setters = ARENA_ARRAY(arena, Setter, inquiry->unknown_count),
    };
    list_equations(&assignment);
    settle_one_by_one(&assignment);
    settle_together(&assignment);
    return assignment.setters;
}
