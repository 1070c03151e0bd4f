/* Markets and results for unit tests. Each call fails the test unless it succeeds. */
#ifndef TGCD_TESTS_MARKETS_H
#define TGCD_TESTS_MARKETS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "clearing/clearing.h"
#include "generate/generate.h"

/* A test that finds a fresh arena in `*state`. */
#define ARENA_TEST(test) cmocka_unit_test_setup_teardown(test, open_test_arena, close_test_arena)
int open_test_arena(void **state);
int close_test_arena(void **state);

/* Unlike cmocka's own check, this one compares doubles. */
#define ASSERT_NEAR(value, wanted, slack) assert_near_at(value, wanted, slack, __FILE__, __LINE__)
void assert_near_at(double value, double wanted, double slack, const char *file, int line);

/* A case of 21 June 2026 with these members, written with single quotes; a new reference. */
json_t *case_with(Arena *arena, const char *members);

/* The market of a case, whose reference it takes over. */
Market *market_of(Arena *arena, json_t *document);

/* Short for market_of(case_with()), with the members formatted. */
Market *market_with(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A result that holds the contracts' flows and nothing else, as a method is given it. */
Result *with_contracts(Arena *arena, const Market *market);

/* The verified result of a method, on one thread. */
Result *cleared_by(Arena *arena, const Market *market, Method method);

/* Indexes by id, as markets are sorted by content. */
int area_index(const Market *market, const char *id);
int line_index(const Market *market, const char *id);
int unit_index(const Area *area, const char *id);

/* The message of the first warning with this code, or "". */
const char *warning_text(const Result *result, const char *code);

/* Every problem as a line "path: cause". */
const char *problems_text(const Problems *problems);

/* Fails unless `text` contains `part`. */
void assert_mentions(const char *text, const char *part);

/* 24 numbers for a JSON list: `inside` from `first` to before `end`, and `outside` elsewhere. */
const char *series_with(Arena *arena, double outside, int first, int end, double inside);

#endif
