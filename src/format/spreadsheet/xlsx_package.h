/* A workbook's zip archive of XML parts, read within limits. */
#ifndef TGCD_FORMAT_SPREADSHEET_XLSX_PACKAGE_H
#define TGCD_FORMAT_SPREADSHEET_XLSX_PACKAGE_H

#include <stdbool.h>

#include "base/problems.h"

enum { WORKBOOK_UNPACKED_BYTES_MAX = 32 << 20 };

typedef struct Package Package;

/* Names come without their namespace's prefix. `text` is what stood just before the end tag, cut
 * short if it is longer than any cell needs. `end` may be NULL. */
typedef struct {
    void (*start)(void *context, const char *name, const char **attributes);
    void (*end)(void *context, const char *name, const char *text);
} PartReader;

/* Never NULL, and to be closed. Its first fault goes into `problems`, and ends all reading. */
Package *package_open(Arena *arena, const char *bytes, size_t size, Problems *problems);
void package_close(Package *package);

/* True until there is a fault. */
bool package_is_sound(const Package *package);

/* Refuses the workbook, unless it has been refused already. */
void package_refuse(Package *package, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void package_refuse_as_damaged(Package *package);

/* Counts bytes toward the limit: a shared text unpacks anew in each cell that shows it. */
void package_count_bytes(Package *package, size_t size);

/* True if there is such a part. */
bool package_has(const Package *package, const char *path);

/* Reads a part, which must exist. */
void package_read(Package *package, const char *path, const PartReader *reader, void *context);

/* An attribute's value, whatever its prefix; or "". */
const char *xml_attribute(const char **attributes, const char *name);

#endif
