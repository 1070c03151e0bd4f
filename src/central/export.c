#include "central/central.h"
#include "contracts/contracts.h"
#include "formulation/formulation.h"

/* Ids may hold spaces, which MPS names cannot, so comments say what each number stands for. */
static void write_legend(const Market *market, FILE *out)
{
    (void)fprintf(out, "* The market of %s. Names read OWNER_KIND_PERIOD; the owners are:\n",
                  date_format(market->date).text);
    for (int l = 0; l < market->line_count; l++)
        (void)fprintf(out, "* l%d: line %.256s\n", l + 1, market->lines[l].id);
    for (int c = 0; c < market->corridor_count; c++)
        (void)fprintf(out, "* c%d: corridor %.256s\n", c + 1, market->corridors[c].id);
    for (int a = 0; a < market->area_count; a++) {
        const Area *area = &market->areas[a];
        (void)fprintf(out, "* a%d: area %.256s\n", a + 1, area->id);
        for (int u = 0; u < area->unit_count; u++)
            (void)fprintf(out, "* a%du%d: unit %.256s\n", a + 1, u + 1, area->units[u].id);
        for (int s = 0; s < area->storage_count; s++)
            (void)fprintf(out, "* a%ds%d: store %.256s\n", a + 1, s + 1, area->storage[s].id);
        for (int s = 0; s < area->sell_count; s++)
            (void)fprintf(out, "* a%d_sell%d: %.256s\n", a + 1, s + 1, area->sell[s].id);
        for (int b = 0; b < area->buy_count; b++)
            (void)fprintf(out, "* a%d_buy%d: %.256s\n", a + 1, b + 1, area->buy[b].id);
        for (int s = 0; s < area->security_count; s++)
            (void)fprintf(out, "* a%d_security%d: %.256s\n", a + 1, s + 1, area->security[s].id);
    }
}

bool central_write_mps(Arena *arena, const Market *market, FILE *out)
{
    Result *result = result_new(arena, market);
    contracts_schedule(arena, market, result);
    Formulation formulation = formulation_new(arena, market, result);
    formulate_free_market(&formulation);
    write_legend(market, out);
    programme_write_mps(&formulation.programme, out);
    return fflush(out) == 0 && !ferror(out);
}
