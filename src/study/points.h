/* A study as a list of points, and what each kind of study does to define and clear them. */
#ifndef TGCD_STUDY_POINTS_H
#define TGCD_STUDY_POINTS_H

#include "clearing/clearing.h"
#include "figures.h"
#include "spec.h"
#include "study/study.h"

typedef struct {
    Setting *settings; /* one for each of the study's fields */
    Figures *figures;  /* NULL until it has cleared */
    const char *error; /* why it did not */
} Point;

struct Study {
    Arena *arena;
    const StudySpec *spec;
    const json_t *case_document; /* only until the study has run */
    const Market *market;        /* the case as it stands */
    Roster roster;
    int field_count, point_count;
    const char **fields; /* what sets the points apart */
    Point *points;
};

/* The clearing of one point, on a thread and in an arena of its own. */
typedef struct {
    Arena *arena;
    const Study *study;
    int point;
    ClearingOptions options;
    Problems problems;
    const Market *market; /* what the result is reckoned against; starts as the study's */
} PointWork;

typedef struct {
    /* Lists the points, or adds problems if the spec does not fit the case. */
    void (*plan)(Study *study, Problems *problems);
    /* Returns the point's result, or NULL with problems. */
    Result *(*clear)(PointWork *work);
    bool has_baseline;   /* the first point is the case as it stands; the rest compare with it */
    bool reads_baseline; /* so that one must clear before the others start */
} KindOfStudy;

extern const KindOfStudy SWEEP_STUDY, POSTED_PRICES_STUDY, MARKET_POWER_STUDY;

/* The kind that the study's spec names. */
const KindOfStudy *study_kind(const Study *study);

/* Gives the study its points, with their settings blank. */
void points_new(Study *study, int point_count, int field_count);

/* Gives a study with a baseline its points and two fields, `name` and markup. False, with a
 * problem, if there would be too many or if the case has no seller. */
bool points_new_with_baseline(Study *study, int other_count, const char *name, Problems *problems);

/* Clears every point, one a thread. */
void points_clear(Study *study, Workers *workers, const StudyOptions *options);

/* The market at a point of a sweep; NULL, with problems that point into the spec, if invalid. */
Market *sweep_market(Arena *arena, const Study *study, int point, Problems *problems);

/* Adds the problems of the first invalid point of a sweep, if there is one. */
void sweep_check_all(const Study *study, Workers *workers, Problems *problems);

/* Who gains and who loses at a point of a market-power study. It and the first have cleared. */
ScreenFigures market_power_screen(const Study *study, const Point *point);

/* A price raised by a fraction of its size, whichever its sign, and kept inside the limits. */
double marked_up(double price, double markup, Range limits);

#endif
