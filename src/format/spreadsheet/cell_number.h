/* Numbers as spreadsheets write them. */
#ifndef TGCD_FORMAT_SPREADSHEET_CELL_NUMBER_H
#define TGCD_FORMAT_SPREADSHEET_CELL_NUMBER_H

#include <stdbool.h>

/* Reads a number whose decimal mark is '.' or ',', where the other, a space or an apostrophe may
 * part the thousands. It is scaled by 10^shift in decimal, so that 536.85 gives exactly 5368.5. */
bool cell_number(const char *text, char decimal_mark, int shift, double *value);

/* True if the text is a number with either mark. */
bool cell_is_number(const char *text);

#endif
