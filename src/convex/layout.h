/* How a programme is stored. Once sealed, every row is an equation. */
#ifndef TGCD_CONVEX_LAYOUT_H
#define TGCD_CONVEX_LAYOUT_H

#include "base/numbers.h"
#include "convex/convex.h"
#include "elimination.h"

enum { NONE = -1 };

typedef struct {
    int row;
    double factor;
} Entry;

/* A row's price on its way. */
typedef struct {
    double moved;       /* since the step began; apart from the price, or rounding would swamp it */
    double gradient_mw; /* the part of the shortfall that the price does not yet reflect */
    double direction, reach, softness;
    /* A row with room and no price sleeps: its slack's answer just follows it, and it stays out of
     * the Newton system. It wakes for good when the room is used up. NONE while it is awake. */
    int idle_slack;
    int node;   /* in the Newton system, or NONE */
    Range calm; /* while it has moved no further, none of its resting columns stirs */
    int first_resting;
} Motion;

/* A column would like wanted_mw, and goes as near to that as its limits allow. */
typedef struct {
    double wanted_mw, mw, low_mw, high_mw;
    double give; /* MW for each unit of price */
    double pull; /* what a whole move adds to its price */
    int column, first_entry, entry_count;
} Answer;

/* A column that rests at a limit. */
typedef struct {
    double stirs_at; /* how far its row's price must move; never 0 */
    int next;        /* of the row's resting columns */
    int part;        /* the column's */
} Resting;

typedef struct {
    RowSpec spec;
    double price;
    double constant_mw;
    double wanted_mw; /* once sealed: what the columns must add up to */
    double shortfall_mw;
    int slack; /* the column that stands for the room between its limits, or NONE */
} Row;

typedef struct {
    double mw, low_mw, high_mw, price;
    double curvature; /* how its price rises with each MW; only ties and least prices have any */
    int first_entry, entry_count;
    Rank rank;
    double taken_mw, offered_mw;
    double *owner_mw;
    double freedom;
    bool draws_on_day;
} Column;

/* Rows and columns that were added one after another, at one place. */
typedef struct {
    int place;
    int first_row, end_row;
    ColumnRun columns; /* without its rows' slacks */
    /* In a step: those of its columns and slacks that do not rest, with room for the others. */
    Answer *answers, *answers_end;
} Part;

/* What one thread needs for Newton's method. */
typedef struct {
    Arena *arena;
    Elimination *system;
    int *bends; /* among the answers */
    int bend_room;
} Workspace;

struct Convex {
    Arena *arena;
    Row *rows;
    Column *columns;
    Entry *entries;
    Part *parts; /* the last has its ends only once sealed */
    int row_count, column_count, entry_count, part_count;
    int row_room, column_room, entry_room, part_room;
    double fixed_cost;

    /* What a step works in, kept because steps are many. */
    Motion *motions;
    Answer *answers;
    Resting *resting;      /* by column */
    Workspace *workspaces; /* by thread */
    Part **part_list;      /* of a zone that is the whole programme */
    int motion_room, answer_room, resting_room, workspace_room, part_list_room;
    Arena *scratch; /* for pivots; NULL before the first */
};

/* Turns each row into an equation, with a costless column for any room between its limits. */
void convex_seal(Convex *convex);

/* Sets each row's shortfall from the columns. */
void convex_measure(Convex *convex);

/* Hand the answer to the owners. */
void convex_tell_columns(Convex *convex);
void convex_tell_prices(const Convex *convex);

/* What a MW of the column costs beyond what it earns at the rows' prices. */
static inline double column_loss(const Convex *convex, const Column *column)
{
    double loss = column->price;
    const Entry *entry = &convex->entries[column->first_entry];
    for (const Entry *end = entry + column->entry_count; entry < end; entry++)
        loss -= entry->factor * convex->rows[entry->row].price;
    return loss;
}

/* As convex_step, for a programme that is sealed already, and telling no owner. */
StepOutcome convex_step_sealed(Convex *convex, StepSpec spec);

#endif
