/* Each figure of a study, described once: its names, its rounding, and how days add up. */
#ifndef TGCD_STUDY_COLUMNS_H
#define TGCD_STUDY_COLUMNS_H

#include <stdbool.h>
#include <stddef.h>

/* Over several days prices are averaged, energy and money added, and the greatest gap kept. */
typedef enum {
    UNIT_TEXT,
    UNIT_SETTING, /* a value from the spec */
    UNIT_PRICE,
    UNIT_MWH,
    UNIT_MONEY,
    UNIT_FRACTION,
    UNIT_GAP,
} ColumnUnit;

/* A table of these ends with {0}. */
typedef struct {
    const char *key;   /* in JSON and in files */
    const char *label; /* on a terminal; NULL if it is not shown there */
    ColumnUnit unit;
    size_t offset;     /* of a number, in the struct that the table describes */
    const char *whole; /* the key of what a fraction is a part of */
} Column;

/* Of Figures, AreaFigures and ScreenFigures. */
extern const Column POINT_COLUMNS[], AREA_COLUMNS[], SCREEN_COLUMNS[];

/* The places to which a unit is rounded in JSON and in files. */
int unit_decimals(ColumnUnit unit);

#endif
