/* Studies of stored days: one at a time, in an idle child, and kept only in memory. */
#ifndef TGCD_SERVICE_STUDIES_H
#define TGCD_SERVICE_STUDIES_H

#include "service/service.h"

/* Any thread may call these. */
typedef struct Studies Studies;

typedef struct {
    const char *date, *case_text;
} StudyDay;

typedef struct {
    const char *spec_text;
    bool is_range; /* its table adds up the days, even if there is only one */
    int day_count;
    const StudyDay *days;
} StudyOrder;

typedef struct {
    int id;
    int day_count, days_done;
    const char **dates;
    bool running;
    const char *table;   /* JSON, once it is done */
    const char *failure; /* once it has failed, or a day of its range has */
} StudyStatus;

/* A set of no studies, in the arena. */
Studies *studies_new(Arena *arena, Service *service);

/* Stops any that runs, and frees them all. No other call may be under way. */
void studies_free(Studies *studies);

/* Starts a study on a copy of the order, and returns its id; 0 if another is running. */
int studies_start(Studies *studies, const StudyOrder *order);

/* False if the study is not kept. The status lives in the arena. */
bool studies_find(Studies *studies, int id, Arena *arena, StudyStatus *status);

/* Stops the study if it is running, and waits for that. */
void studies_stop(Studies *studies, int id);

/* How many have ended. This never waits. */
int studies_ended(Studies *studies);

#endif
