#include "study_options.h"

#include <stdlib.h>
#include <unistd.h>

#include "cli/files.h"
#include "format/case_json.h"
#include "study/study.h"

enum { THREADS_MAX = 256 };

json_t *study_number_list(const char *text, char separator)
{
    json_t *list = json_array();
    for (char *end = NULL;; text = end + 1) {
        double number = strtod(text, &end);
        bool ends_well = end != text && (*end == separator || *end == '\0');
        if (!ends_well || json_array_append_new(list, json_real(number)) != 0) {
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

static StudyFormat chosen_format(const Invocation *call)
{
    if (option_is(call, "format", "csv"))
        return STUDY_AS_CSV;
    return option_is(call, "format", "json") ? STUDY_AS_JSON : STUDY_AS_TABLE;
}

static int run_on(const Invocation *call, const json_t *document, const json_t *spec,
                  const char *source, const StudyOptions *options)
{
    Problems problems = {.arena = call->arena};
    if (case_read(call->arena, document, &problems) == NULL)
        return cli_print_problems(call->operands[0], &problems);
    const Study *study = study_run(call->arena, document, spec, options, &problems);
    if (study != NULL)
        study_print(study, chosen_format(call), stdout);
    return problems.count > 0 ? cli_print_problems(source, &problems) : EXIT_SUCCESS;
}

int study_run_and_print(const Invocation *call, const json_t *spec, const char *source)
{
    StudyOptions options = {.report_progress = isatty(STDERR_FILENO) ? show_progress : NULL};
    if (!option_int(call, "threads", 0, THREADS_MAX, &options.thread_count))
        return EXIT_USAGE;
    json_t *document = cli_load_json(call->arena, call->operands[0]);
    int status = document != NULL ? run_on(call, document, spec, source, &options) : EXIT_FAILURE;
    json_decref(document);
    return status;
}
