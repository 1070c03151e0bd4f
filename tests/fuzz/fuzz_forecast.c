#include "spreadsheet.h"

void fuzz_one(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    fuzz_as_forecast(arena, bytes, size, problems);
}
