#include "format/json_text.h"
#include "fuzz.h"
#include "study/study.h"

void fuzz_one(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    json_t *spec = json_text_parse(arena, bytes, size, problems);
    bool accepted = spec != NULL && study_check(arena, fuzz_sample_case(), spec, problems);
    assert(accepted == (problems->count == 0));
    json_decref(spec);
}
