#include "audit/proof.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "days/calendar.h"
#include "days/fields.h"
#include "format/json_text.h"
#include "store/signing_key.h"

static bool read_entry(Arena *arena, const char *text, AuditEntry *entry)
{
    enum { PREVIOUS_HASH, SEQUENCE, AT, ACTOR, ACTION, DETAIL, LINE_COUNT };
    const char *lines[LINE_COUNT];
    char *rest = arena_strdup(arena, text);
    for (int i = 0; i < LINE_COUNT; i++)
        if ((lines[i] = strsep(&rest, "\n")) == NULL)
            return false;
    Digest hash = digest_of_text(text);
    *entry = (AuditEntry){strtoll(lines[SEQUENCE], NULL, 10),
                          strtoll(lines[AT], NULL, 10),
                          lines[ACTOR],
                          lines[ACTION],
                          lines[DETAIL],
                          arena_strdup(arena, hash.hex)};
    return true;
}

/* A new object of all that the entry says, under a receipt's names. */
static json_t *signed_fields(const AuditEntry *entry)
{
    json_t *fields = json_loads(entry->detail, 0, NULL);
    const json_t *arrived = field(fields, "arrived_at");
    json_object_update_new(
        fields,
        json_pack("{sI ss sb sI}", "sequence", (json_int_t)entry->sequence, "by", entry->actor,
                  "deleted", json_is_null(field(fields, "sha256")), "received_at",
                  arrived != NULL ? json_integer_value(arrived) : (json_int_t)entry->at_s));
    return fields;
}

static bool agrees(const char *name, const json_t *shown, const json_t *signed_value)
{
    static const Calendar utc = {.timezone = "UTC"};
    if (strcmp(name, "received_at") == 0)
        return json_is_string(shown) && calendar_time_parse(&utc, json_string_value(shown)) ==
                                            json_integer_value(signed_value);
    if (json_is_number(shown) && json_is_number(signed_value))
        return json_number_value(shown) == json_number_value(signed_value);
    bool both_absent = json_is_null(shown) && json_is_string(signed_value) &&
                       json_string_length(signed_value) == 0;
    return both_absent || json_equal(shown, signed_value);
}

static void compare_fields(const json_t *reply, const AuditEntry *entry, Problems *problems)
{
    static const char *const names[] = {"kind",     "date",     "month",      "id",
                                        "version",  "revision", "deleted",    "sha256",
                                        "sequence", "by",       "received_at"};
    json_auto_t *fields = signed_fields(entry);
    for (int i = 0; i < COUNT_OF(names); i++)
        if (field(reply, names[i]) != NULL &&
            !agrees(names[i], field(reply, names[i]), field(fields, names[i])))
            problems_add(problems, pointer_to(problems->arena, "", names[i]),
                         "differs from what was signed");
}

bool proof_check(Arena *arena, const json_t *reply, const char *key, AuditEntry *entry,
                 Problems *problems)
{
    const json_t *proof = field(reply, "proof");
    const char *text = text_field(proof, "entry");
    if (!json_is_object(proof))
        problems_add(problems, "/proof", "is missing, so nothing here is signed");
    else if (strcasecmp(text_field(proof, "key"), key) != 0)
        problems_add(problems, "/proof/key", "is not the key that was given");
    else if (!signature_holds(key, text_field(proof, "signature"), text) ||
             !read_entry(arena, text, entry))
        problems_add(problems, "/proof/signature", "does not hold: the proof was altered");
    else
        compare_fields(reply, entry, problems);
    return problems->count == 0;
}

static const char *name_of_hash(Arena *arena, const json_t *detail, Digest digest)
{
    if (strcmp(text_field(detail, "sha256"), digest.hex) == 0)
        return arena_strdup(arena, text_field(detail, "kind"));
    const char *name = NULL;
    json_t *hash = NULL;
    json_object_foreach (field(detail, "documents"), name, hash)
        if (json_is_string(hash) && strcmp(json_string_value(hash), digest.hex) == 0)
            return arena_strdup(arena, name);
    return NULL;
}

const char *proof_names_file(Arena *arena, const AuditEntry *entry, const char *bytes, size_t size,
                             Problems *problems)
{
    json_auto_t *detail = json_loads(entry->detail, 0, NULL);
    const char *name = name_of_hash(arena, detail, digest_of(bytes, size));
    if (name != NULL)
        return name;
    json_auto_t *document = json_text_parse_large(arena, bytes, size, problems);
    /* A day's input is stored without the id that its path gives. */
    if (*text_field(detail, "date") && json_equal(field(document, "id"), field(detail, "id")))
        json_object_del(document, "id");
    if (document != NULL)
        name = name_of_hash(arena, detail, digest_of_text(json_text_write(arena, document, NULL)));
    if (name == NULL)
        problems_add(problems, "", "is not among what was signed%s",
                     document == NULL ? "; a spreadsheet is signed as the JSON that its GET returns"
                                      : "");
    return name;
}
