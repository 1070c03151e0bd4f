#include "cell_number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { NUMBER_BYTES_MAX = 48, EXPONENT_DIGITS_MAX = 3 };

typedef struct {
    const char *from;
    char *to;
} Copy;

static size_t digit_count(const char *text)
{
    return strspn(text, "0123456789");
}

static size_t copy_digits(Copy *copy)
{
    size_t count = digit_count(copy->from);
    copy->to = mempcpy(copy->to, copy->from, count);
    copy->from += count;
    return count;
}

/* Leaves out separators that part proper groups of three, and stops at any other. */
static size_t copy_whole_part(Copy *copy, char decimal_mark)
{
    bool starts_with_zero = *copy->from == '0';
    size_t count = copy_digits(copy);
    char separator = *copy->from;
    bool may_group = count >= 1 && count <= 3 && !starts_with_zero && separator != decimal_mark &&
                     separator != '\0' && strchr(".,' ", separator) != NULL;
    while (may_group && *copy->from == separator && digit_count(copy->from + 1) == 3) {
        copy->from++;
        count += copy_digits(copy);
    }
    return count;
}

/* Reads what is left of the text, which may be nothing, as an exponent. */
static bool read_exponent(const char *text, long *exponent)
{
    if (*text != 'e' && *text != 'E')
        return *text == '\0';
    const char *digits = text + 1 + (text[1] == '+' || text[1] == '-');
    size_t count = digit_count(digits);
    *exponent = strtol(text + 1, NULL, 10);
    return count >= 1 && count <= EXPONENT_DIGITS_MAX && digits[count] == '\0';
}

bool cell_number(const char *text, char decimal_mark, int shift, double *value)
{
    if (strnlen(text, NUMBER_BYTES_MAX) == NUMBER_BYTES_MAX)
        return false;
    char plain[2 * NUMBER_BYTES_MAX];
    Copy copy = {text, plain};
    if (*copy.from == '-' || *copy.from == '+')
        *copy.to++ = *copy.from++;
    size_t count = copy_whole_part(&copy, decimal_mark);
    if (*copy.from == decimal_mark) {
        *copy.to++ = '.';
        copy.from++;
        count += copy_digits(&copy);
    }
    long exponent = 0;
    if (count == 0 || !read_exponent(copy.from, &exponent))
        return false;
    (void)snprintf(copy.to, NUMBER_BYTES_MAX, "e%ld", exponent + shift);
    *value = strtod(plain, NULL) + 0.0;
    return true;
}

bool cell_is_number(const char *text)
{
    double value = 0;
    return cell_number(text, '.', 0, &value) || cell_number(text, ',', 0, &value);
}

void mark_poll_add(MarkPoll *poll, const char *text)
{
    double with_point = 0;
    double with_comma = 0;
    bool point_fits = cell_number(text, '.', 0, &with_point);
    bool comma_fits = cell_number(text, ',', 0, &with_comma);
    poll->has_point |= strchr(text, '.') != NULL;
    poll->votes_for_comma += comma_fits - point_fits;
    if (point_fits && comma_fits && with_point != with_comma && poll->doubtful == NULL)
        poll->doubtful = text;
}

/* A workbook stores its numbers with a point, and commas part cells only where that is the mark. */
char mark_poll_settle(const MarkPoll *poll, const Sheet *sheet, const Row *doubtful_row,
                      Problems *problems)
{
    if (sheet->separator == '\0')
        return poll->votes_for_comma > 0 && !poll->has_point ? ',' : '.';
    if (poll->votes_for_comma == 0 && poll->doubtful != NULL && sheet->separator != ',')
        sheet_refuse(problems, sheet, doubtful_row,
                     "cannot tell whether the mark in \"%s\" parts thousands or decimals; save the "
                     "numbers without thousands separators and with 1, 2 or 4 decimals",
                     text_excerpt(problems->arena, poll->doubtful));
    return poll->votes_for_comma > 0 ? ',' : '.';
}
