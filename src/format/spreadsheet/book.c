#include "book.h"

#include <ctype.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "format/json_text.h"
#include "format/text_buffer.h"
#include "xlsx.h"

static const struct {
    char mark;
    const char *name;
} SEPARATORS[] = {{',', "comma"}, {';', "semicolon"}, {'\t', "tab"}};

static bool starts_with(const char *bytes, size_t size, const char *start)
{
    return size >= strlen(start) && strncasecmp(bytes, start, strlen(start)) == 0;
}

/* True, with a problem, if the file starts like one that people send by mistake. */
static bool is_foreign(const char *bytes, size_t size, Problems *problems)
{
    if (starts_with(bytes, size, "\xd0\xcf\x11\xe0"))
        problems_add(problems, "",
                     "this is an old Excel workbook (.xls), or one with a password; choose File > "
                     "Save As and the type .xlsx or CSV, with no password");
    else if (starts_with(bytes, size, "%PDF"))
        problems_add(problems, "", "this is a PDF document; send the table as .xlsx or CSV");
    else if (starts_with(bytes, size, "<?xml") || starts_with(bytes, size, "<html") ||
             starts_with(bytes, size, "<!DOCTYPE"))
        problems_add(
            problems, "",
            "this is XML or a web page; open it in Excel or WPS, and choose File > Save As "
            "and the type .xlsx or CSV");
    else
        return false;
    return true;
}

/* A title may start with a bracket too, but then a word follows. */
static bool is_json(const Text *text)
{
    size_t at = 0;
    while (at < text->size && isspace((unsigned char)text->bytes[at]))
        at++;
    if (at + 1 < text->size && text->bytes[at] == '[')
        return isascii(text->bytes[at + 1]) && !isalpha((unsigned char)text->bytes[at + 1]);
    return at < text->size && text->bytes[at] == '{';
}

static bool is_small_enough(size_t size, Problems *problems)
{
    if (size > SHEET_FILE_BYTES_MAX)
        problems_add(problems, "", "the file is larger than the limit of %d MiB",
                     SHEET_FILE_BYTES_MAX >> 20);
    return size <= SHEET_FILE_BYTES_MAX;
}

static bool has_several_lines(const char *lines, Problems *problems)
{
    lines += strspn(lines, " \t\n");
    if (*lines == '\0')
        problems_add(problems, "", "the file is empty");
    else if (strchr(lines, '\n') == NULL)
        problems_add(problems, "",
                     "the file is a single line; curl's -d removes line ends, so send it "
                     "with --data-binary @FILE or -T FILE");
    return strchr(lines, '\n') != NULL;
}

static bool read_csv(Arena *arena, const Text *text, const BookWishes *wishes, Book *book,
                     Problems *problems)
{
    char *lines = text_with_plain_lines(arena, text);
    if (wishes->folds_widths)
        sheet_fold_widths(lines);
    if (!has_several_lines(lines, problems))
        return false;
    *book = (Book){"csv", text->encoding, NULL, 1, ARENA_ARRAY(arena, Sheet, 1)};
    bool fits = false;
    for (int i = 0; i < COUNT_OF(SEPARATORS) && !fits; i++) {
        Sheet sheet;
        if (!sheet_split(arena, lines, SEPARATORS[i].mark, &sheet)) {
            problems_add(problems, "", "the file has more than the limit of %d cells",
                         SHEET_CELLS_MAX);
            return false;
        }
        fits = wishes->has_header(wishes->context, &sheet);
        if (fits || i == 0) {
            book->sheets[0] = sheet;
            book->separator = SEPARATORS[i].name;
        }
    }
    return true;
}

const char **names_listed(Arena *arena, const char *list)
{
    const char **names = ARENA_ARRAY(arena, const char *, strlen(list) + 2);
    list = cell_folded(arena, list);
    for (int n = 0; *list != '\0'; n++) {
        size_t length = strcspn(list, ",");
        names[n] = cell_trimmed(arena, list, length);
        list += length + (list[length] == ',');
    }
    return names;
}

static Sheet *sheet_named(Arena *arena, const Book *book, const char *name)
{
    for (int s = 0; s < book->sheet_count; s++)
        if (strcasecmp(cell_folded(arena, book->sheets[s].name), name) == 0)
            return &book->sheets[s];
    return NULL;
}

static bool show_only(Arena *arena, Book *book, const char *list, Problems *problems)
{
    TextBuffer known = {.arena = arena};
    for (int s = 0; s < book->sheet_count; s++) {
        book->sheets[s].is_hidden = true;
        text_buffer_add(&known,
                        arena_printf(arena, "%s\"%s\"", s > 0 ? ", " : "", book->sheets[s].name));
    }
    const char *whole[] = {cell_folded(arena, list), NULL};
    const char **names = sheet_named(arena, book, whole[0]) ? whole : names_listed(arena, list);
    for (; *names != NULL; names++) {
        Sheet *sheet = sheet_named(arena, book, *names);
        if (sheet == NULL) {
            problems_add(problems, "", "there is no sheet \"%s\"; the workbook has %s",
                         text_excerpt(arena, *names), known.bytes);
            return false;
        }
        sheet->is_hidden = false;
    }
    return true;
}

bool book_read(Arena *arena, const char *bytes, size_t size, const BookWishes *wishes, Book *book,
               Problems *problems)
{
    *book = (Book){0};
    if (starts_with(bytes, size, "PK\x03\x04"))
        return is_small_enough(size, problems) &&
               xlsx_read(arena, bytes, size, wishes->folds_widths, book, problems) &&
               (wishes->sheet_names == NULL ||
                show_only(arena, book, wishes->sheet_names, problems));
    Text text;
    if (is_foreign(bytes, size, problems) ||
        !text_decode(arena, bytes, size, TEXT_UNICODE_OR_GBK, &text, problems))
        return false;
    if (!is_json(&text))
        return is_small_enough(size, problems) && read_csv(arena, &text, wishes, book, problems);
    book->format = "json";
    return true;
}

json_t *book_describe(const Book *book)
{
    json_t *sheets = json_array();
    for (int s = 0; s < book->sheet_count && book->separator == NULL; s++)
        json_array_append_new(sheets,
                              json_pack("{ss sb}", "name", book->sheets[s].name, "used", false));
    return json_pack("{ss ss* ss* so s[]}", "format", book->format, "encoding", book->encoding,
                     "separator", book->separator, "sheets", sheets, "columns");
}

void book_describe_column(Arena *arena, json_t *read_as, const Sheet *sheet, const char *reference,
                          const char *heading, const char *use, const char *reason)
{
    json_array_append_new(json_object_get(read_as, "columns"),
                          json_pack("{ss ss? ss ss ss?}", "ref", text_harmless(arena, reference),
                                    "sheet", sheet->separator == '\0' ? sheet->name : NULL,
                                    "heading", text_harmless(arena, heading), "use", use, "reason",
                                    reason));
}

void book_describe_use(json_t *read_as, const Book *book, const Sheet *sheet)
{
    json_object_set_new(json_array_get(json_object_get(read_as, "sheets"), sheet - book->sheets),
                        "used", json_true());
}

InputFile book_read_json(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    json_t *document = json_text_parse(arena, bytes, size, problems);
    if (document == NULL)
        return (InputFile){0};
    return (InputFile){document, json_pack("{ss ss}", "format", "json", "summary", "Read as JSON."),
                       NULL};
}

void input_file_release(InputFile *file)
{
    json_decref(file->document);
    json_decref(file->read_as);
    json_decref(file->places);
}
