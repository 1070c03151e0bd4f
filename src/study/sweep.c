/* A sweep: the case with some of its fields varied over a grid. */
#include "case_edit.h"
#include "format/case_json.h"
#include "format/text_buffer.h"
#include "points.h"

static bool edit_case(Arena *arena, const StudySpec *spec, int point, json_t *document,
                      Problems *problems)
{
    size_t problems_before = problems->count;
    json_t *edited = json_object();
    for (int v = 0; v < spec->variation_count; v++) {
        const Variation *variation = &spec->variations[v];
        const char *fault =
            case_edit(arena, document, variation, variation_value(variation, point), edited);
        if (fault != NULL)
            problems_add(problems, variation->place, "%s: %s", variation->path, fault);
    }
    json_decref(edited);
    return problems->count == problems_before;
}

static const char *describe_point(Arena *arena, const StudySpec *spec, int point)
{
    TextBuffer text = {.arena = arena};
    for (int v = 0; v < spec->variation_count; v++) {
        const Variation *variation = &spec->variations[v];
        text_buffer_add(&text, v > 0 ? ", " : "");
        text_buffer_add(&text, variation->path);
        text_buffer_add(&text, variation->scale ? "*=" : "=");
        Setting value = variation_value(variation, point);
        if (value.is_flag)
            text_buffer_add(&text, value.number != 0 ? "true" : "false");
        else if (value.text != NULL)
            text_buffer_add(&text, value.text);
        else
            text_buffer_add_exact(&text, value.number);
    }
    return text.bytes;
}

Market *sweep_market(Arena *arena, const Study *study, int point, Problems *problems)
{
    json_t *document = json_deep_copy(study->case_document);
    Problems faults = {.arena = arena};
    bool edited = edit_case(arena, study->spec, point, document, problems);
    Market *market = edited ? case_read(arena, document, &faults) : NULL;
    json_decref(document);
    const char *settings = faults.count > 0 ? describe_point(arena, study->spec, point) : NULL;
    for (const Problem *fault = faults.first; fault != NULL; fault = fault->next)
        problems_add(problems, "/vary", "with %s the case is invalid: %s: %s", settings,
                     fault->path, fault->cause);
    return market;
}

/* `problems` may be NULL. */
static bool check_point(const Study *study, int point, Problems *problems)
{
    Arena *arena = arena_new();
    Problems unread = {.arena = arena};
    bool valid = sweep_market(arena, study, point, problems != NULL ? problems : &unread) != NULL;
    arena_free(arena);
    return valid;
}

typedef struct {
    const Study *study;
    bool *valid;
} GridCheck;

static void check_task(void *context, int point)
{
    GridCheck *check = context;
    check->valid[point] = check_point(check->study, point, NULL);
}

void sweep_check_all(const Study *study, Workers *workers, Problems *problems)
{
    GridCheck check = {study, ARENA_ARRAY(study->arena, bool, study->point_count)};
    workers_run(workers, study->point_count, check_task, &check);
    for (int p = 0; p < study->point_count; p++) {
        if (!check.valid[p]) {
            check_point(study, p, problems);
            return;
        }
    }
}

static void plan(Study *study, Problems *problems)
{
    const StudySpec *spec = study->spec;
    if (!check_point(study, 0, problems) || !check_point(study, spec->grid_size - 1, problems))
        return;
    points_new(study, spec->grid_size, spec->variation_count);
    for (int v = 0; v < spec->variation_count; v++) {
        const Variation *variation = &spec->variations[v];
        study->fields[v] = variation->scale ? arena_printf(study->arena, "%s (x)", variation->path)
                                            : variation->path;
        for (int p = 0; p < study->point_count; p++)
            study->points[p].settings[v] = variation_value(variation, p);
    }
}

static Result *clear(PointWork *work)
{
    work->market = sweep_market(work->arena, work->study, work->point, &work->problems);
    if (work->market == NULL)
        return NULL;
    return clear_market(work->arena, work->market, &work->options, &work->problems);
}

const KindOfStudy SWEEP_STUDY = {.plan = plan, .clear = clear};
