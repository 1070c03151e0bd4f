/* Changes the fields of a case document that a path names. */
#ifndef TGCD_STUDY_CASE_EDIT_H
#define TGCD_STUDY_CASE_EDIT_H

#include <jansson.h>
#include <stdbool.h>

#include "base/arena.h"
#include "spec.h"

/* Sets or scales every field at the variation's path. A field that is absent is added, so whether
 * its name is a real one is left to case_read. `edited` is an object that remembers the fields
 * changed so far, none of which may be changed again. Returns NULL, or what is wrong. */
const char *case_edit(Arena *arena, json_t *document, const Variation *variation, Setting value,
                      json_t *edited);

#endif
