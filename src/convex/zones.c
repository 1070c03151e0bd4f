#include "zones.h"

#include "ascent.h"

/* Smaller zones take fewer and quicker iterations, and leave more seams to mend. */
static const int ZONE_ROWS = 20000;
/* With fewer zones than this, nearly all of a programme would be seam. */
static const int ZONES_MIN = 3;
/* A zone takes in settled rows on either side, up to this share of its size. */
static const double MARGIN_SHARE = 0.25;
/* Zones grow from pass to pass, so that seams move, and at worst one zone ends it all. */
static const double GROWTH = 1.4;

/* Places from the first to the last. */
typedef struct {
    int first, last;
} Span;

typedef struct {
    Zone zone;
    Span touched; /* the places of all rows that its parts' columns enter */
    int iterations;
} Task;

typedef struct {
    Arena *arena;
    Convex *convex;
    const StepSpec *spec;
    int place_count;
    int *rows_before; /* each place, and the end */
    Span *touched;    /* by each part's columns, its own place included */
    Task *tasks;
} Zoning;

static Span joined(Span one, Span other)
{
    return (Span){one.first < other.first ? one.first : other.first,
                  one.last > other.last ? one.last : other.last};
}

static bool overlap(Span one, Span other)
{
    return one.first <= other.last && other.first <= one.last;
}

static int rows_in(const Zoning *zoning, int first, int last)
{
    return zoning->rows_before[last + 1] - zoning->rows_before[first];
}

static Span span_touched(const Convex *convex, const Part *part, const int *row_places)
{
    Span span = {part->place, part->place};
    if (part->columns.first == part->columns.end)
        return span;
    const Column *last = &convex->columns[part->columns.end - 1];
    for (int e = convex->columns[part->columns.first].first_entry;
         e < last->first_entry + last->entry_count; e++) {
        int place = row_places[convex->entries[e].row];
        span = joined(span, (Span){place, place});
    }
    return span;
}

static Zoning new_zoning(Arena *arena, Convex *convex, const StepSpec *spec)
{
    const Part *end = convex->parts + convex->part_count;
    Zoning zoning = {arena, convex, spec, .touched = ARENA_ARRAY(arena, Span, convex->part_count)};
    int *row_places = ARENA_ARRAY(arena, int, convex->row_count);
    for (const Part *part = convex->parts; part < end; part++) {
        zoning.place_count = (int)larger(zoning.place_count, part->place + 1);
        for (int r = part->first_row; r < part->end_row; r++)
            row_places[r] = part->place;
    }
    zoning.tasks = ARENA_ARRAY(arena, Task, zoning.place_count);
    zoning.rows_before = ARENA_ARRAY(arena, int, zoning.place_count + 1);
    for (const Part *part = convex->parts; part < end; part++) {
        zoning.rows_before[part->place + 1] += part->end_row - part->first_row;
        zoning.touched[part - convex->parts] = span_touched(convex, part, row_places);
    }
    for (int place = 0; place < zoning.place_count; place++)
        zoning.rows_before[place + 1] += zoning.rows_before[place];
    return zoning;
}

static Task new_task(const Zoning *zoning, Span span)
{
    Convex *convex = zoning->convex;
    Task task = {{.parts = ARENA_ARRAY(zoning->arena, Part *, convex->part_count),
                  .row_count = rows_in(zoning, span.first, span.last)},
                 .touched = span};
    for (int holds = 1; holds >= 0; holds--) {
        task.zone.holding_count = task.zone.count;
        for (int p = 0; p < convex->part_count; p++) {
            int place = convex->parts[p].place;
            if (overlap(span, zoning->touched[p]) && overlap(span, (Span){place, place}) == holds) {
                task.zone.parts[task.zone.count++] = &convex->parts[p];
                task.touched = joined(task.touched, zoning->touched[p]);
            }
        }
    }
    return task;
}

/* The zone round an unsettled place and those that follow it closely, from `first_free` onwards. */
static Span span_round(const Zoning *zoning, const bool *unsettled, int place, int first_free,
                       double size)
{
    Span span = {place, place};
    while (span.first > first_free &&
           rows_in(zoning, span.first - 1, place - 1) <= MARGIN_SHARE * size)
        span.first--;
    while (span.last + 1 < zoning->place_count &&
           rows_in(zoning, span.first, span.last + 1) <= size &&
           rows_in(zoning, place + 1, span.last + 1) <= MARGIN_SHARE * size) {
        span.last++;
        place = unsettled[span.last] ? span.last : place;
    }
    return span;
}

/* Covers every unsettled place with zones of up to `size` rows, and returns how many that takes. */
static int list_tasks(Zoning *zoning, double size)
{
    Convex *convex = zoning->convex;
    bool *unsettled = ARENA_ARRAY(zoning->arena, bool, zoning->place_count);
    for (const Part *part = convex->parts; part < convex->parts + convex->part_count; part++)
        unsettled[part->place] |= ascent_gradient_mw(convex, part) > zoning->spec->tolerance_mw;
    int count = 0;
    for (int place = 0, first_free = 0; place < zoning->place_count; place++) {
        if (place < first_free || !unsettled[place])
            continue;
        Span span = span_round(zoning, unsettled, place, first_free, size);
        zoning->tasks[count++] = new_task(zoning, span);
        first_free = span.last + 1;
    }
    return count;
}

/* Moves to the front some tasks that touch no place in common, and returns how many. */
static int draw_wave(Task *tasks, int count)
{
    int drawn = 0;
    for (int i = 0; i < count; i++) {
        bool apart = true;
        for (int k = 0; k < drawn; k++)
            apart &= !overlap(tasks[k].touched, tasks[i].touched);
        if (apart) {
            Task task = tasks[i];
            tasks[i] = tasks[drawn];
            tasks[drawn++] = task;
        }
    }
    return drawn;
}

static void climb_task(void *context, int index)
{
    const Zoning *zoning = context;
    Task *task = &zoning->tasks[index];
    Workspace *workspace =
        &zoning->convex->workspaces[workers_thread_number(zoning->spec->workers)];
    task->iterations = ascent_climb(zoning->convex, &task->zone, zoning->spec, workspace);
}

static void climb_in_waves(Zoning zoning, int count)
{
    while (count > 0) {
        int drawn = draw_wave(zoning.tasks, count);
        workers_run(zoning.spec->workers, drawn, climb_task, &zoning);
        zoning.tasks += drawn;
        count -= drawn;
    }
}

static Ascent climb_by_zones(Arena *arena, Convex *convex, const StepSpec *spec)
{
    Zoning zoning = new_zoning(arena, convex, spec);
    Ascent ascent = {.solved = true};
    double size = ZONE_ROWS;
    for (int count = 0; ascent.solved && (count = list_tasks(&zoning, size)) > 0;) {
        climb_in_waves(zoning, count);
        for (const Task *task = zoning.tasks; task < zoning.tasks + count; task++) {
            ascent.solved &= task->iterations < spec->iterations_max;
            ascent.iterations +=
                (double)task->iterations * task->zone.row_count / convex->row_count;
        }
        size *= GROWTH;
    }
    return ascent;
}

static Ascent climb_as_one(Convex *convex, const StepSpec *spec)
{
    if (convex->part_list_room < convex->part_count) {
        convex->part_list_room = convex->part_room;
        convex->part_list = ARENA_ARRAY(convex->arena, Part *, convex->part_room);
    }
    for (int p = 0; p < convex->part_count; p++)
        convex->part_list[p] = &convex->parts[p];
    Zone zone = {convex->part_list, convex->part_count, convex->part_count, convex->row_count};
    int iterations = ascent_climb(convex, &zone, spec, convex->workspaces);
    return (Ascent){iterations < spec->iterations_max, iterations};
}

static void open_workspaces(Convex *convex, int count)
{
    int known = convex->workspace_room;
    ARENA_RESERVE(convex->arena, convex->workspaces, convex->workspace_room, count);
    for (int w = known; w < convex->workspace_room; w++) {
        Arena *arena = arena_new_child(convex->arena);
        convex->workspaces[w] = (Workspace){.arena = arena, .system = elimination_new(arena)};
    }
}

int zones_first_rows(const Convex *convex)
{
    return convex->part_count > 1 && convex->row_count > ZONES_MIN * ZONE_ROWS ? ZONE_ROWS
                                                                               : convex->row_count;
}

Ascent zones_climb(Convex *convex, const StepSpec *spec)
{
    open_workspaces(convex, workers_thread_count(spec->workers));
    if (zones_first_rows(convex) == convex->row_count)
        return climb_as_one(convex, spec);
    Arena *arena = arena_new();
    Ascent ascent = climb_by_zones(arena, convex, spec);
    arena_free(arena);
    return ascent;
}
