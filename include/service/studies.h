/* Operators' studies: one at a time, in an idle child, and kept only in memory. */
#ifndef TGCD_SERVICE_STUDIES_H
#define TGCD_SERVICE_STUDIES_H

#include "service/service.h"

/* Only one thread at a time may call these. */
typedef struct Studies Studies;

typedef struct {
    int id;
    const char *day;
    bool running;
    const char *table;   /* JSON, once it is done */
    const char *failure; /* once it has failed */
} StudyStatus;

/* A set of no studies, in the arena. */
Studies *studies_new(Arena *arena, Service *service);

/* Stops any that runs, and frees them all. */
void studies_free(Studies *studies);

/* Starts a study and returns its id; 0 if another is running. */
int studies_start(Studies *studies, const char *day, const char *case_text, const char *spec_text);

/* False if the study is not kept. The texts last until the next start. */
bool studies_find(Studies *studies, int id, StudyStatus *status);

/* Stops the study if it is running, and waits for that. */
void studies_stop(Studies *studies, int id);

/* How many have ended. */
int studies_ended(Studies *studies);

#endif
