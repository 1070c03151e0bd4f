#include "service/studies.h"

#include <string.h>

#include "base/text.h"
#include "service/child.h"
#include "study/document.h"

enum { STUDIES_KEPT = 4, MESSAGE_BYTES_MAX = 4000 };

/* Until `running` is false, its arenas and its outcome are its thread's. */
typedef struct {
    Studies *all;
    Arena *arena; /* NULL for a free place */
    Arena *work;  /* for the cases and the children's output, until it ends */
    int id;
    StudyOrder order;
    const char **dates;
    const char *messages, *table, *failure;
    pthread_t thread;
    bool joined;
    atomic_int days_done;
    atomic_bool running, unwanted;
} Study;

struct Studies {
    Service *service;
    atomic_int ended;
    pthread_mutex_t lock; /* guards what follows; a study's own thread never takes it */
    int last_id;
    Study kept[STUDIES_KEPT];
};

Studies *studies_new(Arena *arena, Service *service)
{
    Studies *studies = ARENA_ARRAY(arena, Studies, 1);
    studies->service = service;
    pthread_mutex_init(&studies->lock, NULL);
    return studies;
}

static void on_line(void *context, const char *line)
{
    Study *study = context;
    if (strlen(study->messages) < MESSAGE_BYTES_MAX)
        study->messages =
            arena_printf(study->work, "%s; %s", study->messages, text_harmless(study->work, line));
}

static bool go_on(void *context)
{
    return !((Study *)context)->unwanted;
}

/* A new table, or NULL with a failure. A study in which some point fails still writes its table. */
static json_t *study_day(Study *study, const StudyDay *day)
{
    Service *service = study->all->service;
    Settings settings = service_settings(service);
    const char *arguments[] = {service_program(service, &settings),
                               "study",
                               "-",
                               "--spec",
                               CHILD_SECOND_INPUT,
                               "--format=json",
                               NULL};
    study->messages = "";
    ChildOutcome outcome =
        child_run(study->work, &(ChildJob){.arguments = arguments,
                                           .input = day->case_text,
                                           .second_input = study->order.spec_text,
                                           .idle = true,
                                           .deadline_s = settings.clearing.study_deadline_seconds,
                                           .on_line = on_line,
                                           .go_on = go_on,
                                           .context = study});
    json_t *table = json_loads(outcome.output, 0, NULL);
    if (table != NULL) {
        study->table = outcome.output;
        return table;
    }
    study->failure = arena_printf(study->arena, "the study %s%s",
                                  outcome.failure != NULL ? outcome.failure : "wrote no table",
                                  outcome.cancelled ? "" : study->messages);
    return NULL;
}

/* A range that is stopped keeps the days that were done. */
static void *run(void *context)
{
    Study *study = context;
    json_t *days = json_array();
    for (int d = 0; d < study->order.day_count; d++) {
        const StudyDay *day = &study->order.days[d];
        json_t *table = go_on(study) ? study_day(study, day) : NULL;
        if (table == NULL && !go_on(study))
            study->failure = "the study was stopped";
        json_array_append_new(
            days, table ? table : json_pack("{ss ss}", "date", day->date, "error", study->failure));
        study->days_done++;
    }
    const char *table = study->order.is_range ? study_sum(study->work, days) : study->table;
    json_decref(days);
    study->table = table != NULL ? arena_strdup(study->arena, table) : NULL;
    arena_free(study->work);
    study->running = false;
    study->all->ended++;
    return NULL;
}

static Study *find(Studies *studies, int id)
{
    Study *study = &studies->kept[id > 0 ? id % STUDIES_KEPT : 0];
    return study->arena != NULL && study->id == id ? study : NULL;
}

static void stop(Study *study)
{
    if (study == NULL || study->arena == NULL || study->joined)
        return;
    study->unwanted = true;
    pthread_join(study->thread, NULL);
    study->joined = true;
}

void studies_stop(Studies *studies, int id)
{
    pthread_mutex_lock(&studies->lock);
    stop(find(studies, id));
    pthread_mutex_unlock(&studies->lock);
}

static void discard(Study *study)
{
    stop(study);
    arena_free(study->arena);
    study->arena = NULL;
}

void studies_free(Studies *studies)
{
    for (int i = 0; i < STUDIES_KEPT; i++)
        discard(&studies->kept[i]);
    pthread_mutex_destroy(&studies->lock);
}

static int start(Studies *studies, const StudyOrder *order)
{
    Study *study = &studies->kept[++studies->last_id % STUDIES_KEPT];
    discard(study);
    *study = (Study){.all = studies,
                     .arena = arena_new(),
                     .work = arena_new(),
                     .id = studies->last_id,
                     .order = *order,
                     .running = true};
    StudyDay *days = ARENA_ARRAY(study->work, StudyDay, order->day_count);
    study->dates = ARENA_ARRAY(study->arena, const char *, order->day_count);
    for (int d = 0; d < order->day_count; d++) {
        study->dates[d] = arena_strdup(study->arena, order->days[d].date);
        days[d] = (StudyDay){study->dates[d], arena_strdup(study->work, order->days[d].case_text)};
    }
    study->order.days = days;
    study->order.spec_text = arena_strdup(study->work, order->spec_text);
    study->thread = service_start_thread(run, study);
    return study->id;
}

int studies_start(Studies *studies, const StudyOrder *order)
{
    pthread_mutex_lock(&studies->lock);
    const Study *last = find(studies, studies->last_id);
    int id = last != NULL && last->running ? 0 : start(studies, order);
    pthread_mutex_unlock(&studies->lock);
    return id;
}

static StudyStatus status_of(const Study *study, Arena *arena)
{
    StudyStatus status = {.id = study->id, .running = study->running};
    status.day_count = study->order.day_count;
    status.days_done = study->days_done;
    status.dates = ARENA_ARRAY(arena, const char *, status.day_count);
    for (int d = 0; d < status.day_count; d++)
        status.dates[d] = arena_strdup(arena, study->dates[d]);
    if (!status.running && study->table != NULL)
        status.table = arena_strdup(arena, study->table);
    if (!status.running && study->failure != NULL)
        status.failure = arena_strdup(arena, study->failure);
    return status;
}

bool studies_find(Studies *studies, int id, Arena *arena, StudyStatus *status)
{
    pthread_mutex_lock(&studies->lock);
    const Study *study = find(studies, id);
    if (study != NULL)
        *status = status_of(study, arena);
    pthread_mutex_unlock(&studies->lock);
    return study != NULL;
}

int studies_ended(Studies *studies)
{
    return studies->ended;
}
