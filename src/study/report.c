/* A study's figures as JSON, from which all its tables are made. */
#include <math.h>
#include <string.h>

#include "columns.h"
#include "format/json_writer.h"
#include "model/pricing.h"
#include "points.h"

static void put_figures(TextBuffer *out, const Column *columns, const void *figures)
{
    for (const Column *column = columns; column->key != NULL; column++) {
        double figure = NAN;
        memcpy(&figure, (const char *)figures + column->offset, sizeof figure);
        put_number(out, column->key, figure, unit_decimals(column->unit));
    }
}

static void put_setting(TextBuffer *out, const char *key, Setting setting)
{
    if (setting.is_flag)
        put_flag(out, key, setting.number != 0);
    else if (setting.text != NULL)
        put_text(out, key, setting.text);
    else
        put_number(out, key, setting.number, unit_decimals(UNIT_SETTING));
}

static void put_area(TextBuffer *out, const Study *study, const Point *point, int area)
{
    AreaFigures figures = point->figures->areas[area];
    const Figures *baseline = study_kind(study)->has_baseline ? study->points[0].figures : NULL;
    figures.profit_change = baseline != NULL ? figures.profit - baseline->areas[area].profit : NAN;
    put_open(out, study->roster.ids[area], "{");
    put_figures(out, AREA_COLUMNS, &figures);
    put_open(out, "split", "{");
    for (int i = 0; i < figures.purchase_count; i++) {
        const Purchase *purchase = &figures.purchases[i];
        put_number(out, study->roster.ids[purchase->seller], purchase_split(&figures, purchase),
                   unit_decimals(UNIT_FRACTION));
    }
    text_buffer_add(out, "}}");
}

static void put_outcome(TextBuffer *out, const Study *study, const Point *point)
{
    const Figures *figures = point->figures;
    put_text(out, "method", method_name(figures->method));
    put_figures(out, POINT_COLUMNS, figures);
    put_text(out, "warnings", figures->warnings);
    put_open(out, "areas", "{");
    for (int a = 0; a < study->roster.count; a++)
        put_area(out, study, point, a);
    text_buffer_add(out, "}");
    put_open(out, "corridor_price", "{");
    for (int c = 0; c < figures->corridor_count; c++)
        put_number(out, figures->corridors[c].id, figures->corridors[c].price,
                   unit_decimals(UNIT_PRICE));
    text_buffer_add(out, "}");
}

static void put_points(TextBuffer *out, const Study *study)
{
    put_open(out, "points", "[");
    for (const Point *point = study->points; point < study->points + study->point_count; point++) {
        put_open(out, NULL, "{");
        put_open(out, "values", "[");
        for (int f = 0; f < study->field_count; f++)
            put_setting(out, NULL, point->settings[f]);
        text_buffer_add(out, "]");
        if (point->figures == NULL)
            put_text(out, "error", point->error);
        else
            put_outcome(out, study, point);
        text_buffer_add(out, "}");
    }
    text_buffer_add(out, "]");
}

static void put_screen(TextBuffer *out, const Study *study)
{
    put_open(out, "screen", "[");
    for (int p = 1; study->points[0].figures != NULL && p < study->point_count; p++) {
        const Point *point = &study->points[p];
        if (point->figures == NULL)
            continue;
        put_open(out, NULL, "{");
        for (int f = 0; f < study->field_count; f++)
            put_setting(out, study->fields[f], point->settings[f]);
        ScreenFigures figures = market_power_screen(study, point);
        put_figures(out, SCREEN_COLUMNS, &figures);
        text_buffer_add(out, "}");
    }
    text_buffer_add(out, "]");
}

/* NULL unless every point that cleared was priced by the same rule. */
static const char *common_pricing(const Study *study)
{
    const Figures *first = NULL;
    for (int p = 0; p < study->point_count; p++) {
        const Figures *figures = study->points[p].figures;
        first = first != NULL ? first : figures;
        if (figures != NULL && figures->pricing != first->pricing)
            return NULL;
    }
    return first != NULL ? pricing_name(first->pricing) : NULL;
}

char *study_write(Arena *arena, const Study *study)
{
    TextBuffer *out = &(TextBuffer){.arena = arena};
    put_open(out, NULL, "{");
    put_text(out, "kind", STUDY_KIND_NAMES[study->spec->kind]);
    put_text(out, "date", date_format(study->market->date).text);
    put_setting(out, "title", text_setting(study->spec->title));
    put_setting(out, "pricing", text_setting(common_pricing(study)));
    put_open(out, "fields", "[");
    for (int f = 0; f < study->field_count; f++)
        put_text(out, NULL, study->fields[f]);
    text_buffer_add(out, "]");
    put_points(out, study);
    if (study->spec->kind == KIND_MARKET_POWER)
        put_screen(out, study);
    text_buffer_add(out, "}");
    return out->bytes;
}
