#include "spell_curve.h"

/* Writes a curve from left to right, adding the period's own cost and cutting it off at the top. */
typedef struct {
    Piece *next;
    const RunningCost *step;
    double at_mw, high_mw, price;
} Pen;

static inline Pen pen_at(const UnitDay *day, int period, const SpellCurve *curve, double high_mw)
{
    Pen pen = {curve->pieces, day->model->steps, curve->low_mw, high_mw, day->output_price[period]};
    while (pen.step->to_mw <= pen.at_mw && pen.at_mw < high_mw)
        pen.step++;
    return pen;
}

static inline void draw(Pen *pen, double to_mw, double slope)
{
    to_mw = smaller(to_mw, pen->high_mw);
    slope -= pen->price;
    while (pen->at_mw < to_mw) {
        pen->at_mw = smaller(to_mw, pen->step->to_mw);
        *pen->next++ = (Piece){pen->at_mw, slope + pen->step->slope};
        pen->step += pen->at_mw == pen->step->to_mw;
    }
}

void curve_open(const UnitDay *day, int period, double cap_mw, SpellCurve *curve)
{
    curve->low_mw = curve->best_before_mw = first_floor_mw(day->model, period);
    curve->cost_at_low =
        period_cost(day, period, curve->low_mw) - day->reserve_price[period] * cap_mw;
    Pen pen = pen_at(day, period, curve, cap_mw);
    draw(&pen, cap_mw, 0);
    curve->count = (int)(pen.next - curve->pieces);
}

/* Reads a curve from left to right, less the credit for reserve that each MW earns below `kink`. */
typedef struct {
    const Piece *next, *end;
    double at_mw, kink_mw, credit;
} Reader;

static inline Piece peek(const Reader *reader)
{
    Piece piece = *reader->next;
    if (reader->at_mw < reader->kink_mw)
        return (Piece){smaller(piece.to_mw, reader->kink_mw), piece.slope - reader->credit};
    return piece;
}

static inline void pass(Reader *reader, Piece piece)
{
    reader->at_mw = piece.to_mw;
    reader->next += piece.to_mw == reader->next->to_mw;
}

/* The falling part moves down by one ramp, the rising part up by one, and the gap is level. */
void curve_advance(const UnitDay *day, int period, double cap_mw, const SpellCurve *before,
                   SpellCurve *curve)
{
    const UnitModel *model = day->model;
    double up_mw = model->limits.up_mw;
    double down_mw = drop_mw(model, period);
    double credit = day->reserve_price[period];
    double low_mw = curve->low_mw = larger(model->min_mw, before->low_mw - down_mw);
    double cost = before->cost_at_low + period_cost(day, period, low_mw) -
                  credit * smaller(cap_mw, before->low_mw + up_mw);
    Reader reader = {before->pieces, before->pieces + before->count, before->low_mw,
                     credit > 0 ? cap_mw - up_mw : 0, credit};
    Pen pen = pen_at(day, period, curve, cap_mw);
    while (reader.next < reader.end) {
        Piece piece = peek(&reader);
        if (piece.slope >= 0)
            break;
        cost += piece.slope * larger(smaller(piece.to_mw, low_mw + down_mw) - reader.at_mw, 0);
        draw(&pen, piece.to_mw - down_mw, piece.slope);
        pass(&reader, piece);
    }
    curve->best_before_mw = reader.at_mw;
    draw(&pen, reader.at_mw + up_mw, 0);
    while (reader.next < reader.end && pen.at_mw < cap_mw) {
        Piece piece = peek(&reader);
        draw(&pen, piece.to_mw + up_mw, piece.slope);
        pass(&reader, piece);
    }
    curve->cost_at_low = cost;
    curve->count = (int)(pen.next - curve->pieces);
}

double curve_least(const SpellCurve *curve, double *mw)
{
    double cost = curve->cost_at_low;
    double at_mw = curve->low_mw;
    for (int i = 0; i < curve->count && curve->pieces[i].slope < 0; i++) {
        cost += curve->pieces[i].slope * (curve->pieces[i].to_mw - at_mw);
        at_mw = curve->pieces[i].to_mw;
    }
    *mw = at_mw;
    return cost;
}

bool curves_parallel(const SpellCurve *a, const SpellCurve *b)
{
    if (a->count != b->count || a->low_mw != b->low_mw)
        return false;
    for (int i = 0; i < a->count; i++) {
        if (a->pieces[i].to_mw != b->pieces[i].to_mw || a->pieces[i].slope != b->pieces[i].slope)
            return false;
    }
    return true;
}
