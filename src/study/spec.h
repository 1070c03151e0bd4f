/* What a study is asked to do. */
#ifndef TGCD_STUDY_SPEC_H
#define TGCD_STUDY_SPEC_H

#include <jansson.h>
#include <math.h>
#include <stdbool.h>

#include "base/arena.h"
#include "base/problems.h"
#include "format/fields.h"

typedef enum { KIND_SWEEP, KIND_POSTED_PRICES, KIND_MARKET_POWER, KIND_COUNT } StudyKind;

/* What sets a point apart: text if there is any, or else a number or a flag. NAN is none. */
typedef struct {
    const char *text;
    double number;
    bool is_flag;
} Setting;

static inline Setting text_setting(const char *text)
{
    return (Setting){.text = text, .number = NAN};
}

static inline Setting number_setting(double number)
{
    return (Setting){.number = number};
}

/* A field of the case and the values that it takes. At point p it has values[p / stride % count],
 * so fields varied together have the same stride. */
typedef struct {
    const char *path;
    const char *place; /* where in the spec it is */
    bool scale;        /* the values multiply what the case states */
    int count, stride;
    Setting *values;
} Variation;

/* A price that the spec leaves out is NAN. */
typedef struct {
    const char *seller_id;
    double energy_price, certificate_price;
} PostedPrice;

typedef struct {
    StudyKind kind;
    const char *title; /* may be NULL */
    bool has_pricing;  /* in place of the case's rule */
    Pricing pricing;
    int variation_count, markup_count, posted_count;
    Variation *variations;
    int grid_size;   /* the points of a sweep */
    double *markups; /* fractions: 0.1 adds a tenth */
    PostedPrice *posted;
} StudySpec;

extern const char *const STUDY_KIND_NAMES[KIND_COUNT];

/* Reads all that can be told without the case; NULL if there are problems. */
StudySpec *spec_read(Arena *arena, const json_t *document, Problems *problems);

/* Reads a spec's `vary` list into its variations and grid size. */
void spec_read_grid(FieldReader *reader, const Node *vary, StudySpec *spec);

/* The length of a list that must be given and hold from 1 to `most` items; 0 after a problem. */
int spec_list_length(FieldReader *reader, const Node *list, int most);

/* The value of a variation at a point of the grid. */
static inline Setting variation_value(const Variation *variation, int point)
{
    return variation->values[point / variation->stride % variation->count];
}

#endif
