/* Numbers as spreadsheets write them. */
#ifndef TGCD_FORMAT_SPREADSHEET_CELL_NUMBER_H
#define TGCD_FORMAT_SPREADSHEET_CELL_NUMBER_H

#include "sheet.h"

/* Reads a number whose decimal mark is '.' or ',', where the other, a space or an apostrophe may
 * part the thousands. It is scaled by 10^shift in decimal, so that 536.85 gives exactly 5368.5. */
bool cell_number(const char *text, char decimal_mark, int shift, double *value);

/* True if the text is a number with either mark. */
bool cell_is_number(const char *text);

/* One mark holds for a whole file, so a single 950.5 tells how to read every 5,368. Start at 0. */
typedef struct {
    int votes_for_comma;
    bool has_point;
    const char *doubtful; /* the first number that the two marks read differently */
} MarkPoll;

void mark_poll_add(MarkPoll *poll, const char *text);

/* The file's decimal mark; with a problem at the doubtful number's row if nothing tells. */
char mark_poll_settle(const MarkPoll *poll, const Sheet *sheet, const Row *doubtful_row,
                      Problems *problems);

#endif
