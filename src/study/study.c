#include "study/study.h"

#include "base/workers.h"
#include "format/case_json.h"
#include "points.h"

static Study *plan_study(Arena *arena, const json_t *case_document, const json_t *spec_document,
                         Problems *problems)
{
    size_t problems_before = problems->count;
    Study *study = ARENA_ARRAY(arena, Study, 1);
    study->arena = arena;
    study->case_document = case_document;
    study->spec = spec_read(arena, spec_document, problems);
    study->market = study->spec != NULL ? case_read(arena, case_document, problems) : NULL;
    if (study->market == NULL)
        return NULL;
    study->roster = roster_new(arena, study->market);
    study_kind(study)->plan(study, problems);
    return problems->count == problems_before ? study : NULL;
}

bool study_check(Arena *arena, const json_t *case_document, const json_t *spec_document,
                 Problems *problems)
{
    return plan_study(arena, case_document, spec_document, problems) != NULL;
}

Study *study_run(Arena *arena, const json_t *case_document, const json_t *spec_document,
                 const StudyOptions *options, Problems *problems)
{
    size_t problems_before = problems->count;
    Study *study = plan_study(arena, case_document, spec_document, problems);
    if (study == NULL)
        return NULL;
    Workers *workers = workers_new(options->thread_count);
    if (study->spec->kind == KIND_SWEEP)
        sweep_check_all(study, workers, problems);
    bool accepted = problems->count == problems_before;
    if (accepted)
        points_clear(study, workers, options);
    workers_free(workers);
    study->case_document = NULL;
    for (int p = 0; p < study->point_count; p++) {
        if (study->points[p].error != NULL)
            problems_add(problems, "", "point %d did not clear: %s", p + 1, study->points[p].error);
    }
    return accepted ? study : NULL;
}
