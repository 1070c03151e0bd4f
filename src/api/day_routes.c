/* The routes of standing data, of a day's inputs and clearing, and of what is published. */
#include "handlers.h"

enum {
    WRITE = BODY | Q_DRY_RUN,
    TRY = WRITE | Q_REPORT | READS_ONLY,
    PUBLIC_VIEW = Q_FORMAT | Q_REVISION | CACHE_PUBLISHED
};

// clang-format off
const Route day_routes[] = {
    {GET, "/v1/days/{date}/prices", ACCESS_ANYONE, get_prices, .traits = PUBLIC_VIEW},
    {GET, "/v1/days/{date}/schedules", ACCESS_ANYONE, get_schedules, .traits = PUBLIC_VIEW},
    {GET, "/v1/days/{date}/result", ACCESS_OPERATOR, get_result, .traits = Q_REVISION},
    {GET, "/v1/days/{date}/settlement", ACCESS_OPERATOR, get_settlement, .traits = Q_REVISION},
    {GET, "/v1/days/{date}/areas/{area}", ACCESS_AREA, get_area_day, .traits = Q_REVISION},
    {GET, "/v1/days/{date}/areas/{area}/check", ACCESS_AREA, get_area_check, .traits = Q_REVISION},
    {GET, "/v1/days/{date}/revisions", ACCESS_ANYONE, list_revisions, .traits = CACHE_PUBLISHED},
    {GET, "/v1/days/{date}/proof", ACCESS_ANYONE, get_day_proof, .traits = Q_REVISION | CACHE_PUBLISHED},
    {GET, "/v1/prices", ACCESS_ANYONE, get_price_history, .traits = Q_FORMAT, .query = "from to"},
    {GET, "/v1/keys", ACCESS_ANYONE, list_keys, .traits = 0},

    {GET, "/v1/months/{month}", ACCESS_ANYONE, get_month_status, .traits = 0},
    {POST, "/v1/months/{month}/close", ACCESS_OPERATOR, post_close, .traits = WRITE, .prepare = prepare_close},
    {GET, "/v1/months/{month}/proof", ACCESS_ANYONE, get_month_proof, .traits = 0},
    {GET, "/v1/months/{month}/contracts/{id}", ACCESS_PARTY, get_progress, .kind = INPUT_CONTRACT},
    {GET, "/v1/months/{month}/settlement", ACCESS_OPERATOR, get_month, .traits = 0},
    {GET, "/v1/months/{month}/areas/{area}", ACCESS_AREA, get_month, .traits = 0},

    {GET, "/v1/days", ACCESS_ANYONE, list_days, .traits = Q_PAGING | Q_STATUS | CACHE_BRIEFLY},
    {GET, "/v1/days/{date}", ACCESS_ANYONE, get_day, .traits = Q_WAIT | CACHE_BRIEFLY},
    {GET, "/v1/days/{date}/inputs", ACCESS_OPERATOR, get_day_inputs, .traits = 0},
    {POST, "/v1/days/{date}/clear", ACCESS_OPERATOR, post_clear, .traits = Q_WAIT},
    {POST, "/v1/days/{date}/revisions", ACCESS_OPERATOR, post_revision, .traits = WRITE | Q_WAIT, .prepare = prepare_revision},
    {POST, "/v1/days/{date}/reopen", ACCESS_OPERATOR, post_reopen, .traits = BODY},
    {POST, "/v1/days/{date}/extend", ACCESS_OPERATOR, post_extend, .traits = BODY},
    {POST, "/v1/days/{date}/give-up", ACCESS_OPERATOR, post_give_up, .traits = BODY},
    {POST, "/v1/days/{date}/approve", ACCESS_OPERATOR, post_approve, .traits = BODY},

    {GET, "/v1/days/{date}/draft", ACCESS_OPERATOR, get_draft, .traits = Q_WAIT},
    {GET, "/v1/days/{date}/draft/case", ACCESS_OPERATOR, get_draft_document, .traits = 0},
    {GET, "/v1/days/{date}/draft/result", ACCESS_OPERATOR, get_draft_document, .traits = 0},
    {GET, "/v1/days/{date}/draft/prices", ACCESS_OPERATOR, get_draft_document, .traits = 0},
    {GET, "/v1/days/{date}/draft/schedules", ACCESS_OPERATOR, get_draft_document, .traits = 0},
    {GET, "/v1/days/{date}/draft/settlement", ACCESS_OPERATOR, get_draft_document, .traits = 0},

    {GET, "/v1/days/{date}/bids/{area}", ACCESS_AREA, get_input, .traits = Q_VERSION, .kind = INPUT_BID},
    {PUT, "/v1/days/{date}/bids/{area}", ACCESS_AREA, put_input, .traits = WRITE, .kind = INPUT_BID, .query = "sheet", .prepare = prepare_input},
    {POST, "/v1/days/{date}/bids/{area}", ACCESS_AREA, try_input, .traits = TRY, .kind = INPUT_BID, .query = "for sheet"},
    {DELETE, "/v1/days/{date}/bids/{area}", ACCESS_AREA, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_BID},
    {GET, "/v1/days/{date}/bids/{area}/versions", ACCESS_AREA, get_versions, .traits = Q_PAGING, .kind = INPUT_BID},

    {GET, "/v1/days/{date}/forecasts/{area}", ACCESS_AREA, get_input, .traits = Q_VERSION, .kind = INPUT_FORECAST},
    {PUT, "/v1/days/{date}/forecasts/{area}", ACCESS_AREA, put_input, .traits = WRITE, .kind = INPUT_FORECAST, .query = "sheet load renewables reserve time unit labels", .prepare = prepare_input},
    {POST, "/v1/days/{date}/forecasts/{area}", ACCESS_AREA, try_input, .traits = TRY, .kind = INPUT_FORECAST, .query = "for sheet load renewables reserve time unit labels"},
    {DELETE, "/v1/days/{date}/forecasts/{area}", ACCESS_AREA, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_FORECAST},
    {GET, "/v1/days/{date}/forecasts/{area}/versions", ACCESS_AREA, get_versions, .traits = Q_PAGING, .kind = INPUT_FORECAST},

    {GET, "/v1/days/{date}/lines/{id}", ACCESS_ANYONE, get_input, .traits = Q_VERSION, .kind = INPUT_LINE_LIMITS},
    {PUT, "/v1/days/{date}/lines/{id}", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_LINE_LIMITS, .prepare = prepare_input},
    {DELETE, "/v1/days/{date}/lines/{id}", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_LINE_LIMITS},
    {GET, "/v1/days/{date}/lines/{id}/versions", ACCESS_ANYONE, get_versions, .traits = Q_PAGING, .kind = INPUT_LINE_LIMITS},

    {GET, "/v1/days/{date}/corridors/{id}", ACCESS_ANYONE, get_input, .traits = Q_VERSION, .kind = INPUT_CORRIDOR_LIMITS},
    {PUT, "/v1/days/{date}/corridors/{id}", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_CORRIDOR_LIMITS, .prepare = prepare_input},
    {DELETE, "/v1/days/{date}/corridors/{id}", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_CORRIDOR_LIMITS},
    {GET, "/v1/days/{date}/corridors/{id}/versions", ACCESS_ANYONE, get_versions, .traits = Q_PAGING, .kind = INPUT_CORRIDOR_LIMITS},

    {GET, "/v1/days/{date}/case", ACCESS_OPERATOR, get_case, .traits = Q_VERSION | Q_REVISION, .kind = INPUT_CASE},
    {PUT, "/v1/days/{date}/case", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_CASE, .prepare = prepare_input},
    {DELETE, "/v1/days/{date}/case", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_CASE},
    {GET, "/v1/days/{date}/case/versions", ACCESS_OPERATOR, get_versions, .traits = Q_PAGING, .kind = INPUT_CASE},

    {GET, "/v1/rules", ACCESS_ANYONE, get_input, .traits = Q_VERSION, .kind = INPUT_RULES},
    {PUT, "/v1/rules", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_RULES, .prepare = prepare_input},
    {GET, "/v1/rules/versions", ACCESS_ANYONE, get_versions, .traits = Q_PAGING, .kind = INPUT_RULES},

    {GET, "/v1/areas", ACCESS_ANYONE, list_areas, .traits = Q_PAGING, .kind = INPUT_AREA},
    {GET, "/v1/areas/{area}", ACCESS_AREA, get_input, .traits = Q_VERSION, .kind = INPUT_AREA},
    {PUT, "/v1/areas/{area}", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_AREA, .prepare = prepare_input},
    {DELETE, "/v1/areas/{area}", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_AREA},
    {GET, "/v1/areas/{area}/versions", ACCESS_AREA, get_versions, .traits = Q_PAGING, .kind = INPUT_AREA},

    {GET, "/v1/lines", ACCESS_ANYONE, list_lines, .traits = Q_PAGING, .kind = INPUT_LINE},
    {GET, "/v1/lines/{id}", ACCESS_ANYONE, get_input, .traits = Q_VERSION, .kind = INPUT_LINE},
    {PUT, "/v1/lines/{id}", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_LINE, .prepare = prepare_input},
    {DELETE, "/v1/lines/{id}", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_LINE},
    {GET, "/v1/lines/{id}/versions", ACCESS_ANYONE, get_versions, .traits = Q_PAGING, .kind = INPUT_LINE},

    {GET, "/v1/corridors", ACCESS_ANYONE, list_corridors, .traits = Q_PAGING, .kind = INPUT_CORRIDOR},
    {GET, "/v1/corridors/{id}", ACCESS_ANYONE, get_input, .traits = Q_VERSION, .kind = INPUT_CORRIDOR},
    {PUT, "/v1/corridors/{id}", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_CORRIDOR, .prepare = prepare_input},
    {DELETE, "/v1/corridors/{id}", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_CORRIDOR},
    {GET, "/v1/corridors/{id}/versions", ACCESS_ANYONE, get_versions, .traits = Q_PAGING, .kind = INPUT_CORRIDOR},

    {GET, "/v1/contracts", ACCESS_TOKEN, list_contracts, .traits = Q_PAGING, .kind = INPUT_CONTRACT},
    {GET, "/v1/contracts/{id}", ACCESS_PARTY, get_contract, .traits = Q_VERSION, .kind = INPUT_CONTRACT},
    {PUT, "/v1/contracts/{id}", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_CONTRACT, .prepare = prepare_input},
    {DELETE, "/v1/contracts/{id}", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_CONTRACT},
    {GET, "/v1/contracts/{id}/versions", ACCESS_OPERATOR, get_versions, .traits = Q_PAGING, .kind = INPUT_CONTRACT},
    {GET, "/v1/contracts/{id}/progress", ACCESS_PARTY, get_progress, .kind = INPUT_CONTRACT},

    {GET, "/v1/contracts/{id}/deliveries/{date}", ACCESS_OPERATOR, get_input, .traits = Q_VERSION, .kind = INPUT_DELIVERY},
    {PUT, "/v1/contracts/{id}/deliveries/{date}", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_DELIVERY, .prepare = prepare_input},
    {DELETE, "/v1/contracts/{id}/deliveries/{date}", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_DELIVERY},
    {GET, "/v1/contracts/{id}/deliveries/{date}/versions", ACCESS_OPERATOR, get_versions, .traits = Q_PAGING, .kind = INPUT_DELIVERY},
    {0},
};
// clang-format on
