/* The configuration file, and the gate's time that follows from it. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <string.h>

#include "base/numbers.h"
#include "service/settings.h"

static int set_up(void **state)
{
    *state = arena_new();
    return 0;
}

static int tear_down(void **state)
{
    arena_free(*state);
    return 0;
}

static Problems parse(Arena *arena, const char *text, Settings *settings)
{
    Problems problems = {.arena = arena};
    bool valid = settings_parse(arena, text, strlen(text), settings, &problems);
    assert_int_equal(valid, problems.count == 0);
    return problems;
}

static void the_shipped_file_shows_the_true_defaults(void **state)
{
    Problems problems = {.arena = *state};
    size_t size = 0;
    char *text = settings_read_file(*state, "etc/tgcd.conf", &size, &problems);
    assert_non_null(text);
    for (char *mark = strstr(text, "\n#"); mark != NULL; mark = strstr(mark + 1, "\n#"))
        if (mark[2] != ' ')
            mark[1] = ' ';
    Settings shown;
    Settings defaults = settings_defaults();
    assert_int_equal(parse(*state, text, &shown).count, 0);
    assert_memory_equal(&shown, &defaults, sizeof shown);
}

static void each_mistake_is_named_with_its_line(void **state)
{
    static const char *const mistakes[][2] = {
        {"[market]\ngate_closure = 24:00", "HH:MM"},
        {"[market]\ngate_closure = 11:3", "HH:MM"},
        {"[market]\ngate_closure = 11:30 pm", "HH:MM"},
        {"[market]\ngate_closure = 11:30:60", "HH:MM"},
        {"[market]\ngate_closure =", "HH:MM"},
        {"[market]\ngate_clossure = 11:30", "did you mean gate_closure"},
        {"[markets]\ntimezone = UTC", "timezone in [market]"},
        {"[market]\ntimezone = Asia", "zoneinfo"},
        {"[market]\ntimezone = ../zoneinfo/UTC", "zoneinfo"},
        {"[market]\ntimezone", "name = value"},
        {"[server]\nlisten = 8380", "HOST:PORT"},
        {"[server]\nlisten = :8380", "HOST:PORT"},
        {"[server]\nlisten = localhost:65536", "HOST:PORT"},
        {"[clearing]\nmethod = best", "game, central, iaoa or fallback"},
        {"[clearing]\ndeadline_seconds = 10m", "whole number"},
        {"[limits]\nbody_mib = 4294967297", "whole number"},
    };
    for (int i = 0; i < COUNT_OF(mistakes); i++) {
        Settings settings = {.limits.body_mib = -1};
        Problems problems = parse(*state, mistakes[i][0], &settings);
        assert_int_equal(problems.count, 1);
        assert_string_equal(problems.first->path, "line 2");
        assert_non_null(strstr(problems.first->cause, mistakes[i][1]));
        assert_int_equal(settings.limits.body_mib, -1);
    }
    Settings settings;
    assert_int_equal(parse(*state, "[limits]\nbody_mib=1\nbody_mib=2\nx=1", &settings).count, 2);
    assert_int_equal(parse(*state, "[server]\ntls_key = key.pem", &settings).count, 1);
}

static void comments_and_long_lines_change_nothing_silently(void **state)
{
    Settings settings;
    const char *text = arena_printf(
        *state, "[market]\n# %03000d = 1\ngate_closure = 9:05 # early\n[server]\ndatabase = %0400d",
        0, 7);
    assert_int_equal(parse(*state, text, &settings).count, 0);
    assert_int_equal(settings.calendar.gate_second, 9 * 3600 + 5 * 60);
    assert_int_equal(strlen(settings.server.database), 400);
    text = arena_printf(*state, "[server]\ndatabase = %03000d", 7);
    assert_int_equal(parse(*state, text, &settings).count, 1);
}

static void the_gate_follows_the_zones_clock(void **state)
{
    static const struct {
        Calendar calendar;
        Date delivery;
        const char *gate;
    } examples[] = {
        {{"Asia/Shanghai", 41400}, {2031, 1, 1}, "2030-12-31T11:30:00+08:00"},
        {{"Asia/Shanghai", 0}, {2028, 3, 1}, "2028-02-29T00:00:00+08:00"},
        {{"America/St_Johns", 86399}, {2024, 1, 2}, "2024-01-01T23:59:59-03:30"},
        {{"Europe/Berlin", 41400}, {2024, 3, 31}, "2024-03-30T11:30:00+01:00"},
        {{"Europe/Berlin", 41400}, {2024, 4, 1}, "2024-03-31T11:30:00+02:00"},
        {{"Europe/Berlin", 9000}, {2024, 4, 1}, "2024-03-31T03:30:00+02:00"},   /* skipped */
        {{"Europe/Berlin", 9000}, {2024, 10, 28}, "2024-10-27T02:30:00+02:00"}, /* repeated */
        {{"Europe/Berlin", 41400}, {2024, 10, 28}, "2024-10-27T11:30:00+01:00"},
    };
    for (int i = 0; i < COUNT_OF(examples); i++) {
        const Calendar *calendar = &examples[i].calendar;
        int64_t gate_s = calendar_gate_s(calendar, examples[i].delivery);
        assert_string_equal(calendar_time_text(calendar, *state, gate_s), examples[i].gate);
        Date eve = calendar_date_at(calendar, gate_s);
        assert_int_equal(date_compare(date_add_days(eve, 1), examples[i].delivery), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shipped_file_shows_the_true_defaults),
        cmocka_unit_test(each_mistake_is_named_with_its_line),
        cmocka_unit_test(comments_and_long_lines_change_nothing_silently),
        cmocka_unit_test(the_gate_follows_the_zones_clock),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
