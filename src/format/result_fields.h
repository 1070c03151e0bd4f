/* The numbers of a result's objects, described once for writing and reading. */
#ifndef TGCD_FORMAT_RESULT_FIELDS_H
#define TGCD_FORMAT_RESULT_FIELDS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    MW_DECIMALS = 3,
    MONEY_DECIMALS = 2,
    FINE_DECIMALS = 6,     /* shares, shadow and hull prices, and multipliers */
    FRACTION_DECIMALS = 8, /* progress and the gap */
};

typedef enum {
    ALWAYS,
    OPTIONAL,         /* always written, but 0 if a reader does not find it */
    WITH_HULL_PRICES, /* in just those results that have hull prices */
    SINCE_RELEASE_2,  /* always written, but only those results must have it */
} Presence;

/* A `double`, or the `double *` of a series, in one of the result's structs. Tables end with {0}.
 */
typedef struct {
    const char *name;
    size_t offset;
    int decimals;
    bool is_series;
    Presence presence;
} ResultField;

extern const ResultField RESULT_TOTALS[], GAME_TOTALS[], CONTRACT_RESULT_FIELDS[],
    LINE_RESULT_FIELDS[], CORRIDOR_RESULT_FIELDS[], STORAGE_RESULT_FIELDS[], AREA_RESULT_FIELDS[],
    MULTIPLIER_FIELDS[];

#endif
