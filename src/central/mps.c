#include <math.h>

#include "programme.h"

typedef struct {
    char text[80];
} Name;

static Name name_of(Label label)
{
    Name name;
    (void)snprintf(name.text, sizeof name.text, "%s_%s_%d", label.owner, label.kind,
                   label.period + 1);
    return name;
}

static void write_entry(FILE *out, const char *first, const char *second, double value)
{
    (void)fprintf(out, " %s %s %.15g\n", first, second, value + 0.0);
}

static char sense_of(const Row *row)
{
    if (row->low == row->high)
        return 'E';
    return isfinite(row->high) ? 'L' : 'G';
}

static void write_columns(const Programme *programme, FILE *out)
{
    Matrix matrix = programme_matrix(programme->arena, programme);
    (void)fputs("COLUMNS\n", out);
    for (int j = 0; j < programme->column_count; j++) {
        const Column *column = &programme->columns[j];
        if (column->whole && (j == 0 || !column[-1].whole))
            (void)fprintf(out, " begin%d 'MARKER' 'INTORG'\n", j);
        Name name = name_of(column->label);
        write_entry(out, name.text, "cost", column->cost);
        for (int k = matrix.starts[j]; k < matrix.starts[j + 1]; k++)
            write_entry(out, name.text, name_of(programme->rows[matrix.rows[k]].label).text,
                        matrix.factors[k]);
        if (column->whole && (j + 1 == programme->column_count || !column[1].whole))
            (void)fprintf(out, " end%d 'MARKER' 'INTEND'\n", j);
    }
}

static void write_row_limits(const Programme *programme, FILE *out)
{
    (void)fputs("RHS\n", out);
    for (int i = 0; i < programme->row_count; i++) {
        const Row *row = &programme->rows[i];
        double limit = isfinite(row->high) ? row->high : row->low;
        if (limit != 0)
            write_entry(out, "rhs", name_of(row->label).text, limit);
    }
    (void)fputs("RANGES\n", out);
    for (int i = 0; i < programme->row_count; i++) {
        const Row *row = &programme->rows[i];
        if (row->low < row->high && isfinite(row->high - row->low))
            write_entry(out, "range", name_of(row->label).text, row->high - row->low);
    }
}

static void write_bounds(const Programme *programme, FILE *out)
{
    (void)fputs("BOUNDS\n", out);
    for (int j = 0; j < programme->column_count; j++) {
        const Column *column = &programme->columns[j];
        Name name = name_of(column->label);
        if (isinf(column->low))
            (void)fprintf(out, " MI bound %s\n", name.text);
        else if (column->low != 0)
            write_entry(out, "LO bound", name.text, column->low);
        if (isfinite(column->high))
            write_entry(out, "UP bound", name.text, column->high);
    }
}

void programme_write_mps(const Programme *programme, FILE *out)
{
    (void)fputs("NAME market FREE\nROWS\n N cost\n", out);
    for (int i = 0; i < programme->row_count; i++)
        (void)fprintf(out, " %c %s\n", sense_of(&programme->rows[i]),
                      name_of(programme->rows[i].label).text);
    write_columns(programme, out);
    write_row_limits(programme, out);
    write_bounds(programme, out);
    (void)fputs("ENDATA\n", out);
}
