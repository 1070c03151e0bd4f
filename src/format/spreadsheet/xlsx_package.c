/* The only code that calls libzip and expat. */
#include "xlsx_package.h"

#include <expat.h>
#include <string.h>
#include <zip.h>

enum { CHUNK_BYTES = 64 << 10, TAG_BYTES_MAX = 1 << 20, DEPTH_MAX = 64, TEXT_BYTES_MAX = 2000 };

struct Package {
    Problems *problems;
    zip_t *archive;
    bool is_refused;
    size_t unpacked_bytes;
};

typedef struct {
    Package *package;
    XML_Parser parser;
    const PartReader *reader;
    void *context;
    int depth;
    size_t silent_bytes; /* since the last tag or text; expat rereads an unfinished tag */
    size_t text_size;
    char text[TEXT_BYTES_MAX + 1];
} Parse;

void package_refuse(Package *package, const char *format, ...)
{
    if (package->is_refused)
        return;
    package->is_refused = true;
    va_list arguments;
    va_start(arguments, format);
    problems_add(package->problems, "", "%s",
                 arena_vprintf(package->problems->arena, format, arguments));
    va_end(arguments);
}

void package_refuse_as_damaged(Package *package)
{
    package_refuse(package, "the workbook is damaged or was cut short; open it, choose File > Save "
                            "As, and send it with --data-binary @FILE or -T FILE");
}

bool package_is_sound(const Package *package)
{
    return !package->is_refused;
}

static void check_room(Package *package, zip_uint64_t size)
{
    if (size > WORKBOOK_UNPACKED_BYTES_MAX ||
        package->unpacked_bytes + size > WORKBOOK_UNPACKED_BYTES_MAX)
        package_refuse(package,
                       "the workbook unpacks to more than the limit of %d MiB; send only the "
                       "sheets that are needed",
                       WORKBOOK_UNPACKED_BYTES_MAX >> 20);
}

void package_count_bytes(Package *package, size_t size)
{
    check_room(package, size);
    package->unpacked_bytes += size;
}

Package *package_open(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    Package *package = ARENA_ARRAY(arena, Package, 1);
    package->problems = problems;
    zip_source_t *source = zip_source_buffer_create(bytes, size, 0, NULL);
    package->archive = source != NULL ? zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL;
    if (package->archive == NULL) {
        zip_source_free(source);
        package_refuse_as_damaged(package);
    }
    return package;
}

void package_close(Package *package)
{
    zip_discard(package->archive);
}

bool package_has(const Package *package, const char *path)
{
    return package->archive != NULL && zip_name_locate(package->archive, path, ZIP_FL_NOCASE) >= 0;
}

static const char *without_prefix(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon != NULL ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes != NULL; attributes += 2)
        if (strcmp(without_prefix(attributes[0]), name) == 0 &&
            strncmp(attributes[0], "xmlns", strlen("xmlns")) != 0)
            return attributes[1];
    return "";
}

static void on_start(void *context, const char *name, const char **attributes)
{
    Parse *parse = context;
    parse->silent_bytes = parse->text_size = 0;
    if (++parse->depth > DEPTH_MAX)
        package_refuse_as_damaged(parse->package);
    if (!parse->package->is_refused)
        parse->reader->start(parse->context, without_prefix(name), attributes);
}

static void on_end(void *context, const char *name)
{
    Parse *parse = context;
    parse->depth--;
    parse->text[parse->text_size] = '\0';
    parse->silent_bytes = parse->text_size = 0;
    if (!parse->package->is_refused && parse->reader->end != NULL)
        parse->reader->end(parse->context, without_prefix(name), parse->text);
}

static void on_text(void *context, const char *bytes, int size)
{
    Parse *parse = context;
    parse->silent_bytes = 0;
    size_t kept = size;
    if (kept > TEXT_BYTES_MAX - parse->text_size) {
        kept = TEXT_BYTES_MAX - parse->text_size;
        while (kept > 0 && ((unsigned char)bytes[kept] & 0xc0) == 0x80)
            kept--;
    }
    memcpy(parse->text + parse->text_size, bytes, kept);
    parse->text_size += kept;
}

/* No workbook declares entities, which could multiply its size. */
static void on_doctype(void *context, const char *name, const char *system_id,
                       const char *public_id, int has_subset)
{
    (void)name, (void)system_id, (void)public_id, (void)has_subset;
    Parse *parse = context;
    package_refuse_as_damaged(parse->package);
    (void)XML_StopParser(parse->parser, XML_FALSE);
}

/* The size that an archive declares may be false, so the bytes are counted as they come. */
static void feed(Parse *parse, zip_file_t *file)
{
    Package *package = parse->package;
    for (zip_int64_t size = 1; size > 0 && !package->is_refused;) {
        void *chunk = XML_GetBuffer(parse->parser, CHUNK_BYTES);
        size = chunk != NULL ? zip_fread(file, chunk, CHUNK_BYTES) : -1;
        if (size > 0) {
            package_count_bytes(package, size);
            parse->silent_bytes += size;
        }
        if (size < 0 || parse->silent_bytes > TAG_BYTES_MAX ||
            XML_ParseBuffer(parse->parser, (int)size, size == 0) != XML_STATUS_OK)
            package_refuse_as_damaged(package);
    }
}

void package_read(Package *package, const char *path, const PartReader *reader, void *context)
{
    zip_stat_t declared;
    if (package->is_refused || zip_stat(package->archive, path, ZIP_FL_NOCASE, &declared) != 0) {
        package_refuse_as_damaged(package);
        return;
    }
    check_room(package, declared.size);
    zip_file_t *file = zip_fopen_index(package->archive, declared.index, 0);
    Parse parse = {package, XML_ParserCreate(NULL), reader, context, .depth = 0};
    if (file != NULL && parse.parser != NULL) {
        XML_SetUserData(parse.parser, &parse);
        XML_SetElementHandler(parse.parser, on_start, on_end);
        XML_SetCharacterDataHandler(parse.parser, on_text);
        XML_SetStartDoctypeDeclHandler(parse.parser, on_doctype);
        feed(&parse, file);
    } else {
        package_refuse_as_damaged(package);
    }
    XML_ParserFree(parse.parser);
    if (file != NULL)
        (void)zip_fclose(file);
}
