/* What the libFuzzer targets share. Besides crashes and leaks, each looks for broken promises. */
#ifndef TGCD_TESTS_FUZZ_FUZZ_H
#define TGCD_TESTS_FUZZ_FUZZ_H

#include <assert.h>
#include <jansson.h>
#include <stddef.h>
#include <stdint.h>

#include "base/arena.h"
#include "base/problems.h"

/* Each target defines this; `problems` starts empty, and its arena is freed afterwards. */
void fuzz_one(Arena *arena, const char *bytes, size_t size, Problems *problems);

/* Checks problems other than those, as they are checked. */
void fuzz_check_problems(const Problems *problems);

/* The case in tests/data/every-field.json, for readers that need one. */
const json_t *fuzz_sample_case(void);

#endif
