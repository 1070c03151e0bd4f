/* A move has a rise and a fall. Together, as a share of the ramp, they are how far the line counts
 * as changing there, and a hold has room for one change.
 *
 * That alone would let the flow hug a limit which varies, in many small moves. A held flow cannot:
 * it is as far in as the tightest limit of the last hold, unless it has changed since, and likewise
 * of the next. Those are a stretch's edges. */
#include "relaxed_hold.h"

#include <math.h>

#include "game/closing.h"

/* A move is small beside a flow, and steps that took it as freely would keep overrunning its ramp.
 */
static const double MOVE_FREEDOM = 0.1;
/* Against the turnover: an edge comes into play where the line gains this much by passing it. All
 * of them would double a national day's time, for 0.0001% of its bound. */
static const double STAKE_MIN = 3e-6;

/* An edge looks one way in time, at one limit. The upper is negated, so that both are floors. */
static const struct {
    int way, sign;
} EDGES[EDGE_COUNT] = {{-1, 1}, {1, 1}, {-1, -1}, {1, -1}};

typedef struct {
    const Board *board;
    Convex *convex;
    LineState *tie;
    double stiffness;
    StretchRows *rows;
    int first_hold, first_hold_row; /* the move that ends the first hold, and that hold's row */
    double edge_mw[PERIODS_MAX][EDGE_COUNT];
} Relaxing;

static bool has_stretch(const LineState *tie, int s)
{
    return s >= 0 && s < tie->stretch_count;
}

static double floor_mw(const LineState *tie, int s, int e)
{
    return EDGES[e].sign > 0 ? tie->stretches[s].low_mw : -tie->stretches[s].high_mw;
}

/* The highest floor within a hold of the stretch. */
static double edge_mw(const LineState *tie, int s, int e)
{
    double mw = -INFINITY;
    for (int k = 0; k <= tie->limits.hold_periods && has_stretch(tie, s); k++, s += EDGES[e].way)
        mw = larger(mw, floor_mw(tie, s, e));
    return mw;
}

/* A bit for each of the stretch's edges that is left out, and that the line gains by passing. No
 * gain counts as a small one, as pivots take such a price wherever a range would do. */
static unsigned missed_edges(const Board *board, const LineState *tie, int s)
{
    int t = tie->stretches[s].first;
    double gain = line_energy_gain(tie, t) + line_spot_gain(board, tie, t);
    Scale scale = board_scale(board);
    unsigned missed = 0;
    for (int e = 0; e < EDGE_COUNT; e++) {
        double gain_beyond = -EDGES[e].sign * gain;
        if (tie->stretches[s].edges[e].in_play || gain_beyond < -convex_exact_price(scale))
            continue;
        double beyond_mw = edge_mw(tie, s, e) - EDGES[e].sign * tie->flow_mw[t];
        double stake = larger(gain_beyond, scale.price) * beyond_mw;
        missed |= stake > STAKE_MIN * board->turnover ? 1U << e : 0;
    }
    return missed;
}

bool relaxed_hold_is_missed(const Board *board, const LineState *tie)
{
    for (int s = 0; s < tie->stretch_count; s++)
        if (missed_edges(board, tie, s) != 0)
            return true;
    return false;
}

void relaxed_hold_screen(const Board *board, LineState *tie)
{
    for (int s = 0; s < tie->stretch_count; s++) {
        unsigned missed = missed_edges(board, tie, s);
        for (int e = 0; e < EDGE_COUNT; e++)
            tie->stretches[s].edges[e].in_play |= (missed >> e & 1) != 0;
    }
}

static int add_row(const Relaxing *relaxing, double *price, Range mw)
{
    return convex_add_row(relaxing->convex, &(RowSpec){price, mw.low, mw.high, *price,
                                                       .stiffness = relaxing->stiffness});
}

static void add_edge_rows(Relaxing *relaxing, int s)
{
    Edge *edges = relaxing->tie->stretches[s].edges;
    for (int e = 0; e < EDGE_COUNT; e++) {
        if (!edges[e].in_play)
            continue;
        relaxing->edge_mw[s][e] = edge_mw(relaxing->tie, s, e);
        relaxing->rows[s].edges[e] =
            add_row(relaxing, &edges[e].price, (Range){relaxing->edge_mw[s][e], INFINITY});
    }
}

/* A change into stretch `changed` frees those within a hold from the floors on its other side. */
static void enter_edges(const Relaxing *relaxing, int changed, int e)
{
    const LineState *tie = relaxing->tie;
    double left_mw = -INFINITY;
    for (int k = 0, s = changed - (EDGES[e].way > 0);
         k < tie->limits.hold_periods && has_stretch(tie, s); k++, s -= EDGES[e].way) {
        left_mw = larger(left_mw, floor_mw(tie, s, e));
        if (relaxing->rows[s].edges[e] != NO_ROW && relaxing->edge_mw[s][e] > left_mw)
            convex_add_entry(relaxing->convex, relaxing->rows[s].edges[e],
                             (relaxing->edge_mw[s][e] - left_mw) / tie->limits.ramp_mw);
    }
}

static bool is_beside_an_edge(const LineState *tie, int changed)
{
    for (int s = changed - tie->limits.hold_periods; s < changed + tie->limits.hold_periods; s++)
        for (int e = 0; has_stretch(tie, s) && e < EDGE_COUNT; e++)
            if (tie->stretches[s].edges[e].in_play)
                return true;
    return false;
}

static const Ceiling *ceilings_at(const Board *board, const LineState *tie, int end)
{
    return board->areas[end == 0 ? tie->line->from : tie->line->to].ceilings;
}

static bool is_under_a_ceiling(const Board *board, const LineState *tie, int changed)
{
    int t = tie->stretches[changed].first;
    return ceilings_heed_change(ceilings_at(board, tie, 0), t) ||
           ceilings_heed_change(ceilings_at(board, tie, 1), t);
}

static void add_move(const Relaxing *relaxing, int s)
{
    LineState *tie = relaxing->tie;
    Convex *convex = relaxing->convex;
    Stretch *stretch = &tie->stretches[s];
    relaxing->rows[s].move = add_row(relaxing, &stretch->move_price, (Range){0, 0});
    /* To rise and fall at once is only of use beside an edge, or under a ceiling. */
    double wasted_mw = smaller(stretch->rise_mw, stretch->fall_mw);
    if (wasted_mw > 0 && !is_beside_an_edge(tie, s) &&
        !is_under_a_ceiling(relaxing->board, tie, s)) {
        stretch->rise_mw -= wasted_mw;
        stretch->fall_mw -= wasted_mw;
    }
    for (int sign = -1; sign <= 1; sign += 2) {
        stretch->move_columns[sign > 0] = convex_column_count(convex);
        convex_add_column(convex, &(ColumnSpec){sign > 0 ? &stretch->rise_mw : &stretch->fall_mw,
                                                .high_mw = INFINITY, .freedom = MOVE_FREEDOM});
        convex_add_entry(convex, relaxing->rows[s].move, -sign);
        for (int k = (int)larger(s, relaxing->first_hold);
             k < s + tie->limits.hold_periods && has_stretch(tie, k); k++)
            convex_add_entry(convex, relaxing->first_hold_row + k - relaxing->first_hold, 1);
        for (int e = 0; e < EDGE_COUNT; e++)
            enter_edges(relaxing, s, e);
        for (int end = 0; end < LINE_ENDS; end++)
            ceilings_enter_change(ceilings_at(relaxing->board, tie, end), stretch->first,
                                  line_change_share(tie), convex);
    }
}

void relaxed_hold_add(const Board *board, LineState *tie, double stiffness, StretchRows *rows)
{
    Convex *convex = board->closing;
    Relaxing relaxing = {board,
                         convex,
                         tie,
                         stiffness,
                         rows,
                         (int)smaller(tie->limits.hold_periods, tie->stretch_count - 1),
                         .first_hold_row = convex_row_count(convex)};
    for (int s = relaxing.first_hold; s < tie->stretch_count; s++)
        add_row(&relaxing, &tie->stretches[s].hold_price,
                (Range){-tie->limits.ramp_mw, tie->limits.ramp_mw});
    for (int s = 0; s < tie->stretch_count; s++)
        add_edge_rows(&relaxing, s);
    for (int s = 1; s < tie->stretch_count; s++)
        add_move(&relaxing, s);
}

void relaxed_hold_enter_flow(const Board *board, const LineState *tie, const Stretch *stretch,
                             const StretchRows *rows)
{
    for (int e = 0; e < EDGE_COUNT; e++)
        if (rows->edges[e] != NO_ROW)
            convex_add_entry(board->closing, rows->edges[e], EDGES[e].sign);
    for (int end = 0; end < LINE_ENDS; end++)
        for (int t = stretch->first; t < stretch->first + stretch->length; t++)
            ceilings_enter_import(ceilings_at(board, tie, end), t, tie->effects[end].factor,
                                  board->closing);
}
