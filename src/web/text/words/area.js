// The words of an area's results, in English and Chinese.

export const area = {
  "area.absent": ["Your area took no part in this day", "本省未参与该日市场"],
  "area.absentNext": [
    "Choose another day, or ask the trading centre whether your token names the right area.",
    "请选择其他日期，或向交易中心核实令牌对应的省份。",
  ],
  "area.carried": [
    "No bid came for this day, so the bid for {date} was kept.",
    "该日未申报报价，沿用了 {date} 的报价。",
  ],
  "area.meanPrice": ["Mean energy price", "电能量均价"],
  "area.profit": ["Profit, with retail sales", "利润（含售电收入）"],
  "area.lostOpportunity": ["Lost opportunity", "机会成本损失"],
  "area.lostOpportunityNote": [
    "forgone at the hull prices by keeping to the schedule",
    "按凸包价格，因执行计划而少得的收益",
  ],

  "supply.title": ["Supply against load", "供应与负荷"],
  "supply.note": [
    "Sources above zero, less other uses below it, equal the load",
    "零线以上的供应减去零线以下的去向，即为负荷",
  ],
  "supply.load": ["Load", "负荷"],
  "supply.units": ["Units", "机组"],
  "supply.offers": ["Sell steps", "卖出申报"],
  "supply.green": ["Green power", "绿电"],
  "supply.renewables": ["Renewables", "新能源"],
  "supply.imports": ["Imports", "受入"],
  "supply.shortage": ["Lost load", "失负荷"],
  "supply.exports": ["Exports", "外送"],
  "supply.bought": ["Buy steps", "买入申报"],
  "supply.spill": ["Spill", "过剩电力"],
  "supply.discharge": ["Discharge", "储能放电"],
  "supply.charge": ["Charge", "储能充电"],

  "units.title": ["Units", "机组"],
  "units.note": [
    "{running} of {count} run on this day. Choose one to see why it was off.",
    "{count} 台中有 {running} 台在该日运行。点选机组可查看未开机的原因。",
  ],

  "quota.title": ["Quota position", "配额完成情况"],
  "quota.none": ["This area owes no quota", "该省没有配额义务"],
  "quota.dayTerms": [
    "{share} of load, matched over the day; ¥{penalty} for each missing certificate",
    "负荷的 {share}，按全天考核；每缺一张绿证罚 {penalty} 元",
  ],
  "quota.periodTerms": [
    "{share} of load, matched in each period; ¥{penalty} for each missing certificate",
    "负荷的 {share}，按时段考核；每缺一张绿证罚 {penalty} 元",
  ],
  "quota.met": ["Met", "已完成"],
  "quota.short": ["Short", "有缺额"],
  "quota.certificates": ["Certificates", "绿证"],
  "quota.owed": ["Owed", "应完成"],
  "quota.held": ["Held", "持有"],
  "quota.shortfall": ["Shortfall", "缺额"],
  "quota.spare": ["Spare", "富余"],

  "contracts.title": ["Monthly contracts", "月度合同"],
  "contracts.note": [
    "Progress includes this day, in the lighter blue. Deferred energy stays on the contract.",
    "进度含本日（浅蓝色）。顺延电量留待以后各日执行。",
  ],
  "contracts.none": [
    "No contract runs on this area's lines this month.",
    "本月该省的联络线上没有合同。",
  ],

  "settlement.title": ["Settlement", "结算"],
  "settlement.note": ["Receipts are positive, payments negative", "收入为正，支出为负"],
  "settlement.day": ["This day", "本日"],
  "settlement.month": ["Month to date", "本月累计"],
  "settlement.energySold": ["Energy sold", "售出电能量"],
  "settlement.certificatesSold": ["Certificates sold", "售出绿证"],
  "settlement.contractsSold": ["Contracts delivered", "合同售电"],
  "settlement.energyBought": ["Energy bought", "购入电能量"],
  "settlement.certificatesBought": ["Certificates bought", "购入绿证"],
  "settlement.contractsBought": ["Contracts taken", "合同购电"],
  "settlement.tariffs": ["Line tariffs", "输电费"],
  "settlement.penalty": ["Quota penalty", "配额罚金"],
  "settlement.net": ["Net settlement", "结算净额"],
  "settlement.outOfPocket": ["Out of pocket", "未回收成本"],
  "settlement.outOfPocketNote": [
    "The day's prices leave this area's parties ¥{amount} out of pocket. That is shown, not paid.",
    "按本日价格，省内主体有 {amount} 元成本未能回收。该金额仅供参考，不予支付。",
  ],
  "settlement.closedMonth": ["The month, closed", "本月（已月结）"],
  "settlement.adjustments": ["Adjustments for closed months", "已结月份的调整"],
  "settlement.due": ["Due, with adjustments", "应结金额（含调整）"],
  "settlement.rentNote": [
    "Spot purchases were worth ¥{amount} more on arrival than they cost. The area keeps that congestion rent.",
    "现货购电按本省价格计的价值比购电费用高 {amount} 元，这部分阻塞盈余归本省所有。",
  ],

  "storage.title": ["Storage", "储能"],
  "storage.note": ["Energy held at the end of each period", "各时段末的存量"],
  "storage.capacity": ["Capacity", "容量"],
  "storage.start": ["At the start", "日初存量"],
  "storage.end": ["At the end", "日末存量"],
  "storage.earned": ["Earned", "收益"],

  "reserve.title": ["Spinning reserve", "旋转备用"],
  "reserve.note": ["What the area must hold on its running units", "本省运行机组须留出的备用"],
  "reserve.held": ["Held", "已留备用"],
  "reserve.met": ["Held", "已满足"],
  "reserve.short": ["{mwh} MWh short", "缺 {mwh} MWh"],
  "reserve.lacking": ["Reserve lacking", "备用缺额"],
  "reserve.price": [
    "Reserve price: {mean} ¥/MWh in the mean, {peak} at most.",
    "备用价格：平均 {mean} 元/MWh，最高 {peak} 元/MWh。",
  ],
};
