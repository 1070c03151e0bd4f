/* Finds a workbook's parts, by the lists of relationships that lead from one to the next. */
#include "xlsx.h"

#include <string.h>

#include "base/text.h"
#include "xlsx_parts.h"

enum { SHEETS_MAX = 400, RELATIONS_MAX = 2000 };

typedef struct {
    const char *id, *kind, *path;
} Relation;

typedef struct {
    Arena *arena;
    const char *folder; /* that paths are relative to */
    int count;
    Relation *at;
} Relations;

typedef struct {
    Workbook *workbook;
    const Relations *relations;
    Book *book;
    int listed_count;
    const char *paths[SHEETS_MAX];
} Contents;

static const char *last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

static void on_relation(void *context, const char *name, const char **attributes)
{
    Relations *relations = context;
    Arena *arena = relations->arena;
    if (strcmp(name, "Relationship") != 0 || relations->count == RELATIONS_MAX)
        return;
    const char *target = xml_attribute(attributes, "Target");
    relations->at[relations->count++] =
        (Relation){arena_printf(arena, "%.100s", xml_attribute(attributes, "Id")),
                   arena_printf(arena, "%.100s", last_part(xml_attribute(attributes, "Type"))),
                   arena_printf(arena, "%s%.200s", *target == '/' ? "" : relations->folder,
                                target + (*target == '/'))};
}

/* Those of a part, or with "" of the package. */
static Relations relations_of(const Workbook *workbook, const char *part)
{
    Arena *arena = workbook->arena;
    const char *folder = arena_printf(arena, "%.*s", (int)(last_part(part) - part), part);
    Relations relations = {arena, folder, 0, ARENA_ARRAY(arena, Relation, RELATIONS_MAX)};
    const char *path = arena_printf(arena, "%s_rels/%s.rels", folder, last_part(part));
    if (package_has(workbook->package, path))
        package_read(workbook->package, path, &(PartReader){on_relation, NULL}, &relations);
    return relations;
}

/* The path of the part of this kind, with this id unless that is NULL; or NULL. */
static const char *related(const Relations *relations, const char *kind, const char *id)
{
    for (const Relation *one = relations->at; one < relations->at + relations->count; one++)
        if (strcmp(one->kind, kind) == 0 && (id == NULL || strcmp(one->id, id) == 0))
            return one->path;
    return NULL;
}

static void on_content(void *context, const char *name, const char **attributes)
{
    Contents *contents = context;
    Workbook *workbook = contents->workbook;
    Book *book = contents->book;
    const char *since_1904 = xml_attribute(attributes, "date1904");
    workbook->since_1904 |= strcmp(since_1904, "1") == 0 || strcmp(since_1904, "true") == 0;
    if (strcmp(name, "sheet") != 0)
        return;
    if (++contents->listed_count > SHEETS_MAX) {
        package_refuse(workbook->package, "the workbook has more than the limit of %d sheets",
                       SHEETS_MAX);
        return;
    }
    /* A sheet that is only a chart has no cells. */
    const char *path = related(contents->relations, "worksheet", xml_attribute(attributes, "id"));
    if (path == NULL)
        return;
    contents->paths[book->sheet_count] = path;
    book->sheets[book->sheet_count++] = (Sheet){
        .name = text_harmless(workbook->arena, arena_printf(workbook->arena, "%.124s",
                                                            xml_attribute(attributes, "name"))),
        .is_hidden = strcasestr(xml_attribute(attributes, "state"), "hidden") != NULL};
}

static void read_parts(Workbook *workbook, Book *book)
{
    Relations of_package = relations_of(workbook, "");
    const char *main_path = related(&of_package, "officeDocument", NULL);
    Relations relations = relations_of(workbook, main_path != NULL ? main_path : "");
    Contents contents = {workbook, &relations, book, 0, {0}};
    if (main_path != NULL && strcasestr(main_path, ".xml") != NULL)
        package_read(workbook->package, main_path, &(PartReader){on_content, NULL}, &contents);
    if (book->sheet_count == 0)
        package_refuse(workbook->package,
                       "this is a zip archive but no .xlsx workbook; in Excel or WPS choose File > "
                       "Save As and the type .xlsx or CSV");
    const char *strings = related(&relations, "sharedStrings", NULL);
    if (strings != NULL && package_has(workbook->package, strings))
        workbook_read_strings(workbook, strings);
    const char *styles = related(&relations, "styles", NULL);
    if (styles != NULL && package_has(workbook->package, styles))
        workbook_read_styles(workbook, styles);
    for (int s = 0; s < book->sheet_count && package_is_sound(workbook->package); s++) {
        book->sheets[s].is_one_of_several = book->sheet_count > 1;
        book->sheets[s].rows = ARENA_ARRAY(workbook->arena, Row, 0);
        workbook_read_sheet(workbook, contents.paths[s], &book->sheets[s]);
    }
}

bool xlsx_read(Arena *arena, const char *bytes, size_t size, bool folds_widths, Book *book,
               Problems *problems)
{
    Workbook workbook = {.arena = arena,
                         .package = package_open(arena, bytes, size, problems),
                         .folds_widths = folds_widths};
    *book = (Book){.format = "xlsx", .sheets = ARENA_ARRAY(arena, Sheet, SHEETS_MAX)};
    read_parts(&workbook, book);
    package_close(workbook.package);
    if (!package_is_sound(workbook.package))
        *book = (Book){0};
    return package_is_sound(workbook.package);
}
