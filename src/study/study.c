#include "study/study.h"

#include "base/workers.h"
#include "format/case_json.h"
#include "model/pricing.h"
#include "points.h"

/* A new reference to the case as the spec prices it, which shares all but its rules. */
static json_t *with_pricing(const json_t *case_document, const StudySpec *spec)
{
    json_t *document = json_copy((json_t *)case_document);
    json_t *rules = json_object_get(document, "rules");
    if (spec->has_pricing && (rules == NULL || json_is_object(rules))) {
        rules = rules != NULL ? json_copy(rules) : json_object();
        json_object_set_new(rules, "pricing", json_string(pricing_name(spec->pricing)));
        json_object_set_new(document, "rules", rules);
    }
    return document;
}

static Study *plan_study(Arena *arena, const json_t *case_document, const StudySpec *spec,
                         Problems *problems)
{
    size_t problems_before = problems->count;
    Study *study = ARENA_ARRAY(arena, Study, 1);
    study->arena = arena;
    study->case_document = case_document;
    study->spec = spec;
    study->market = case_read(arena, case_document, problems);
    if (study->market == NULL)
        return NULL;
    study->roster = roster_new(arena, study->market);
    study_kind(study)->plan(study, problems);
    return problems->count == problems_before ? study : NULL;
}

bool study_check(Arena *arena, const json_t *case_document, const json_t *spec_document,
                 Problems *problems)
{
    const StudySpec *spec = spec_read(arena, spec_document, problems);
    json_auto_t *document = spec != NULL ? with_pricing(case_document, spec) : NULL;
    return spec != NULL && plan_study(arena, document, spec, problems) != NULL;
}

Study *study_run(Arena *arena, const json_t *case_document, const json_t *spec_document,
                 const StudyOptions *options, Problems *problems)
{
    size_t problems_before = problems->count;
    const StudySpec *spec = spec_read(arena, spec_document, problems);
    json_auto_t *document = spec != NULL ? with_pricing(case_document, spec) : NULL;
    Study *study = spec != NULL ? plan_study(arena, document, spec, problems) : NULL;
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
