#include "points.h"

#include <math.h>
#include <pthread.h>

#include "base/numbers.h"

typedef struct {
    Study *study;
    const StudyOptions *options;
    int first;            /* the point that task 0 clears */
    pthread_mutex_t lock; /* guards the study's arena and `done` */
    int done;
} Run;

const KindOfStudy *study_kind(const Study *study)
{
    static const KindOfStudy *const KINDS[KIND_COUNT] = {
        [KIND_SWEEP] = &SWEEP_STUDY,
        [KIND_POSTED_PRICES] = &POSTED_PRICES_STUDY,
        [KIND_MARKET_POWER] = &MARKET_POWER_STUDY,
    };
    return KINDS[study->spec->kind];
}

void points_new(Study *study, int point_count, int field_count)
{
    study->field_count = field_count;
    study->fields = ARENA_ARRAY(study->arena, const char *, field_count);
    study->point_count = point_count;
    study->points = ARENA_ARRAY(study->arena, Point, point_count);
    for (int p = 0; p < point_count; p++) {
        study->points[p].settings = ARENA_ARRAY(study->arena, Setting, field_count);
        for (int f = 0; f < field_count; f++)
            study->points[p].settings[f] = number_setting(NAN);
    }
}

bool points_new_with_baseline(Study *study, int other_count, const char *name, Problems *problems)
{
    if (study->market->line_count == 0) {
        problems_add(problems, "/kind", "the case has no line, and so no seller to study");
        return false;
    }
    if (other_count >= STUDY_POINTS_MAX) {
        problems_add(problems, "/markups", "these make %d points; the limit is %d", other_count + 1,
                     STUDY_POINTS_MAX);
        return false;
    }
    points_new(study, 1 + other_count, 2);
    study->fields[0] = name;
    study->fields[1] = "markup";
    return true;
}

double marked_up(double price, double markup, Range limits)
{
    return clamp(price + markup * fabs(price), limits.low, limits.high);
}

static void clear_point(Run *run, int index, bool no_fallback)
{
    Study *study = run->study;
    Arena *arena = arena_new();
    PointWork work = {
        .arena = arena,
        .study = study,
        .point = index,
        .options = {.thread_count = 1, .no_fallback = no_fallback, .beside_others = no_fallback},
        .problems = {.arena = arena},
        .market = study->market};
    const Result *result = study_kind(study)->clear(&work);
    const Settlement *settlement =
        result != NULL ? settle_day(arena, work.market, result, &work.problems) : NULL;

    pthread_mutex_lock(&run->lock);
    Point *point = &study->points[index];
    if (settlement != NULL)
        point->figures = figures_new(study->arena, &study->roster, work.market, result, settlement);
    else if (!no_fallback)
        point->error = arena_strdup(study->arena, work.problems.first->cause);
    if ((point->figures != NULL || point->error != NULL) && run->options->report_progress != NULL)
        run->options->report_progress(++run->done, study->point_count);
    pthread_mutex_unlock(&run->lock);
    arena_free(arena);
}

static void clear_by_game(void *context, int task)
{
    Run *run = context;
    clear_point(run, run->first + task, true);
}

/* A point that needs Cbc is cleared afterwards, alone: Cbc runs in a forked child, which would
 * inherit any lock that another thread held. */
static void clear_range(Run *run, Workers *workers, int first, int end)
{
    run->first = first;
    workers_run(workers, end - first, clear_by_game, run);
    for (int p = first; p < end; p++) {
        if (run->study->points[p].figures == NULL)
            clear_point(run, p, false);
    }
}

void points_clear(Study *study, Workers *workers, const StudyOptions *options)
{
    Run run = {.study = study, .options = options, .lock = PTHREAD_MUTEX_INITIALIZER};
    int ahead = study_kind(study)->reads_baseline ? 1 : 0;
    clear_range(&run, workers, 0, ahead);
    clear_range(&run, workers, ahead, study->point_count);
    pthread_mutex_destroy(&run.lock);
}
