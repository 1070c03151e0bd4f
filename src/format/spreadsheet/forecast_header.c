/* The headings over a table's columns, which may take several rows and be merged. */
#include <string.h>

#include "cell_number.h"
#include "forecast.h"

enum { HEADER_DEPTH_MAX = 4, RUN_ROWS = 3, DAY_ROWS_MIN = 12, LEADING_TEXTS_MAX = 4 };

/* A header may hold numbers, where zones are numbered, but then it also says "period" or the like.
 */
static bool holds_values(const Row *row)
{
    int texts = 0;
    for (int c = 0; c < row->cell_count && c < SHEET_COLUMNS_MAX; c++) {
        const char *text = row->cells[c];
        if (cell_is_number(text) || label_read(text, &(Label){0}))
            return true;
        Senses senses = *text != '\0' && texts++ < LEADING_TEXTS_MAX ? heading_senses(text) : 0;
        if ((senses & ~SENSE(DAY)) != 0 && (senses & ~SENSES_OF_A_LABEL) == 0)
            return false;
    }
    return false;
}

static int run_of_values(const Sheet *sheet, const Row *first, int most)
{
    int count = 0;
    while (count < most && first + count < rows_end(sheet) && holds_values(first + count))
        count++;
    return count;
}

/* One cell at the left of wider rows; or a remark such as "Unit: MW" anywhere. */
static bool is_title(const Row *row, const Row *values)
{
    int first = 0;
    while (first < values->cell_count && *values->cells[first] == '\0')
        first++;
    if (row_filled_count(row) == 1 && row_filled_count(values) > 1 && row->cell_count <= first + 1)
        return true;
    int remarks = 0;
    for (int c = 0; c < row->cell_count; c++)
        remarks += strchr(row->cells[c], ':') != NULL &&
                   !(heading_senses(row->cells[c]) & SENSES_OF_A_SUBJECT);
    return remarks == row_filled_count(row);
}

/* True if the headings leave a column of values unnamed, or name two alike, or name no series. */
static bool is_incomplete(const Header *header, const Row *values)
{
    Senses senses = 0;
    json_t *seen = json_object();
    bool has_gap = false;
    for (int c = 0; c < header->column_count && !has_gap; c++) {
        const char *heading = header->headings[c];
        has_gap = *heading == '\0' ? *row_cell(values, c) != '\0'
                                   : json_object_get(seen, heading) != NULL;
        json_object_set_new(seen, heading, json_true());
        senses |= heading_senses(heading);
    }
    json_decref(seen);
    return has_gap || !(senses & (SENSES_OF_A_SUBJECT | SENSES_OF_A_LABEL));
}

/* Such as "forecast, actual" over "load, wind"; or a row that shares a merged cell with the next.
 */
static bool qualifies(const Row *row)
{
    Senses senses = 0;
    for (int c = 0; c < row->cell_count; c++) {
        if (*row->cells[c] != '\0' && strcmp(row->cells[c], row_cell(row + 1, c)) == 0)
            return true;
        senses |= heading_senses(row->cells[c]);
    }
    return !(senses & (SENSE(UNKNOWN) | SENSE(UNIT))) &&
           (senses & (SENSES_OF_A_HORIZON | SENSES_OF_A_SUBJECT | SENSES_OF_NO_USE));
}

/* A merged heading holds over the blanks to its right, as far as there are headings under them. */
static void add_row_above(Arena *arena, Header *header, const Row *row)
{
    const char *spanning = "";
    for (int c = 0; c < header->column_count; c++) {
        const char *text = row_cell(row, c);
        const char *below = header->headings[c];
        bool has_below = *below != '\0' && strcmp(text, row_cell(row + 1, c)) != 0;
        if (*text != '\0' || !has_below)
            spanning = has_below && !(heading_senses(text) & SENSE(TIME)) ? text : "";
        else
            text = spanning;
        if (*text != '\0' && cell_is_unit(below) && *header->unit_texts[c] == '\0') {
            header->unit_texts[c] = below;
            header->headings[c] = text;
        } else if (*below == '\0' || has_below) {
            header->headings[c] = heading_join(arena, text, below);
        }
    }
    header->top = row;
}

static Header header_from(Arena *arena, const Sheet *sheet, const Row *bottom, const Row *values)
{
    int count = values->cell_count > bottom->cell_count ? values->cell_count : bottom->cell_count;
    Header header = {bottom, bottom, count, ARENA_ARRAY(arena, const char *, count),
                     ARENA_ARRAY(arena, const char *, count)};
    for (int c = 0; c < count; c++) {
        header.headings[c] = row_cell(bottom, c);
        header.unit_texts[c] = "";
    }
    while (header.top > sheet->rows && bottom - header.top + 1 < HEADER_DEPTH_MAX) {
        const Row *above = header.top - 1;
        if (is_title(above, values) || holds_values(above) ||
            !(qualifies(above) || is_incomplete(&header, values)))
            break;
        add_row_above(arena, &header, above);
    }
    /* Cells beyond the headings are a fault of their rows. */
    while (header.column_count > 0 && *header.headings[header.column_count - 1] == '\0')
        header.column_count--;
    return header;
}

/* With a semicolon or tab it is several headings, in a file split at the wrong separator. */
static bool names_a_series(const Header *header, bool *is_split_wrongly)
{
    Senses senses = 0;
    for (int c = 0; c < header->column_count; c++) {
        *is_split_wrongly |= strpbrk(header->headings[c], ";\t") != NULL;
        senses |= heading_senses(header->headings[c]);
    }
    return (senses & SENSES_OF_A_SUBJECT) != 0;
}

/* Failing a header that names a series, any over a day's worth of rows: the trader can name it. */
Header columns_find_header(Arena *arena, const Sheet *sheet)
{
    Header fallback = {0};
    const Row *bottom = NULL;
    for (int r = 0; r < sheet->row_count && r < HEADER_ROWS_MAX; r++) {
        const Row *row = &sheet->rows[r];
        if (row->cell_count > SHEET_COLUMNS_MAX)
            break;
        if (!holds_values(row)) {
            const Row *sample = row + RUN_ROWS < rows_end(sheet) ? row + RUN_ROWS : row;
            bottom = is_title(row, sample) ? bottom : row;
            continue;
        }
        int run = bottom != NULL ? run_of_values(sheet, row, DAY_ROWS_MIN) : 0;
        if (run < RUN_ROWS)
            continue;
        Header header = header_from(arena, sheet, bottom, row);
        bool is_split_wrongly = false;
        bool is_named = names_a_series(&header, &is_split_wrongly);
        bottom = NULL;
        if (is_split_wrongly && sheet->separator != '\0')
            continue;
        if (is_named)
            return header;
        if (run == DAY_ROWS_MIN && fallback.bottom == NULL)
            fallback = header;
    }
    return fallback;
}
