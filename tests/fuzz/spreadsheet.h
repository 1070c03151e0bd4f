/* The promises of the readers of spreadsheets, whatever the file's format. */
#ifndef TGCD_TESTS_FUZZ_SPREADSHEET_H
#define TGCD_TESTS_FUZZ_SPREADSHEET_H

#include "fuzz.h"

/* Each reads the bytes in one way; `problems` must be empty. */
void fuzz_as_forecast(Arena *arena, const char *bytes, size_t size, Problems *problems);
void fuzz_as_bid(Arena *arena, const char *bytes, size_t size, Problems *problems);
void fuzz_as_bulk(Arena *arena, const char *bytes, size_t size, Problems *problems);

/* Reads them in every way, and checks each way's problems. */
void fuzz_as_anything(Arena *arena, const char *bytes, size_t size);

#endif
