/* A bid as a spreadsheet, with a row for each unit, step or store. docs/spreadsheets.md has the
 * form. */
#ifndef TGCD_FORMAT_BID_FILE_H
#define TGCD_FORMAT_BID_FILE_H

#include <stdbool.h>

#include "format/input_file.h"
#include "format/tables.h"

/* Reads JSON, CSV or a workbook; the bid is still to be checked by case_part_check. `sheet_names`
 * has commas between the sheets to be read, or is NULL for all. */
InputFile bid_file_read(Arena *arena, const char *bytes, size_t size, const char *sheet_names,
                        Problems *problems);

typedef struct {
    bool in_chinese;
    bool sheet_per_kind; /* rather than the one table that CSV needs */
    int period_count;    /* of the columns for series, unless the bid has one of another length */
} BidTemplateForm;

/* A valid bid, or NULL for none, as tables that read back as the same bid. */
Tables *bid_template(Arena *arena, const json_t *bid, BidTemplateForm form);

/* The length of a bid's series; 0 if it has none. */
int bid_period_count(const json_t *bid);

#endif
