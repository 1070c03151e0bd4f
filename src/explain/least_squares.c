#include "least_squares.h"

#include <math.h>

/* A price that moves less than this with another does not move with it. */
static const double LEAST_MOVE = 1e-9;

/* The prices that share an indifference: the one that it was matched with, and free ones. */
typedef struct {
    int matched, free_count;
    int *free;
    Indifference *conditions; /* for each free price, that moving it does not lower the squares */
    double *moves;
} Group;

static void add_all(Inquiry *inquiry, const Indifference *indifference, double times)
{
    for (int p = 0; p < indifference->part_count; p++)
        draft_add(inquiry, indifference->parts[p], times * indifference->parts[p].term.factor);
}

static void begin_like(Inquiry *inquiry, const Indifference *whole)
{
    draft_begin(inquiry, whole->cause, whole->id);
    inquiry->draft.line = whole->line;
    inquiry->draft.plans = whole->plans;
}

/* At the least sum of squares, the prices of a kind times their moves add up to nothing. */
static Indifference least_condition(Inquiry *inquiry, const Sharing *sharing, const Group *group,
                                    int free)
{
    independence_moves(sharing->basis, free, group->moves);
    draft_begin(inquiry, CAUSE_LEAST_OF_RANGE, NULL);
    for (int u = 0; u < inquiry->unknown_count; u++) {
        Part part = sharing->parts[u];
        if (fabs(group->moves[u]) < LEAST_MOVE || part.term.code != sharing->parts[free].term.code)
            continue;
        part.on_arrival = false;
        part.term.linked = u != free && u != group->matched;
        draft_add(inquiry, part, group->moves[u]);
    }
    return draft_copy(inquiry);
}

/* The matched price's part comes last. False if the prices are not the least. */
static bool divide(Inquiry *inquiry, const Group *group, const Indifference *whole,
                   Indifference *parts)
{
    Indifference *last = &parts[group->free_count];
    begin_like(inquiry, whole);
    add_all(inquiry, whole, 1);
    for (int f = 0; f < group->free_count; f++)
        add_all(inquiry, &group->conditions[f], -factor_of(whole, group->free[f]));
    *last = draft_copy(inquiry);
    bool holds = gives_back(last, group->matched);
    for (int f = 0; holds && f < group->free_count; f++) {
        const Indifference *condition = &group->conditions[f];
        begin_like(inquiry, whole);
        add_all(inquiry, condition, 1);
        add_all(inquiry, last,
                -factor_of(condition, group->matched) / factor_of(last, group->matched));
        parts[f] = draft_copy(inquiry);
        holds = gives_back(&parts[f], group->free[f]);
    }
    return holds;
}

static void settle_group(Inquiry *inquiry, const Sharing *sharing, Group *group, Setter *setters)
{
    const Indifference *whole = setters[group->matched].indifference;
    Indifference *parts = ARENA_ARRAY(inquiry->arena, Indifference, group->free_count + 1);
    bool is_least = true; /* the rule says nothing of multipliers */
    for (int f = 0; f < group->free_count; f++) {
        is_least &= sharing->parts[group->free[f]].term.code <= TERM_CERTIFICATE_PRICE;
        group->conditions[f] = least_condition(inquiry, sharing, group, group->free[f]);
    }
    is_least = is_least && divide(inquiry, group, whole, parts);
    for (int f = 0; f <= group->free_count; f++)
        setters[f < group->free_count ? group->free[f] : group->matched] =
            is_least ? (Setter){&parts[f], RANGE_LEAST} : (Setter){whole, RANGE_ANY};
}

void divide_shared(Inquiry *inquiry, const Sharing *sharing, Setter *setters)
{
    int count = inquiry->unknown_count;
    Group group = {.free = ARENA_ARRAY(inquiry->arena, int, count),
                   .conditions = ARENA_ARRAY(inquiry->arena, Indifference, count),
                   .moves = ARENA_ARRAY(inquiry->arena, double, count)};
    for (group.matched = 0; group.matched < count; group.matched++) {
        if (!independence_fixes(sharing->basis, group.matched))
            continue;
        group.free_count = 0;
        for (int u = 0; u < count; u++) {
            if (sharing->shares_with[u] == group.matched)
                group.free[group.free_count++] = u;
        }
        if (group.free_count > 0)
            settle_group(inquiry, sharing, &group, setters);
    }
}
