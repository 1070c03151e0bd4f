#include "format/case_json.h"
#include "format/json_text.h"
#include "format/result_json.h"
#include "fuzz.h"
#include "verify/verify.h"

static const Result *read_text(Arena *arena, const Market *market, const char *bytes, size_t size,
                               Problems *problems)
{
    json_t *document = json_text_parse_large(arena, bytes, size, problems);
    const Result *result = document != NULL ? result_read(arena, market, document, problems) : NULL;
    json_decref(document);
    return result;
}

void fuzz_one(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    const Market *market = case_read(arena, fuzz_sample_case(), problems);
    const Result *result = read_text(arena, market, bytes, size, problems);
    assert((result != NULL) == (problems->count == 0));
    if (result == NULL)
        return;
    const char *written = result_write(arena, market, result, &size);
    assert(read_text(arena, market, written, size, problems) != NULL);
    Verdict verdict = verify_result(market, result, &(VerifyOptions){0}, problems);
    assert(verdict.holds == (problems->count == 0));
}
