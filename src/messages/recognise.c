/* Finds the entries that made a sentence. Where several readings fit, the one that accounts for
 * the most text wins, so a suffix is never taken for part of the id before it. */
#include <stdbool.h>
#include <string.h>

#include "catalogue.h"

/* Users' text is part of a sentence, so the search is bounded. */
enum { SENTENCE_BYTES_MAX = 4096, LIST_BYTES_MAX = 8192, DEPTH_MAX = 8, STEPS_MAX = 200000 };

static const char SEPARATOR[] = "; ";

typedef struct {
    const char *start, *end;
} Span;

typedef struct Reading {
    const Entry *entry;
    Span arguments[MESSAGE_ARGUMENTS_MAX];
    const struct Reading *inner[MESSAGE_ARGUMENTS_MAX];
    int explained_bytes;
} Reading;

typedef struct {
    Arena *arena;
    const Entry **candidates; /* those whose longest words are somewhere in the sentence */
    int candidate_count;
    int depth, steps;
} Search;

/* The readings of one span: the one being tried, and the best so far. */
typedef struct {
    const char *end;
    Reading draft;
    Reading *best;
} Attempt;

static const Reading *read_span(Search *search, Span span);

static bool starts_with(Span span, const char *words)
{
    size_t size = strlen(words);
    return size <= (size_t)(span.end - span.start) && memcmp(span.start, words, size) == 0;
}

static bool ends_with(Span span, const char *words)
{
    size_t size = strlen(words);
    return size <= (size_t)(span.end - span.start) && memcmp(span.end - size, words, size) == 0;
}

/* Between equals, a whole sentence beats the same one made of pieces. */
static bool is_better(const Reading *a, const Reading *b)
{
    return a->explained_bytes != b->explained_bytes ? a->explained_bytes > b->explained_bytes
                                                    : a->entry->words_size > b->entry->words_size;
}

/* With every argument in its place, reads those that are phrases or sentences themselves. */
static void keep_if_best(Search *search, Attempt *attempt)
{
    Reading *draft = &attempt->draft;
    draft->explained_bytes = draft->entry->words_size;
    for (int i = 0; i < draft->entry->argument_count; i++) {
        ArgumentKind kind = draft->entry->kinds[i];
        Span span = draft->arguments[i];
        bool nested = span.end > span.start && (kind == ARGUMENT_PHRASE || kind == ARGUMENT_FRAMED);
        draft->inner[i] = nested ? read_span(search, span) : NULL;
        if (draft->inner[i] != NULL)
            draft->explained_bytes += draft->inner[i]->explained_bytes;
        else if (nested && kind == ARGUMENT_PHRASE)
            return;
    }
    if (attempt->best == NULL)
        attempt->best = arena_copy(search->arena, draft, 1, sizeof *draft);
    else if (is_better(draft, attempt->best))
        *attempt->best = *draft;
}

static bool is_number(Span span)
{
    return span.end > span.start &&
           span.start + strspn(span.start, "+-.0123456789einfa") >= span.end;
}

/* Tries every end for the argument that starts at `start`, and so on for those after it. */
static void try_arguments(Search *search, Attempt *attempt, int index, const char *start)
{
    const Entry *entry = attempt->draft.entry;
    if (index == entry->argument_count) {
        if (start == attempt->end)
            keep_if_best(search, attempt);
        return;
    }
    const char *words = entry->words[index + 1];
    size_t size = strlen(words);
    if (size > (size_t)(attempt->end - start))
        return;
    const char *last = attempt->end - size;
    for (const char *end = index + 1 < entry->argument_count ? start : last; end <= last; end++) {
        if (++search->steps > STEPS_MAX)
            return;
        Span argument = attempt->draft.arguments[index] = (Span){start, end};
        if (memcmp(end, words, size) == 0 &&
            (entry->kinds[index] != ARGUMENT_NUMBER || is_number(argument)))
            try_arguments(search, attempt, index + 1, end + size);
    }
}

static bool may_fit(const Entry *entry, Span span)
{
    return starts_with(span, entry->words[0]) &&
           ends_with(span, entry->words[entry->argument_count]) &&
           memmem(span.start, (size_t)(span.end - span.start), entry->longest_words,
                  strlen(entry->longest_words)) != NULL;
}

static const Reading *read_span(Search *search, Span span)
{
    Attempt attempt = {.end = span.end};
    search->steps += search->candidate_count;
    search->depth++;
    bool may_go_on = search->depth <= DEPTH_MAX && search->steps <= STEPS_MAX;
    for (int i = 0; i < search->candidate_count && may_go_on; i++) {
        const Entry *entry = attempt.draft.entry = search->candidates[i];
        if (may_fit(entry, span))
            try_arguments(search, &attempt, 0, span.start + strlen(entry->words[0]));
    }
    search->depth--;
    return attempt.best;
}

/* The reading lives in `scratch`. */
static const Reading *read_sentence(Arena *scratch, const char *text)
{
    size_t size = strlen(text);
    if (size > SENTENCE_BYTES_MAX)
        return NULL;
    Catalogue all = catalogue();
    Search search = {scratch, ARENA_ARRAY(scratch, const Entry *, (size_t)all.count), 0, 0, 0};
    for (int i = 0; i < all.count; i++)
        if (strstr(text, all.entries[i].longest_words) != NULL)
            search.candidates[search.candidate_count++] = &all.entries[i];
    return read_span(&search, (Span){text, text + size});
}

static const char *text_of(Arena *arena, Span span)
{
    return arena_printf(arena, "%.*s", (int)(span.end - span.start), span.start);
}

static const Reading *unframed(const Reading *reading)
{
    for (int i = 0; i < reading->entry->argument_count; i++)
        if (reading->entry->kinds[i] == ARGUMENT_FRAMED && reading->inner[i] != NULL)
            return unframed(reading->inner[i]);
    return reading;
}

Message message_identify(Arena *arena, const char *text)
{
    Arena *scratch = arena_new();
    Message message = {0};
    const Reading *reading = read_sentence(scratch, text);
    if (reading != NULL) {
        reading = unframed(reading);
        message.code = reading->entry->code;
        message.argument_count = reading->entry->argument_count;
        for (int i = 0; i < message.argument_count; i++)
            message.arguments[i] = text_of(arena, reading->arguments[i]);
    }
    arena_free(scratch);
    return message;
}

static const char *write_chinese(Arena *arena, const Reading *reading)
{
    const char *written = "";
    const char *rest = reading->entry->chinese;
    for (const char *at = rest; *at != '\0'; at++) {
        int index = placeholder_at(at);
        if (index < 0)
            continue;
        const char *argument = reading->inner[index] != NULL
                                   ? write_chinese(arena, reading->inner[index])
                                   : text_of(arena, reading->arguments[index]);
        written = arena_printf(arena, "%s%.*s%s", written, (int)(at - rest), rest, argument);
        rest = at + strcspn(at, "}") + 1;
    }
    return arena_printf(arena, "%s%s", written, rest);
}

typedef struct {
    const char *chinese; /* NULL if there is none */
    int explained_bytes;
} Translation;

static Translation translate_sentence(Arena *scratch, const char *text)
{
    const Reading *reading = read_sentence(scratch, text);
    return reading != NULL
               ? (Translation){write_chinese(scratch, reading), reading->explained_bytes}
               : (Translation){0};
}

/* Sentences joined by semicolons, each of which must be in the catalogue. */
static Translation translate_list(Arena *scratch, const char *text)
{
    const char *end = strstr(text, SEPARATOR);
    if (end == NULL)
        return translate_sentence(scratch, text);
    Translation first = translate_sentence(scratch, text_of(scratch, (Span){text, end}));
    Translation rest = first.chinese ? translate_list(scratch, end + strlen(SEPARATOR)) : first;
    if (rest.chinese == NULL)
        return rest;
    return (Translation){arena_printf(scratch, "%s；%s", first.chinese, rest.chinese),
                         first.explained_bytes + rest.explained_bytes};
}

const char *message_in_chinese(Arena *arena, const char *text)
{
    Arena *scratch = arena_new();
    Translation best = translate_sentence(scratch, text);
    if (strstr(text, SEPARATOR) != NULL && strlen(text) <= LIST_BYTES_MAX) {
        Translation list = translate_list(scratch, text);
        best = list.explained_bytes > best.explained_bytes ? list : best;
    }
    const char *chinese = arena_strdup(arena, best.chinese != NULL ? best.chinese : text);
    arena_free(scratch);
    return chinese;
}
