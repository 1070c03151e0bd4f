#include "case_reader.h"
#include "format/input_limits.h"

/* One day's limit of a corridor starts at this table's second row. */
static const Field CORRIDOR_FIELDS[] = {
    {FIELD(Corridor, id, FIELD_ID), .required = true},
    {.name = "lines", .required = true},
    {FIELD(Corridor, max_mw, FIELD_SERIES), .range = &SIGNED_POWER_MW, .required = true},
    {0},
};
static const Field *const CORRIDOR_LIMIT_FIELDS = CORRIDOR_FIELDS + 1;

static void read_terms(CaseReader *reader, const Node *lines, Corridor *corridor)
{
    if (!field_is_object(&reader->fields, lines))
        return;
    size_t count = json_object_size(lines->json);
    if (count == 0 || count > LINES_MAX) {
        field_problem(&reader->fields, lines, NULL, "has %zu lines, but needs from 1 to %d", count,
                      LINES_MAX);
        return;
    }
    corridor->terms = ARENA_ARRAY(reader->fields.arena, CorridorTerm, count);
    Node member = {.parent = lines};
    json_object_foreach ((json_t *)lines->json, member.key, member.json) {
        CorridorTerm *term = &corridor->terms[corridor->term_count++];
        term->factor = field_number(&reader->fields, &member, &FACTOR);
        if (id_fault(member.key) != NULL)
            field_problem(&reader->fields, &member, NULL, "the id %s", id_fault(member.key));
        else
            term->line = case_follow_line(reader, &member, member.key);
    }
}

void case_read_corridor(CaseReader *reader, const Node *node, bool only_limits, Corridor *corridor)
{
    FieldReader fields = reader->fields;
    fields.nothing_required = only_limits;
    fields_read(&fields, node, only_limits ? CORRIDOR_LIMIT_FIELDS : CORRIDOR_FIELDS, corridor);
    Node lines = node_member(node, "lines");
    read_terms(reader, &lines, corridor);
}
