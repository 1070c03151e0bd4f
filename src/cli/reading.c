#include "reading.h"

#include <stdio.h>
#include <stdlib.h>

#include "cli/files.h"
#include "days/fields.h"
#include "format/json_text.h"

bool cli_check_part(CasePart part, const json_t *document, int period_count, const Date *date,
                    Problems *problems)
{
    /* Only the daemon knows the market's limits on prices. */
    const double widest = 1e7;
    json_auto_t *rules = json_pack("{si s[ff] s[ff]}", "period_minutes", 24 * 60 / period_count,
                                   "energy_price_limits", -widest, widest,
                                   "certificate_price_limits", -widest, widest);
    return case_part_check(problems->arena, part, document, &(PartContext){rules, date}, problems);
}

/* After a refusal, only a file with a series in doubt needs its columns listed. */
static void print_columns(const json_t *columns, bool is_refused)
{
    enum { LISTED_MAX = 40 };
    bool has_doubt = false;
    FOR_EACH (column, columns)
        has_doubt |= strcmp(text_field(column, "use"), "unsure") == 0;
    if (is_refused && has_doubt)
        (void)fputs(
            "Name columns by heading or letter, with --load and --renewables A,B or none.\n",
            stderr);
    int listed = 0;
    FOR_EACH (column, columns) {
        const char *use = text_field(column, "use");
        const char *reason = text_field(column, "reason");
        if (!is_refused && strcmp(use, "field") != 0 && listed++ < LISTED_MAX)
            (void)fprintf(stderr, "  %s \"%s\": %s%s%s\n", text_field(column, "ref"),
                          text_field(column, "heading"), use, *reason != '\0' ? ", " : "", reason);
    }
    if (listed > LISTED_MAX)
        (void)fprintf(stderr, "  and %d more\n", listed - LISTED_MAX);
}

int cli_print_reading(const char *path, InputFile *file, Problems *problems)
{
    bool is_refused = problems->count > 0;
    if (is_refused) {
        input_file_locate(file->document != NULL ? file->places : NULL, "", problems);
        cli_print_problems(path, problems);
    } else {
        (void)fprintf(stderr, "%s\n", text_field(file->read_as, "summary"));
    }
    print_columns(field(file->read_as, "columns"), is_refused);
    if (!is_refused) {
        FOR_EACH (note, field(file->read_as, "notes"))
            (void)fprintf(stderr, "Note: %s.\n", json_string_value(note));
        (void)puts(json_text_write(problems->arena, file->document, NULL));
    }
    input_file_release(file);
    return is_refused ? EXIT_FAILURE : EXIT_SUCCESS;
}
