#include "fuzz.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

const json_t *fuzz_sample_case(void)
{
    static json_t *document;
    if (document == NULL)
        document = json_load_file("tests/data/every-field.json", 0, NULL);
    assert(document != NULL);
    return document;
}

/* Problems go into JSON replies, so must be UTF-8 whatever the input was. */
static void check_is_utf8(const char *text)
{
    json_t *string = json_string(text);
    assert(string != NULL);
    json_decref(string);
}

void fuzz_check_problems(const Problems *problems)
{
    for (const Problem *problem = problems->first; problem != NULL; problem = problem->next) {
        check_is_utf8(problem->path);
        check_is_utf8(problem->cause);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Arena *arena = arena_new();
    Problems problems = {.arena = arena};
    fuzz_one(arena, (const char *)bytes, size, &problems);
    fuzz_check_problems(&problems);
    arena_free(arena);
    return 0;
}
