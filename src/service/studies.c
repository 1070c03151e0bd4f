#include "service/studies.h"

#include <string.h>

#include "base/text.h"
#include "service/child.h"

enum { STUDIES_KEPT = 4, MESSAGE_BYTES_MAX = 4000 };

/* Until `running` is false, its arena and its outcome are its thread's. */
typedef struct {
    Studies *all;
    Arena *arena; /* NULL for a free place */
    int id;
    const char *day, *case_text, *spec_text;
    const char *messages, *table, *failure;
    pthread_t thread;
    bool joined;
    atomic_bool running, unwanted;
} Study;

struct Studies {
    Service *service;
    int last_id;
    atomic_int ended;
    Study kept[STUDIES_KEPT];
};

Studies *studies_new(Arena *arena, Service *service)
{
    Studies *studies = ARENA_ARRAY(arena, Studies, 1);
    studies->service = service;
    return studies;
}

static void on_line(void *context, const char *line)
{
    Study *study = context;
    if (strlen(study->messages) < MESSAGE_BYTES_MAX)
        study->messages = arena_printf(study->arena, "%s; %s", study->messages,
                                       text_harmless(study->arena, line));
}

static bool go_on(void *context)
{
    return !((Study *)context)->unwanted;
}

static void *run(void *context)
{
    Study *study = context;
    Service *service = study->all->service;
    Settings settings = service_settings(service);
    const char *arguments[] = {service_program(service, &settings),
                               "study",
                               "-",
                               "--spec",
                               CHILD_SECOND_INPUT,
                               "--format=json",
                               NULL};
    ChildOutcome outcome =
        child_run(study->arena, &(ChildJob){.arguments = arguments,
                                            .input = study->case_text,
                                            .second_input = study->spec_text,
                                            .idle = true,
                                            .deadline_s = settings.clearing.study_deadline_seconds,
                                            .on_line = on_line,
                                            .go_on = go_on,
                                            .context = study});
    /* A study in which some point fails still writes its table, which says so. */
    json_auto_t *table = json_loads(outcome.output, 0, NULL);
    if (table != NULL)
        study->table = outcome.output;
    else
        study->failure = arena_printf(study->arena, "the study %s%s",
                                      outcome.failure != NULL ? outcome.failure : "wrote no table",
                                      outcome.cancelled ? "" : study->messages);
    study->running = false;
    study->all->ended++;
    return NULL;
}

static Study *find(Studies *studies, int id)
{
    Study *study = &studies->kept[id > 0 ? id % STUDIES_KEPT : 0];
    return study->arena != NULL && study->id == id ? study : NULL;
}

void studies_stop(Studies *studies, int id)
{
    Study *study = find(studies, id);
    if (study == NULL || study->joined)
        return;
    study->unwanted = true;
    pthread_join(study->thread, NULL);
    study->joined = true;
}

static void discard(Studies *studies, Study *study)
{
    studies_stop(studies, study->id);
    arena_free(study->arena);
    study->arena = NULL;
}

void studies_free(Studies *studies)
{
    for (int i = 0; i < STUDIES_KEPT; i++)
        discard(studies, &studies->kept[i]);
}

int studies_start(Studies *studies, const char *day, const char *case_text, const char *spec_text)
{
    const Study *last = find(studies, studies->last_id);
    if (last != NULL && last->running)
        return 0;
    Study *study = &studies->kept[++studies->last_id % STUDIES_KEPT];
    discard(studies, study);
    Arena *arena = arena_new();
    *study = (Study){.all = studies,
                     .arena = arena,
                     .id = studies->last_id,
                     .day = arena_strdup(arena, day),
                     .case_text = arena_strdup(arena, case_text),
                     .spec_text = arena_strdup(arena, spec_text),
                     .messages = "",
                     .running = true};
    study->thread = service_start_thread(run, study);
    return study->id;
}

bool studies_find(Studies *studies, int id, StudyStatus *status)
{
    const Study *study = find(studies, id);
    if (study == NULL)
        return false;
    *status = (StudyStatus){.id = id, .day = study->day, .running = study->running};
    if (!status->running) {
        status->table = study->table;
        status->failure = study->failure;
    }
    return true;
}

int studies_ended(Studies *studies)
{
    return studies->ended;
}
