#include "study_options.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/files.h"
#include "format/case_json.h"
#include "study/document.h"
#include "study/study.h"

enum { THREADS_MAX = 256 };

/* NULL for nothing, and for a number that is not finite. */
static json_t *value_of(const char *text, size_t length)
{
    char *end = NULL;
    double number = strtod(text, &end);
    if (end == text + length)
        return length > 0 ? json_real(number) : NULL;
    json_t *flag = json_loadb(text, length, JSON_DECODE_ANY, NULL);
    return flag != NULL ? flag : json_stringn(text, length);
}

json_t *study_value_list(const char *text, char separator)
{
    json_t *list = json_array();
    for (const char *end = NULL;; text = end + 1) {
        end = strchrnul(text, separator);
        if (json_array_append_new(list, value_of(text, (size_t)(end - text))) != 0) {
            json_decref(list);
            return NULL;
        }
        if (*end == '\0')
            return list;
    }
}

static void show_progress(int done, int total)
{
    if (done < total)
        (void)fprintf(stderr, "\rcleared %d of %d points", done, total);
    else
        (void)fputs("\r\033[K", stderr);
}

/* What the commands were asked for, and whether any of it has failed. */
typedef struct {
    const Invocation *call;
    const json_t *spec;
    const char *source;
    StudyOptions options;
    int status;
} Job;

/* Studies one case, or with `only_check` just checks it. NULL if it was refused. */
static const char *study_day(Job *job, const char *path, const json_t *document, bool only_check)
{
    Arena *arena = arena_new();
    Problems problems = {.arena = arena};
    const Study *study = NULL;
    bool is_case = case_read(arena, document, &problems) != NULL;
    if (is_case && only_check)
        study_check(arena, document, job->spec, &problems);
    else if (is_case)
        study = study_run(arena, document, job->spec, &job->options, &problems);
    if (problems.count > 0)
        job->status = cli_print_problems(
            is_case && job->call->operand_count == 1 ? job->source : path, &problems);
    const char *text = study ? arena_strdup(job->call->arena, study_write(arena, study)) : NULL;
    arena_free(arena);
    return text;
}

/* A spec that does not fit the last day should not cost the work of the first. */
static const char *study_days(Job *job)
{
    const Invocation *call = job->call;
    json_auto_t *cases = json_array();
    for (int i = 0; i < call->operand_count && job->status == EXIT_SUCCESS; i++) {
        if (json_array_append_new(cases, cli_load_json(call->arena, call->operands[i])) != 0)
            job->status = EXIT_FAILURE;
        else if (call->operand_count > 1)
            study_day(job, call->operands[i], json_array_get(cases, i), true);
    }
    if (job->status != EXIT_SUCCESS)
        return NULL;
    json_auto_t *days = json_array();
    for (int i = 0; i < call->operand_count; i++) {
        const char *text = study_day(job, call->operands[i], json_array_get(cases, i), false);
        if (text == NULL || call->operand_count == 1)
            return text;
        json_array_append_new(days, json_loads(text, 0, NULL));
    }
    return study_sum(call->arena, days);
}

static int print(const Invocation *call, const char *text)
{
    if (option_is(call, "format", "json")) {
        (void)puts(text);
        return EXIT_SUCCESS;
    }
    json_auto_t *study = json_loads(text, 0, NULL);
    bool is_workbook = option_is(call, "format", "xlsx");
    if (!is_workbook && !option_is(call, "format", "csv")) {
        study_print(call->arena, study, stdout);
        return EXIT_SUCCESS;
    }
    size_t size = 0;
    const Tables *tables = study_tables(call->arena, study);
    const char *bytes = is_workbook ? tables_xlsx(tables, &size) : tables_csv(tables, &size);
    if (bytes == NULL || fwrite(bytes, 1, size, stdout) != size)
        return command_fail("the table could not be written");
    return EXIT_SUCCESS;
}

int study_run_and_print(const Invocation *call, json_t *spec, const char *source)
{
    Job job = {call,
               spec,
               source,
               {.report_progress = isatty(STDERR_FILENO) ? show_progress : NULL},
               EXIT_SUCCESS};
    if (!option_int(call, "threads", 0, THREADS_MAX, &job.options.thread_count))
        return EXIT_USAGE;
    if (option_is(call, "format", "xlsx") && isatty(STDOUT_FILENO))
        return command_usage_error(call, "a workbook is not for a terminal; add > FILE.xlsx");
    if (option_given(call, "pricing"))
        json_object_set_new(spec, "pricing", json_string(option_text(call, "pricing")));
    const char *text = study_days(&job);
    return text != NULL && print(call, text) == EXIT_SUCCESS ? job.status : EXIT_FAILURE;
}
