/* Files built into the program: the SQL, the web page and the API's description. */
#ifndef TGCD_BASE_EMBEDDED_H
#define TGCD_BASE_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *path;  /* as in the source tree, such as schema/001_initial.sql */
    const char *bytes; /* followed by a NUL that `size` does not count */
    size_t size;
} EmbeddedFile;

/* In path order; the last entry has a NULL path. */
extern const EmbeddedFile embedded_files[];

/* The file at `path`, or NULL. */
const EmbeddedFile *embedded_find(const char *path);

#endif
