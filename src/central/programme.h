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

typedef struct {
    Label label;
    double cost, low, high;
    bool whole;
} Column;

typedef struct {
    Label label;
    double low, high;
} Row;

typedef struct {
    int row, column;
    double factor;
} Term;

/* Start one as `Programme programme = {.arena = arena}`. */
typedef struct {
    Arena *arena;
    const char *owner; /* labels what is added next */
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
} Solution;

/* Adds `count` alike columns from 0 to `high`, one a period, and returns the first one's index. */
int programme_add_columns(Programme *programme, const char *kind, int count, double cost,
                          double high);

/* Opens a row, and returns its index. */
int programme_add_row(Programme *programme, const char *kind, int period, double low, double high);

/* Adds a term to the open row, which must not have that column yet. */
void programme_add_term(Programme *programme, double factor, int column);

/* Leaves a column only one value. */
void programme_fix(Programme *programme, int column, double value);

/* Sorts the terms by column, in the programme's arena. */
Matrix programme_matrix(const Programme *programme);

/* Writes free-format MPS. */
void programme_write_mps(const Programme *programme, FILE *out);

/* Averages an optimal solution of a linear programme over columns, and rows, that the programme
 * cannot tell apart. It stays optimal, and alike parties get alike volumes. */
void programme_even_out(const Programme *programme, Solution *solution);

#endif
