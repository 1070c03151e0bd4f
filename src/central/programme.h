/* A mixed-integer programme to be minimised, in no solver's own form. */
#ifndef TGCD_CENTRAL_PROGRAMME_H
#define TGCD_CENTRAL_PROGRAMME_H

#include <stdbool.h>
#include <stdio.h>

#include "base/arena.h"

/* Written as owner_kind_period. */
typedef struct {
    const char *owner, *kind;
    int period;
} Label;

/* Among equally good solutions, the sum of (value + offset)^2 / size is made least, for rank 1
 * first, then for rank 2 and so on. Rank 0 takes no part. */
typedef struct {
    int rank;
    double size, offset;
} TieBreak;

typedef struct {
    Label label;
    double cost, low, high;
    bool whole;
    TieBreak tie;
} Column;

typedef struct {
    Label label;
    double low, high;
    int price_rank; /* of its dual, as in a TieBreak of size 1 */
} Row;

/* In place of a column: the number 1. */
enum { CONSTANT = -2 };

typedef struct {
    int row, column;
    double factor;
} Term;

/* Start one as `Programme programme = {.arena = arena}`. */
typedef struct {
    Arena *arena;
    const char *owner; /* labels what is added next */
    double fixed_cost;
    int column_count, row_count, term_count;
    int column_room, row_room, term_room;
    Column *columns;
    Row *rows;
    Term *terms;
} Programme;

/* The terms, column by column. */
typedef struct {
    int *starts; /* one for each column, and one more */
    int *rows;
    double *factors;
} Matrix;

typedef struct {
    double cost;
    double *values; /* one for each column */
    double *duals;  /* one for each row: the cost of raising its bounds by one */
    /* Where the simplex method ended, for a warm start, and the pivots that it took. */
    const unsigned char *basis;
    int column_count, row_count, pivot_count;
} Solution;

/* Adds `count` alike columns from 0 to `high`, one a period, and returns the first one's index. */
int programme_add_columns(Programme *programme, const char *kind, int count, double cost,
                          double high);

/* Opens a row, and returns its index. */
int programme_add_row(Programme *programme, const char *kind, int period, double low, double high);

/* Adds a term to a row, which must not have that column yet, or to the open row. */
void programme_add_to_row(Programme *programme, int row, double factor, int column);
void programme_add_term(Programme *programme, double factor, int column);

/* Sums those of the terms from `first_term` on, all of one column, that share a row. */
void programme_merge_terms(Programme *programme, int first_term);

/* Leaves a column only one value. */
void programme_fix(Programme *programme, int column, double value);

/* Sorts the terms by column. */
Matrix programme_matrix(Arena *arena, const Programme *programme);

/* Each row's sum at these values. */
double *programme_row_sums(Arena *arena, const Programme *programme, const double *values);

/* Each column's cost, less what its terms are worth at these duals. */
double *programme_reduced_costs(Arena *arena, const Programme *programme, const double *duals);

/* Writes free-format MPS. */
void programme_write_mps(const Programme *programme, FILE *out);

#endif
