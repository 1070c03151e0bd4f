// The words of the public views, in English and Chinese.

export const market = {
  "market.sent": ["Sent between areas", "省间送电量"],
  "market.linesUsed": ["on {used} of {count} lines", "{count} 条联络线中 {used} 条送电"],
  "market.shareOfSent": ["{share} of all sent", "占送电量的 {share}"],
  "market.gap": ["Proven gap", "已证最优间隙"],
  "market.gapNote": ["to the least possible cost", "与最低成本之差的上限"],
  "market.verification": ["Independent check", "独立校验"],
  "market.verified": ["✓ Verified", "✓ 已通过"],
  "market.unverified": ["Not verified", "未通过"],
  "market.corrected": ["Corrected in revision {revision}", "已更正，当前为第 {revision} 版"],
  "market.fallback": ["The fallback method cleared this day", "该日由备用方法出清"],

  "flow.contract": ["Contract", "中长期合同"],
  "flow.green": ["Green spot", "绿电现货"],
  "flow.other": ["Other spot", "其他现货"],

  "prices.energy": ["Energy price", "电能量价格"],
  "prices.energyNote": ["At each area's own border", "各省边界处的价格"],
  "prices.certificate": ["Certificate price", "绿证价格"],
  "prices.certificateNote": ["For areas with an outgoing line", "仅限有外送通道的省份"],
  "prices.reserve": ["Reserve price", "备用价格"],

  "pricing.rule": ["Pricing", "定价规则"],
  "pricing.marginal": ["Marginal pricing", "边际定价"],
  "pricing.convex_hull": ["Convex-hull pricing", "凸包定价"],

  "areas.title": ["Areas", "各省概况"],
  "areas.note": [
    "Mean prices, and the highest for energy. Energy received is after losses.",
    "全天价格与送受电量，受入电量已扣除线损",
  ],

  "flows.title": ["Who sends to whom", "省间送受电关系"],
  "flows.note": [
    "The day's energy at the sending end. Choose an area to trace its lines.",
    "全天电量按送端计量。点选省份可单独查看其联络线。",
  ],
  "flows.none": ["No energy flows between areas on this day.", "该日省间没有送电。"],
  "flows.senders": ["Senders, MWh", "送端（MWh）"],
  "flows.receivers": ["Receivers, MWh before losses", "受端（MWh，未扣线损）"],
  "flows.fromLabel": ["{name} sends {mwh} MWh", "{name}送出 {mwh} MWh"],
  "flows.toLabel": ["{name} is sent {mwh} MWh", "送往{name} {mwh} MWh"],

  "lines.title": ["Tie-lines", "联络线"],
  "lines.note": ["Choose a line to see its schedule", "点选联络线可查看其计划曲线"],
  "lines.schedule": ["Line schedule", "联络线计划"],
  "lines.scheduleNote": ["At the sending end, against the line's limit", "送端功率与通道限额"],
  "lines.limit": ["Limit", "限额"],
  "lines.closed": ["Closed", "停运"],
  "lines.twoWay": ["two-way", "双向"],
  "lines.limitBack": ["Limit the other way", "反向限额"],

  "corridors.title": ["Corridors", "输电断面"],
  "corridors.note": [
    "Each limits several lines together. Its price is what one more MWh of room would save.",
    "断面同时限制多条联络线。断面价格即每多 1 MWh 通道空间可节省的成本。",
  ],
  "corridors.schedule": ["Corridor flow", "断面潮流"],
  "corridors.flow": ["Flow", "潮流"],
  "corridors.price": ["Mean price", "断面均价"],

  "history.show": ["Show", "查看"],
  "history.lastMonth": ["Last month", "上个月"],
  "history.none": ["No day in this range is published", "该范围内没有已发布的运行日"],
  "history.noneNext": ["Choose other dates.", "请选择其他日期。"],
  "history.energy": ["Energy price: {subject}", "电能量价格：{subject}"],
  "history.certificate": ["Certificate price: {subject}", "绿证价格：{subject}"],
  "history.means": ["each day's mean", "日均价"],
  "history.days": ["days compared", "各日对比"],
  "history.compare": ["Compare the days of", "按日对比的省份"],
  "history.pickDays": ["Days in colour", "突出显示"],
  "history.otherDays": ["Other days", "其他日期"],
};
