#include "case_edit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* One of the names that a segment of the path lists. */
typedef struct {
    NearestName name;
    bool found; /* anywhere that the path has led */
} Choice;

/* What stands between two slashes: `*`, a name, or names with commas between them. */
typedef struct {
    const char *text;
    int choice_count;
    Choice *choices;
} Segment;

typedef struct {
    Arena *arena;
    int segment_count;
    Segment *segments;
    bool scale;
    Setting value;
    json_t *edited;
    const char *fault; /* the first */
} Edit;

/* A list or object of the document that the path has led to. */
typedef struct {
    json_t *node;
    const char *name, *path;
    int depth;     /* the segment to be looked up in it */
    bool optional; /* it lies under a wildcard, so is passed over if it lacks what comes next */
} Stop;

static int split(Arena *arena, const char *text, const char *separator, char ***parts)
{
    int count = 1;
    for (const char *c = text; *c != '\0'; c++)
        count += *c == *separator;
    *parts = ARENA_ARRAY(arena, char *, count);
    char *rest = arena_strdup(arena, text);
    for (int i = 0; i < count; i++)
        (*parts)[i] = strsep(&rest, separator);
    return count;
}

static Segment read_segment(Arena *arena, const char *text)
{
    char **names = NULL;
    Segment segment = {.text = text, .choice_count = split(arena, text, ",", &names)};
    segment.choices = ARENA_ARRAY(arena, Choice, segment.choice_count);
    for (int i = 0; i < segment.choice_count; i++)
        segment.choices[i].name.typed = names[i];
    return segment;
}

static void fail(Edit *edit, const char *fault)
{
    edit->fault = edit->fault != NULL ? edit->fault : fault;
}

static void fail_unfound(Edit *edit, const Choice *choice)
{
    Arena *arena = edit->arena;
    const char *best = choice->name.best;
    fail(edit, arena_printf(arena, "the case states no \"%s\" there%s%s",
                            text_excerpt(arena, choice->name.typed), edit->scale ? " to scale" : "",
                            best ? arena_printf(arena, "; the nearest is \"%s\"", best) : ""));
}

/* Whole numbers stay integers, which is what period_minutes must be. */
static json_t *new_number(double value)
{
    bool whole = value == floor(value) && fabs(value) < 1e15;
    return whole ? json_integer((json_int_t)value) : json_real(value);
}

static json_t *new_scaled(const json_t *old, double factor)
{
    if (json_is_number(old))
        return new_number(json_number_value(old) * factor);
    json_t *series = json_array();
    for (size_t t = 0; t < json_array_size(old); t++)
        json_array_append_new(series, new_scaled(json_array_get(old, t), factor));
    return series;
}

static json_t *new_value(const Edit *edit, const json_t *old)
{
    Setting value = edit->value;
    if (value.is_flag)
        return json_boolean(value.number != 0);
    if (value.text != NULL)
        return json_string(value.text);
    return edit->scale ? new_scaled(old, value.number) : new_number(value.number);
}

/* Returns what replaces `old`, which may be NULL; or NULL after a fault. */
static json_t *new_field(Edit *edit, const json_t *old, const char *name, const char *path)
{
    json_t *field = NULL;
    bool is_number = edit->value.text == NULL && !edit->value.is_flag;
    if (is_number && old != NULL && !json_is_number(old) && !json_is_number(json_array_get(old, 0)))
        fail(edit, arena_printf(edit->arena, "%s is not a number or a series", path));
    else if (edit->value.text != NULL && strcmp(name, "pricing") != 0 &&
             strcmp(name, "matching") != 0)
        fail(edit, arena_printf(edit->arena, "%s is not a choice between words", path));
    else if (json_object_get(edit->edited, path) != NULL)
        fail(edit, arena_printf(edit->arena, "%s is varied twice", path));
    else if ((field = new_value(edit, old)) == NULL)
        fail(edit, arena_printf(edit->arena, "%s would be too large", path));
    json_object_set_new(edit->edited, path, json_true());
    return field;
}

static void visit(Edit *edit, Stop stop);

/* Goes on into a child of the stop: a list's item `index`, or an object's member `name`. */
static void enter(Edit *edit, Stop stop, const char *name, size_t index)
{
    bool in_list = json_is_array(stop.node);
    json_t *child = in_list ? json_array_get(stop.node, index) : json_object_get(stop.node, name);
    const char *path = arena_printf(edit->arena, "%s%s%s", stop.path, stop.depth ? "/" : "", name);
    if (stop.depth + 1 < edit->segment_count) {
        if (child == NULL)
            json_object_set_new(stop.node, name, child = json_object());
        visit(edit, (Stop){child, name, path, stop.depth + 1, stop.optional});
        return;
    }
    json_t *field = new_field(edit, child, name, path);
    if (field != NULL && in_list)
        json_array_set_new(stop.node, index, field);
    else if (field != NULL)
        json_object_set_new(stop.node, name, field);
}

/* Members go by their names, and items by their ids or else by their numbers from 0. */
static int name_children(Arena *arena, json_t *node, const char ***names)
{
    int count = 0;
    *names = ARENA_ARRAY(arena, const char *, json_object_size(node) + json_array_size(node));
    for (void *member = json_object_iter(node); member;
         member = json_object_iter_next(node, member))
        (*names)[count++] = json_object_iter_key(member);
    for (size_t i = 0; i < json_array_size(node); i++) {
        const char *id = json_string_value(json_object_get(json_array_get(node, i), "id"));
        (*names)[count++] = id != NULL ? id : arena_printf(arena, "%zu", i);
    }
    return count;
}

static int index_of(const char *name, const char *const *names, int count)
{
    for (int i = 0; i < count; i++) {
        if (strcmp(names[i], name) == 0)
            return i;
    }
    return -1;
}

/* A forecast's kinds of renewable may have any name, so adding one would hide a misspelling. */
static bool may_add(const Edit *edit, Stop stop)
{
    return !edit->scale && json_is_object(stop.node) && strcmp(stop.name, "renewables_mw") != 0 &&
           (!stop.optional || stop.depth + 1 == edit->segment_count);
}

static void follow_choice(Edit *edit, Stop stop, Choice *choice, const char **names, int count)
{
    int index = index_of(choice->name.typed, names, count);
    if (index >= 0 || may_add(edit, stop)) {
        choice->found = true;
        enter(edit, stop, choice->name.typed, index);
        return;
    }
    for (int i = 0; i < count; i++)
        nearest_name_offer(&choice->name, names[i]);
    if (!stop.optional)
        fail_unfound(edit, choice);
}

/* A name that is really there comes first, since an id may hold a comma or be a star. */
static void visit(Edit *edit, Stop stop)
{
    const Segment *segment = &edit->segments[stop.depth];
    const char **names = NULL;
    int count = name_children(edit->arena, stop.node, &names);
    int exact = index_of(segment->text, names, count);
    if (exact >= 0) {
        for (int c = 0; c < segment->choice_count; c++)
            segment->choices[c].found = true;
        enter(edit, stop, names[exact], exact);
    } else if (strcmp(segment->text, "*") == 0) {
        segment->choices[0].found |= count > 0;
        stop.optional = true;
        for (int i = 0; i < count; i++)
            enter(edit, stop, names[i], i);
    } else {
        for (int c = 0; c < segment->choice_count; c++)
            follow_choice(edit, stop, &segment->choices[c], names, count);
    }
}

const char *case_edit(Arena *arena, json_t *document, const Variation *variation, Setting value,
                      json_t *edited)
{
    enum { SEGMENTS_MAX = 12 };
    char **texts = NULL;
    Edit edit = {.arena = arena, .scale = variation->scale, .value = value, .edited = edited};
    edit.segment_count = split(arena, variation->path + (*variation->path == '/'), "/", &texts);
    if (edit.segment_count > SEGMENTS_MAX)
        return "no field of a case lies that deep";
    edit.segments = ARENA_ARRAY(arena, Segment, edit.segment_count);
    for (int s = 0; s < edit.segment_count; s++)
        edit.segments[s] = read_segment(arena, texts[s]);
    visit(&edit, (Stop){.node = document, .name = "", .path = ""});
    for (int s = 0; s < edit.segment_count; s++) {
        for (int c = 0; c < edit.segments[s].choice_count; c++) {
            if (!edit.segments[s].choices[c].found)
                fail_unfound(&edit, &edit.segments[s].choices[c]);
        }
    }
    return edit.fault;
}
