/* Text in, and text out: decoding, JSON, numbers, CSV and terminals. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/rng.h"
#include "base/text.h"
#include "format/csv_table.h"
#include "format/input_limits.h"
#include "format/json_text.h"
#include "format/text_buffer.h"
#include "format/text_table.h"
#include "support/markets.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static void every_encoding_gives_the_same_text(void **state)
{
    static const struct {
        const char *bytes;
        size_t size;
        const char *encoding;
    } files[] = {
        {BYTES("1,风\n2"), "UTF-8"},
        {BYTES("\xef\xbb\xbf"
               "1,风\r\n2"),
         "UTF-8"},
        {BYTES("\xff\xfe"
               "1\0,\0\xce\x98\r\0"
               "2\0"),
         "UTF-16LE"},
        {BYTES("1\0,\0\xce\x98\n\0"
               "2\0"),
         "UTF-16LE"},
        {BYTES("\0"
               "1\0,\x98\xce\0\n\0"
               "2"),
         "UTF-16BE"},
        {BYTES("1,\xb7\xe7\n2"), "GB18030"},
    };
    for (int i = 0; i < COUNT_OF(files); i++) {
        Text text;
        assert_true(text_decode(*state, files[i].bytes, files[i].size, TEXT_UNICODE_OR_GBK, &text,
                                &(Problems){.arena = *state}));
        assert_string_equal(text.encoding, files[i].encoding);
        assert_string_equal(text_with_plain_lines(*state, &text), "1,风\n2");
    }
}

static const char *json_refusal(Arena *arena, const char *bytes, size_t size)
{
    Problems problems = {.arena = arena};
    assert_null(json_text_parse(arena, bytes, size, &problems));
    return problems.first->cause;
}

static void bad_json_is_refused_with_its_line(void **state)
{
    assert_string_equal(json_refusal(*state, BYTES("[\n\"\xb7\xe7\"]")),
                        "line 2 is not valid UTF-8; save the file as UTF-8");
    assert_mentions(json_refusal(*state, BYTES("[10000000\0]")), "NUL");
    assert_mentions(json_refusal(*state, BYTES("{\"a\": 1,\n\"a\": 2}")),
                    "line 2, column 3: duplicate");
    assert_mentions(json_refusal(*state, BYTES("")), "empty");
}

static const char *json_repeated(Arena *arena, const char *part, int count)
{
    TextBuffer text = {.arena = arena};
    text_buffer_add(&text, "[");
    for (int i = 0; i < count; i++)
        text_buffer_add(&text, part);
    text_buffer_add(&text, "0]");
    return json_refusal(arena, text.bytes, text.size);
}

static void json_is_limited_before_it_is_parsed(void **state)
{
    assert_mentions(json_repeated(*state, "[", JSON_DEPTH_MAX), "32 levels");
    assert_mentions(json_repeated(*state, "0,", JSON_VALUES_MAX), "2000000 values");
    assert_mentions(json_repeated(*state, "{},", JSON_CONTAINERS_MAX), "objects and lists");
    const char brackets[] = "[\"\\\"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[\"]";
    json_t *value = json_text_parse(*state, BYTES(brackets), &(Problems){.arena = *state});
    assert_non_null(value);
    json_decref(value);
}

static void equal_values_are_written_as_equal_bytes(void **state)
{
    json_t *value = json_loads("{\"b\": [1.0, 1e2, 0.10, -0.0, 1e-13, 9007199254740993], \"a\": "
                               "\"\\u98ce\\n\\\"\", \"c\": [true, null, {}]}",
                               0, NULL);
    assert_string_equal(json_text_write(*state, value, NULL),
                        "{\"a\":\"风\\u000a\\\"\",\"b\":[1,100,0.1,0,1e-13,9007199254740993],\"c\":"
                        "[true,null,{}]}");
    json_decref(value);
}

static const char *fixed(Arena *arena, double value, int decimals)
{
    TextBuffer text = {.arena = arena};
    text_buffer_add_fixed(&text, value, decimals);
    return text.bytes;
}

static void fixed_numbers_are_short_and_have_no_negative_zero(void **state)
{
    assert_string_equal(fixed(*state, -0.0004, 3), "0");
    assert_string_equal(fixed(*state, -0.0126, 3), "-0.013");
    assert_string_equal(fixed(*state, 99.9996, 3), "100");
    assert_string_equal(fixed(*state, 1200.5, 2), "1200.5");
    assert_string_equal(fixed(*state, 1e20, 2), "1e+20");
    assert_string_equal(text_grouped(*state, -1234567.891, 2), "-1,234,567.89");
    assert_string_equal(text_grouped(*state, -0.2, 0), "0");
}

static void any_number_reads_back(void **state)
{
    Rng rng = {1};
    for (int i = 0; i < 20000; i++) {
        double value = rng_between(&rng, -1, 1) * pow(10, rng_between(&rng, -8, 18));
        TextBuffer exact = {.arena = *state};
        text_buffer_add_exact(&exact, value);
        assert_true(strtod(exact.bytes, NULL) == value);
        assert_true(fabs(strtod(fixed(*state, value, 3), NULL) - value) <=
                    0.0005 + 1e-15 * fabs(value));
    }
}

static void no_csv_cell_runs_as_a_formula(void **state)
{
    static const char *const cells[] = {"=1+1",           " @x", "-2", "＝1", "a;=1", "\t=1",
                                        "say \"hi\", 风", "A-C"};
    CsvTable *table = csv_table_new(*state);
    for (int i = 0; i < COUNT_OF(cells); i++)
        csv_table_text(table, cells[i]);
    csv_table_end_row(table);
    csv_table_period(table, 0, 96);
    csv_table_period(table, 23, 24);
    csv_table_number(table, -80.5, 2);
    csv_table_number(table, NAN, 2);
    csv_table_end_row(table);
    assert_string_equal(
        csv_table_bytes(table, NULL),
        "\xef\xbb\xbf'=1+1,' @x,'-2,'＝1,\"a;'=1\",\\x09=1,\"say \"\"hi\"\", 风\",A-C\r\n"
        "00:15,24:00,-80.5,\r\n");
}

static void text_is_made_harmless_for_terminals(void **state)
{
    assert_string_equal(text_harmless(*state, "风\x1b[2J\n\xc2\x9b\xff"),
                        "风\\x1b[2J\\x0a\\u009b\\xff");
    assert_string_equal(text_excerpt(*state, "a风风风风风风风风风风风风风风风风风风风风风"),
                        "a风风风风风风风风风风风风风风风风风风风风...");
    assert_true(text_is_printable("<script>风"));
    assert_false(text_is_printable("\xed\xa0\x80"));
    assert_false(text_is_printable("\xc0\xaf"));
    assert_int_equal(text_width("A风电"), 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(every_encoding_gives_the_same_text),
        ARENA_TEST(bad_json_is_refused_with_its_line),
        ARENA_TEST(json_is_limited_before_it_is_parsed),
        ARENA_TEST(equal_values_are_written_as_equal_bytes),
        ARENA_TEST(fixed_numbers_are_short_and_have_no_negative_zero),
        ARENA_TEST(any_number_reads_back),
        ARENA_TEST(no_csv_cell_runs_as_a_formula),
        ARENA_TEST(text_is_made_harmless_for_terminals),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
