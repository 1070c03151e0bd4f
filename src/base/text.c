#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"

enum { EXCERPT_BYTES = 60, ESCAPE_BYTES = 6, COMPARED_BYTES = 64 };

typedef struct {
    unsigned first, last;
} CodeRange;

static const CodeRange UNPRINTABLE[] = {
    {0, 0x1f}, {0x7f, 0x9f}, {0x2028, 0x202e}, {0x2066, 0x2069}, {0xfeff, 0xfeff}};
static const CodeRange WIDE[] = {{0x1100, 0x115f}, {0x2e80, 0xa4cf},   {0xac00, 0xd7a3},
                                 {0xf900, 0xfaff}, {0xfe30, 0xfe6f},   {0xff00, 0xff60},
                                 {0xffe0, 0xffe6}, {0x1f300, 0x1faff}, {0x20000, 0x3fffd}};

static bool in_ranges(unsigned code, const CodeRange *ranges, int count)
{
    for (int i = 0; i < count; i++)
        if (code >= ranges[i].first && code <= ranges[i].last)
            return true;
    return false;
}

int text_next_character(const char *bytes, size_t size, unsigned *code)
{
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = size > 0 ? (unsigned char)bytes[0] : 0;
    if (*code < 0x80)
        return size > 0;
    int length = 2 + (*code >= 0xe0) + (*code >= 0xf0);
    if (*code < 0xc0 || *code > 0xf4 || (size_t)length > size)
        return 0;
    *code &= 0x7fU >> length;
    for (int i = 1; i < length; i++) {
        if (((unsigned char)bytes[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | ((unsigned char)bytes[i] & 0x3f);
    }
    bool surrogate = *code >= 0xd800 && *code <= 0xdfff;
    return *code < least[length] || *code > 0x10ffff || surrogate ? 0 : length;
}

bool text_is_printable(const char *text)
{
    const char *end = text + strlen(text);
    while (text < end) {
        unsigned code = 0;
        int length = text_next_character(text, end - text, &code);
        if (length == 0 || in_ranges(code, UNPRINTABLE, COUNT_OF(UNPRINTABLE)))
            return false;
        text += length;
    }
    return true;
}

/* Copies or escapes one character, and moves both cursors past it. */
static void copy_harmless(const char **from, const char *end, char **to)
{
    unsigned code = 0;
    int length = text_next_character(*from, end - *from, &code);
    if (length > 0 && !in_ranges(code, UNPRINTABLE, COUNT_OF(UNPRINTABLE)))
        *to = mempcpy(*to, *from, length);
    else if (length > 1)
        *to += snprintf(*to, ESCAPE_BYTES + 1, "\\u%04x", code & 0xffff);
    else
        *to += snprintf(*to, ESCAPE_BYTES + 1, "\\x%02x", (unsigned char)**from);
    *from += length > 0 ? length : 1;
}

static char *harmless_start(Arena *arena, const char *text, size_t kept_bytes)
{
    const char *end = text + strnlen(text, kept_bytes + ESCAPE_BYTES);
    const char *cut = text + strnlen(text, kept_bytes);
    char *copy = arena_alloc(arena, end - text + 2, strlen("\\xNN"));
    char *next = copy;
    while (text < cut)
        copy_harmless(&text, end, &next);
    if (text < end)
        memcpy(next, "...", sizeof "...");
    return copy;
}

char *text_harmless(Arena *arena, const char *text)
{
    return harmless_start(arena, text, strlen(text));
}

char *text_excerpt(Arena *arena, const char *text)
{
    return harmless_start(arena, text, EXCERPT_BYTES);
}

int text_width(const char *text)
{
    int width = 0;
    for (const char *end = text + strlen(text); text < end;) {
        unsigned code = 0;
        int length = text_next_character(text, end - text, &code);
        width += 1 + in_ranges(code, WIDE, COUNT_OF(WIDE));
        text += length > 0 ? length : 1;
    }
    return width;
}

static int least_of(int a, int b)
{
    return a < b ? a : b;
}

/* The fewest insertions, deletions and changes between the names' starts, ignoring letter case. */
static int edit_distance(const char *a, const char *b)
{
    int a_length = (int)strnlen(a, COMPARED_BYTES);
    int b_length = (int)strnlen(b, COMPARED_BYTES);
    int row[COMPARED_BYTES + 1];
    for (int j = 0; j <= COMPARED_BYTES; j++)
        row[j] = j;
    for (int i = 0; i < a_length; i++) {
        int diagonal = row[0]++;
        for (int j = 0; j < b_length; j++) {
            int changed = diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j]));
            diagonal = row[j + 1];
            row[j + 1] = least_of(changed, 1 + least_of(row[j], row[j + 1]));
        }
    }
    return row[b_length];
}

void nearest_name_offer(NearestName *nearest, const char *known)
{
    int distance = 2 * edit_distance(nearest->typed, known);
    /* The commonest slip is a name cut short, such as one without its unit. */
    size_t length = strnlen(nearest->typed, COMPARED_BYTES);
    if (length >= 3 && strncasecmp(nearest->typed, known, length) == 0)
        distance = least_of(distance, 3);
    if (nearest->best == NULL || distance < nearest->distance) {
        nearest->best = known;
        nearest->distance = distance;
    }
}
