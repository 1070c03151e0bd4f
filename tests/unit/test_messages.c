#include <string.h>

#include "../../src/messages/catalogue.h"
#include "support/markets.h"

static void assert_chinese(void **state, const char *english, const char *chinese)
{
    assert_string_equal(message_in_chinese(*state, english), chinese);
}

/* The entry's sentence, with arguments that tell themselves apart. */
static const char *sample_of(Arena *arena, const Entry *entry)
{
    const char *text = entry->words[0];
    for (int i = 0; i < entry->argument_count; i++) {
        const char *samples[] = {[ARGUMENT_TEXT] = arena_printf(arena, "甲%d", i),
                                 [ARGUMENT_NUMBER] = arena_printf(arena, "%d", 11 * (i + 1)),
                                 [ARGUMENT_PHRASE] = "lost load",
                                 [ARGUMENT_FRAMED] = "乙"};
        text = arena_printf(arena, "%s%s%s", text, samples[entry->kinds[i]], entry->words[i + 1]);
    }
    return text;
}

static void every_entry_is_recognised_as_itself(void **state)
{
    Catalogue all = catalogue();
    assert_true(all.count > 100);
    for (int i = 0; i < all.count; i++) {
        const char *text = sample_of(*state, &all.entries[i]);
        const char *code = message_identify(*state, text).code;
        if (code == NULL || strcmp(code, all.entries[i].code) != 0)
            fail_msg("\"%s\" is %s, and not %s", text, code ? code : "unknown",
                     all.entries[i].code);
    }
}

static void the_code_is_that_of_the_sentence_inside_its_frames(void **state)
{
    Message message = message_identify(
        *state, "/load_mw: has 23 values, but the day has 24 periods (and 2 more)");
    assert_string_equal(message.code, "series_length");
    assert_int_equal(message.argument_count, 2);
    assert_string_equal(message.arguments[0], "23");
    assert_string_equal(message.arguments[1], "24");
}

static void a_warning_stored_by_release_1_is_translated(void **state)
{
    assert_chinese(state, "area B: lost load in periods 1-3, 7: 12.500 MWh, at most 4.000 MW",
                   "省份 B：第 1-3, 7 时段失负荷，共 12.500 MWh，最大 4.000 MW");
}

static void a_users_text_stays_as_it_is(void **state)
{
    assert_chinese(state, "there is no contract lost load", "没有合同 lost load");
    assert_chinese(state, "there is no contract {1}%s", "没有合同 {1}%s");
    assert_chinese(state, "the solver was right", "the solver was right");
    assert_null(message_identify(*state, "the line was derated").code);
}

static void a_long_list_is_translated_whole(void **state)
{
    const char *english = "area P0 has no forecast", *chinese = "省份 P0 未申报预测";
    for (int i = 1; i < 62; i++) {
        english = arena_printf(*state, "%s; area P%d has no forecast", english, i);
        chinese = arena_printf(*state, "%s；省份 P%d 未申报预测", chinese, i);
    }
    assert_chinese(state, english, chinese);
}

static void a_sentence_with_countless_readings_is_given_up_on(void **state)
{
    const char *text = "is required";
    for (int i = 0; i < 150; i++)
        text = arena_printf(*state, "/a: %s (and 1 more)", text);
    assert_non_null(strstr(message_in_chinese(*state, text), "is required"));
}

static void only_the_daemons_sentences_change_in_json(void **state)
{
    static const char form[] = "{\"cost\":1.10,\"name\":\"the id is "
                               "required\",\"publication\":{\"reason\":\"the id is required\","
                               "\"warnings\":[\"%s\",\"\\\"}\"]},\"reason\":\"%s\",\"status\":"
                               "\"blocked\",\"summary\":{\"id\":\"is required\"}}";
    const char *json = arena_printf(*state, form, "the id is required", "the id is required");
    assert_string_equal(messages_in_chinese(*state, json, strlen(json)),
                        arena_printf(*state, form, "编号必须填写", "编号必须填写"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_entry_is_recognised_as_itself),
        cmocka_unit_test(the_code_is_that_of_the_sentence_inside_its_frames),
        cmocka_unit_test(a_warning_stored_by_release_1_is_translated),
        cmocka_unit_test(a_users_text_stays_as_it_is),
        cmocka_unit_test(a_long_list_is_translated_whole),
        cmocka_unit_test(a_sentence_with_countless_readings_is_given_up_on),
        cmocka_unit_test(only_the_daemons_sentences_change_in_json),
    };
    return cmocka_run_group_tests(tests, open_test_arena, close_test_arena);
}
