#include "spreadsheet.h"

void fuzz_one(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    Problems of_bulk = {.arena = arena};
    fuzz_as_bid(arena, bytes, size, problems);
    fuzz_as_bulk(arena, bytes, size, &of_bulk);
    fuzz_check_problems(&of_bulk);
}
