#include <string.h>

#include "fuzz.h"
#include "service/settings.h"

void fuzz_one(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    Settings settings = settings_defaults();
    const Limits before = settings.limits;
    bool accepted = settings_parse(arena, bytes, size, &settings, problems);
    assert(accepted == (problems->count == 0));
    assert(accepted || memcmp(&settings.limits, &before, sizeof before) == 0);
}
