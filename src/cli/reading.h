/* What the commands that read a trader's file share. */
#ifndef TGCD_CLI_READING_H
#define TGCD_CLI_READING_H

#include "base/date.h"
#include "format/case_json.h"
#include "format/input_file.h"

/* True if a part is valid under the default rules with this many periods. `date` may be NULL. */
bool cli_check_part(CasePart part, const json_t *document, int period_count, const Date *date,
                    Problems *problems);

/* Says on standard error how a file was read, and then writes its document or its problems.
 * Releases the file, and returns the exit status. */
int cli_print_reading(const char *path, InputFile *file, Problems *problems);

#endif
