#include "catalogue.h"

#include <assert.h>
#include <ctype.h>
#include <jansson.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/embedded.h"

static const char FOLDER[] = "src/messages/";

static struct {
    Arena *arena;
    Entry *entries;
    int count, room;
} loaded;

int placeholder_at(const char *chinese)
{
    if (*chinese != '{')
        return -1;
    const char *digits = chinese + 1 + (chinese[1] == '*' || chinese[1] == '?');
    char *end = NULL;
    long number = strtol(digits, &end, 10);
    return isdigit((unsigned char)*digits) && *end == '}' ? (int)number - 1 : -1;
}

/* Cuts a printf format into its conversions and the words between them. */
static void read_english(Entry *entry, const char *format)
{
    char *next = ARENA_ARRAY(loaded.arena, char, strlen(format) + 1);
    entry->words[0] = next;
    for (const char *at = format; *at != '\0'; at++) {
        if (*at != '%' || *++at == '%') {
            *next++ = *at;
            entry->words_size++;
            continue;
        }
        at += strspn(at, "+-#.*0123456789hljz");
        assert(*at != '\0' && entry->argument_count < MESSAGE_ARGUMENTS_MAX);
        entry->kinds[entry->argument_count++] = strchr("sc", *at) ? ARGUMENT_TEXT : ARGUMENT_NUMBER;
        entry->words[entry->argument_count] = ++next;
    }
    entry->longest_words = "";
    for (int i = 0; i <= entry->argument_count; i++)
        if (strlen(entry->words[i]) > strlen(entry->longest_words))
            entry->longest_words = entry->words[i];
}

static void read_chinese(Entry *entry, const char *chinese)
{
    entry->chinese = arena_strdup(loaded.arena, chinese);
    for (const char *at = chinese; *at != '\0'; at++) {
        int index = placeholder_at(at);
        assert(index < entry->argument_count);
        if (index >= 0 && !isdigit((unsigned char)at[1]))
            entry->kinds[index] = at[1] == '*' ? ARGUMENT_PHRASE : ARGUMENT_FRAMED;
    }
}

static void read_file(const EmbeddedFile *file)
{
    json_t *entries = json_loadb(file->bytes, file->size, 0, NULL);
    assert(entries != NULL);
    const char *code = NULL;
    json_t *texts = NULL;
    json_object_foreach (entries, code, texts) {
        ARENA_RESERVE(loaded.arena, loaded.entries, loaded.room, loaded.count + 1);
        Entry *entry = &loaded.entries[loaded.count++];
        *entry = (Entry){.code = arena_strdup(loaded.arena, code)};
        read_english(entry, json_string_value(json_array_get(texts, 0)));
        read_chinese(entry, json_string_value(json_array_get(texts, 1)));
    }
    json_decref(entries);
}

static void load(void)
{
    loaded.arena = arena_new();
    for (const EmbeddedFile *file = embedded_files; file->path != NULL; file++)
        if (strncmp(file->path, FOLDER, strlen(FOLDER)) == 0)
            read_file(file);
}

Catalogue catalogue(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return (Catalogue){loaded.entries, loaded.count};
}
