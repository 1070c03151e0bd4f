/* A changed byte fails an archive's checksum, and never reaches the XML. So an input that is no
 * archive is taken as a workbook's parts, with form feeds between them, and is packed here. */
#include <string.h>
#include <zip.h>

#include "base/numbers.h"
#include "spreadsheet.h"

static const char *const PARTS[] = {"_rels/.rels",          "xl/_rels/workbook.xml.rels",
                                    "xl/workbook.xml",      "xl/styles.xml",
                                    "xl/sharedStrings.xml", "xl/sheet1.xml",
                                    "xl/sheet2.xml"};

static const char *packed(Arena *arena, const char *bytes, size_t *size)
{
    zip_source_t *file = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(file, ZIP_TRUNCATE, NULL);
    zip_source_keep(file);
    const char *end = bytes + *size;
    for (int p = 0; p < COUNT_OF(PARTS); p++) {
        const char *feed = memchr(bytes, '\f', end - bytes);
        zip_source_t *part =
            zip_source_buffer(archive, bytes, (feed != NULL ? feed : end) - bytes, 0);
        zip_set_file_compression(archive, zip_file_add(archive, PARTS[p], part, 0), ZIP_CM_STORE,
                                 0);
        bytes = feed != NULL ? feed + 1 : end;
    }
    zip_stat_t written;
    int failures = zip_close(archive) + zip_source_stat(file, &written) + zip_source_open(file);
    assert(failures == 0);
    char *copy = arena_alloc(arena, written.size, 1);
    *size = zip_source_read(file, copy, written.size);
    zip_source_close(file);
    zip_source_free(file);
    return copy;
}

void fuzz_one(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    (void)problems;
    if (size > 0 && bytes[0] != 'P')
        bytes = packed(arena, bytes, &size);
    fuzz_as_anything(arena, bytes, size);
}
