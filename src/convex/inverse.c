/* Factors have ones on their diagonals, and one scaling follows them all. So a column with a single
 * entry, as most have, needs no factor. */
#include "inverse.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "layout.h"

enum { WORD_BITS = 64 };
/* Anything smaller is what rounding left of a zero. */
static const double NOISE = 1e-11;

/* It takes multiples of its row from other rows. */
typedef struct {
    int row, first_term, end_term;
    int earlier; /* the factor before it that has this row, or NONE */
} Factor;

typedef struct {
    int row, factor;
    int earlier; /* the term before it that has this row, or NONE */
    double multiple;
} Term;

typedef struct {
    double pivot, scale; /* each is one over the other */
    int last_factor, last_term;
} Head;

struct Inverse {
    Arena *arena;
    Head *heads; /* for each row */
    Factor *factors;
    Term *terms;
    uint64_t *due; /* a bit for each factor that the product at hand has yet to meet */
    long visits;
    int row_count, factor_count, term_count;
    int factor_room, term_room, due_room;
};

Inverse *inverse_new(Arena *arena, int row_count)
{
    Inverse *inverse = ARENA_ARRAY(arena, Inverse, 1);
    *inverse = (Inverse){arena, ARENA_ARRAY(arena, Head, row_count), .row_count = row_count};
    ARENA_RESERVE(arena, inverse->factors, inverse->factor_room, row_count);
    ARENA_RESERVE(arena, inverse->terms, inverse->term_room, 2 * row_count);
    inverse_clear(inverse);
    return inverse;
}

void inverse_clear(Inverse *inverse)
{
    for (int r = 0; r < inverse->row_count; r++)
        inverse->heads[r] = (Head){1, 1, NONE, NONE};
    inverse->factor_count = inverse->term_count = 0;
}

static inline void make_due(Inverse *inverse, unsigned factor)
{
    inverse->due[factor / WORD_BITS] |= UINT64_C(1) << (factor % WORD_BITS);
}

/* The row is no longer zero once factor `done` is applied. */
static inline void call_factors_after(Inverse *inverse, int row, int done)
{
    for (int f = inverse->heads[row].last_factor; f > done; f = inverse->factors[f].earlier)
        make_due(inverse, f);
}

static inline void apply_forward(Inverse *inverse, int f, Sparse *column)
{
    const Factor *factor = &inverse->factors[f];
    double value = column->values[factor->row];
    if (fabs(value) < NOISE)
        return;
    inverse->visits += 1 + factor->end_term - factor->first_term;
    for (int k = factor->first_term; k < factor->end_term; k++) {
        const Term *term = &inverse->terms[k];
        if (!column->is_listed[term->row])
            call_factors_after(inverse, term->row, f);
        sparse_add(column, term->row, -term->multiple * value);
    }
}

static void scale(const Inverse *inverse, Sparse *vector)
{
    for (int k = 0; k < vector->count; k++)
        vector->values[vector->listed[k]] *= inverse->heads[vector->listed[k]].scale;
}

void inverse_express(Inverse *inverse, Sparse *column)
{
    for (int k = 0; k < column->count; k++)
        call_factors_after(inverse, column->listed[k], NONE);
    for (int word = 0; word * WORD_BITS < inverse->factor_count; word++) {
        while (inverse->due[word] != 0) {
            int bit = __builtin_ctzll(inverse->due[word]);
            inverse->due[word] ^= UINT64_C(1) << bit;
            apply_forward(inverse, word * WORD_BITS + bit, column);
        }
    }
    scale(inverse, column);
}

/* Likewise, where factors are applied from the last to the first. */
static inline void call_factors_before(Inverse *inverse, int row, int done)
{
    for (int k = inverse->heads[row].last_term; k != NONE; k = inverse->terms[k].earlier)
        if (inverse->terms[k].factor < done)
            make_due(inverse, inverse->terms[k].factor);
}

static inline void apply_backward(Inverse *inverse, int f, Sparse *prices)
{
    const Factor *factor = &inverse->factors[f];
    double sum = 0;
    inverse->visits += 1 + factor->end_term - factor->first_term;
    for (int k = factor->first_term; k < factor->end_term; k++)
        sum += inverse->terms[k].multiple * prices->values[inverse->terms[k].row];
    if (fabs(sum) < NOISE)
        return;
    if (!prices->is_listed[factor->row])
        call_factors_before(inverse, factor->row, f);
    sparse_add(prices, factor->row, -sum);
}

void inverse_price(Inverse *inverse, Sparse *earnings)
{
    scale(inverse, earnings);
    for (int k = 0; k < earnings->count; k++)
        call_factors_before(inverse, earnings->listed[k], inverse->factor_count);
    for (int word = (inverse->factor_count + WORD_BITS - 1) / WORD_BITS - 1; word >= 0; word--) {
        while (inverse->due[word] != 0) {
            int bit = WORD_BITS - 1 - __builtin_clzll(inverse->due[word]);
            inverse->due[word] ^= UINT64_C(1) << bit;
            apply_backward(inverse, word * WORD_BITS + bit, earnings);
        }
    }
}

static void add_terms(Inverse *inverse, int row, const Sparse *sum)
{
    ARENA_RESERVE(inverse->arena, inverse->terms, inverse->term_room,
                  inverse->term_count + sum->count);
    for (int k = 0; k < sum->count; k++) {
        int r = sum->listed[k];
        if (r == row || fabs(sum->values[r]) < NOISE)
            continue;
        Head *head = &inverse->heads[r];
        inverse->terms[inverse->term_count] =
            (Term){r, inverse->factor_count, head->last_term,
                   sum->values[r] * head->pivot * inverse->heads[row].scale};
        head->last_term = inverse->term_count++;
    }
}

void inverse_replace(Inverse *inverse, int row, const Sparse *sum)
{
    Head *head = &inverse->heads[row];
    head->pivot *= sum->values[row];
    head->scale = 1 / head->pivot;
    int f = inverse->factor_count, first_term = inverse->term_count;
    add_terms(inverse, row, sum);
    if (inverse->term_count == first_term)
        return;
    ARENA_RESERVE(inverse->arena, inverse->factors, inverse->factor_room, f + 1);
    ARENA_RESERVE(inverse->arena, inverse->due, inverse->due_room, f / WORD_BITS + 1);
    inverse->factors[f] = (Factor){row, first_term, inverse->term_count, head->last_factor};
    head->last_factor = inverse->factor_count++;
}

struct InverseMark {
    Head *heads;
    int factor_count, term_count;
};

InverseMark *inverse_mark(const Inverse *inverse, InverseMark *mark)
{
    if (mark == NULL) {
        mark = ARENA_ARRAY(inverse->arena, InverseMark, 1);
        mark->heads = ARENA_ARRAY(inverse->arena, Head, inverse->row_count);
    }
    memcpy(mark->heads, inverse->heads, inverse->row_count * sizeof *mark->heads);
    mark->factor_count = inverse->factor_count;
    mark->term_count = inverse->term_count;
    return mark;
}

void inverse_rewind(Inverse *inverse, const InverseMark *mark)
{
    memcpy(inverse->heads, mark->heads, inverse->row_count * sizeof *mark->heads);
    inverse->factor_count = mark->factor_count;
    inverse->term_count = mark->term_count;
}

long inverse_visits(const Inverse *inverse)
{
    return inverse->visits;
}

int inverse_size(const Inverse *inverse)
{
    return inverse->term_count;
}
