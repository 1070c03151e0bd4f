#include "vocabulary.h"

#include <jansson.h>
#include <pthread.h>
#include <string.h>

#include "base/numbers.h"

/* Each word is followed by a bar. Plurals, and two English words run together, need no entry. The
 * longest entry wins, which is how 净负荷 is no 负荷. A word that is missing only makes the reader
 * ask, so list one under what is passed over only if it can never head a forecast. */
// clang-format off
static const struct {
    Senses senses;
    const char *words;
} ENTRIES[] = {
    {SENSE(LOAD), "load|demand|consumption|负荷|負荷|负载|用电|用電|需求|"},
    {SENSE(RESERVE), "reserve|备用|備用|旋备|"},
    {SENSE(WIND), "windpower|风电|風電|风能|风机|风力发电|风力出力|风力功率|风功率|"},
    {SENSE(WIND) | SENSE(MAYBE_WEATHER), "wind|风|風|"},
    {SENSE(WIND) | SENSE(UNKNOWN), "风力|風力|"},
    {SENSE(SOLAR), "solar|pv|photovoltaic|光伏|光电|光電|太阳能|太陽能|光功率|"},
    {SENSE(HYDRO), "hydro|hydroelectric|水电|水電|水力|"},
    {SENSE(MINOR_RENEWABLE),
     "csp|solar thermal|rtpv|biomass|biogas|geothermal|tidal|marine|光热|生物质|生物质能|地热|"
     "潮汐|沼气|"},
    {SENSE(RENEWABLES), "renewable|res|clean energy|green power|可再生|再生能源|清洁能源|绿电|"},
    {SENSE(RENEWABLES) | SENSE(NO_HYDRO), "vre|new energy|新能源|风光|"},
    {SENSE(NO_HYDRO), "non hydro|variable|非水|"},
    {SENSE(OTHER_SERIES),
     "tie|tieline|intertie|line|interconnector|interconnection|interchange|exchange|import|"
     "export|transfer|flow|inflow|outflow|cross border|inter provincial|interprovincial|"
     "external|hvdc|wheeling|purchase|sale|contract|thermal|coal|lignite|gas|oil|fossil|"
     "nuclear|chp|conventional|captive|self|must take|must run|non|storage|battery|pump|"
     "pumped|pumping|charge|charging|discharge|discharging|residual|net load|net demand|"
     "auxiliary|station service|industrial|residential|commercial|agricultural|heating|"
     "cooling|ev|flexible|interruptible|controllable|response|bus|feeder|loss|losses|outage|"
     "maintenance|bidding space|regulation|联络线|聯絡線|联络|受电|受入|送电|送出|外送|东送|"
     "来电|余热|外受|外来|外购|外电|区外|省外|省间|跨省|跨区|购电|售电|交换|直流|交流|特高压|"
     "断面|通道|线路|潮流|合同|中长期|火电|火力|煤电|燃煤|气电|燃气|燃机|燃油|核电|核能|热电|"
     "常规|自备|地方电厂|地方电|必开|必停|非|储能|抽蓄|抽水|蓄能|充电|放电|净负荷|剩余|等效|"
     "厂用|工业|居民|商业|农业|空调|采暖|供热|可调|可中断|柔性|响应|母线|网损|线损|检修|停运|"
     "竞价空间|竞价|调峰|调频|试验|代理|"},
    {SENSE(NOT_POWER),
     "price|cost|lmp|tariff|yuan|cny|rmb|usd|eur|capacity|installed|nameplate|rated|factor|"
     "rate|ratio|share|percent|percentage|pct|penetration|%|error|deviation|difference|diff|"
     "delta|bias|accuracy|mape|rmse|std|stdev|sigma|variance|uncertainty|confidence|"
     "probability|quantile|percentile|upper|lower|high|low|bound|limit|band|optimistic|"
     "pessimistic|curtailed|curtailment|curtail|spill|spilled|spilt|spillage|constrained|shed|"
     "shedding|unserved|lost|shortfall|margin|ramp|change|growth|cumulative|reactive|mvar|"
     "kvar|voltage|kv|frequency|hz|count|note|remark|comment|id|version|code|status|flag|"
     "quality|holiday|weekday|week|价|元|费|成本|装机|容量|额定|率|比例|占比|同比|环比|系数|"
     "误差|偏差|差值|差额|峰谷差|标准差|置信|概率|分位|上限|下限|上界|下界|上包络|下包络|限值|"
     "乐观|悲观|保守|高方案|低方案|弃|棄|限电|限功率|限发|受限|受阻|缺口|切负荷|损失|裕度|"
     "爬坡|变化|增量|增长|增幅|累计|无功|电压|电流|台数|数量|利用小时|备注|说明|编号|编码|"
     "代码|户号|表号|版本|状态|质量|星期|节假日|工作日|"},
    {SENSE(NOT_POWER) | SENSE(WEATHER),
     "weather|speed|velocity|direction|dir|force|scale|beaufort|gust|chill|temperature|temp|"
     "humidity|dew point|pressure|irradiance|irradiation|radiation|insolation|ghi|dni|dhi|"
     "sunshine|zenith|azimuth|elevation|angle|cloud|rain|rainfall|precipitation|snow|"
     "visibility|uv|celsius|deg|degc|hpa|mm|level|m s|km h|mph|knot|w m|°|℃|气象|天气|风速|"
     "風速|风向|風向|风级|阵风|等级|级|温度|气温|湿度|气压|辐照|辐射|日照|光照|高度角|云量|"
     "云层|指数|降水|降雨|雨量|露点|能见度|紫外线|体感|摄氏|毫米|百帕|水位|流量|来水|米 秒|"},
    {SENSE(POWER),
     "power|active|p|mw|kw|gw|megawatt|kilowatt|gigawatt|功率|有功|电力|電力|兆瓦|千瓦|吉瓦|"},
    {SENSE(OUTPUT), "output|generation|gen|production|infeed|feed in|supply|出力|发电|發電|上网|"},
    {SENSE(DAY_AHEAD),
     "day ahead|dayahead|da|dam|d 1|next day|tomorrow|short term|日前|次日|明日|短期|"},
    {SENSE(FORECAST),
     "forecast|forecasted|fcst|fc|predicted|prediction|pred|expected|projected|p 50|q 50|"
     "median|预测|預測|预计|预报|申报|"},
    {SENSE(PLAN), "plan|planned|schedule|scheduled|cleared|dispatched|计划|計劃|出清|"},
    {SENSE(NOT_FORECAST),
     "actual|act|real|real time|realtime|rt|realised|realized|measured|metered|observed|"
     "outturn|recorded|historical|history|settled|intraday|intra day|current|hour ahead|"
     "week ahead|month ahead|year ahead|ultra short|very short|most recent|d 2|d 3|d 7|"
     "yesterday|previous|prior|last year|last week|实际|實際|实时|實時|实测|实发|实绩|实况|"
     "实值|真实|量测|计量|结算|历史|日内|超短期|滚动|周前|月前|中期|昨日|昨天|前一日|前日|"
     "上日|上周|上月|去年|上年|同期|相似日|"},
    {SENSE(TOTAL),
     "total|subtotal|sum|all|overall|aggregate|aggregated|combined|合计|合計|总计|小计|总加|"
     "总和|汇总|总|總|全部|全口径|"},
    {SENSE(AVERAGE), "average|avg|mean|平均|均值|"},
    {SENSE(EXTREME), "max|maximum|min|minimum|peak|最大|最小|最高|最低|峰值|谷值|"},
    {SENSE(OF_WHICH), "of which|thereof|其中|"},
    {SENSE(CLAUSE), "including|incl|excluding|excl|without|含|包含|包括|不含|不包括|"},
    {SENSE(PLACE),
     "north|south|east|west|northern|southern|eastern|western|northeast|northwest|southeast|"
     "southwest|central|coastal|beijing|tianjin|hebei|shanxi|inner mongolia|liaoning|jilin|"
     "heilongjiang|shanghai|jiangsu|zhejiang|anhui|fujian|jiangxi|shandong|henan|hubei|hunan|"
     "guangdong|guangxi|hainan|chongqing|sichuan|guizhou|yunnan|tibet|shaanxi|gansu|qinghai|"
     "ningxia|xinjiang|china|germany|france|spain|italy|belgium|netherlands|denmark|poland|"
     "austria|北京|天津|河北|冀北|冀南|山西|内蒙古|内蒙|蒙东|蒙西|辽宁|吉林|黑龙江|上海|江苏|"
     "浙江|安徽|福建|江西|山东|河南|湖北|湖南|广东|广西|海南|重庆|四川|贵州|云南|西藏|陕西|"
     "甘肃|青海|宁夏|新疆|华北|华东|华中|华南|东北|西北|西南|南方|东部|西部|南部|北部|中部|"
     "南网|北网|沿海|"},
    {SENSE(REGION), "province|region|zone|area|city|省|市|县|区|地区|区域|片区|电网|"},
    {SENSE(SITE), "farm|park|plant|station|site|场|站|厂|基地|"},
    {SENSE(WIND) | SENSE(SITE), "windfarm|风场|"},
    {SENSE(SORT),
     "onshore|offshore|utility|utility scale|distributed|centralised|centralized|rooftop|btm|"
     "behind the meter|embedded|small|large|run of river|reservoir|陆上|陆地|海上|集中式|集中|"
     "分布式|分散式|屋顶|户用|小|大|径流式|径流|"},
    {SENSE(SORT) | SENSE(SHARE), "net|non market|净|市场化|非市场化|非市场|非统调|非直调|地调|"},
    {SENSE(OTHER), "other|其他|其它|"},
    {SENSE(DIRECTION), "up|down|upward|downward|positive|negative|正|负|上|下|"},
    {SENSE(TIME),
     "time|timestamp|datetime|period|hour|hr|he|interval|slot|mtu|t|时段|時段|时刻|時刻|时间|"
     "時間|时点|小时|时|点|点位|"},
    {SENSE(INDEX), "index|no|number|#|序号|"},
    {SENSE(DATE), "date|ymd|日期|年月日|运行日|交易日|"},
    {SENSE(YEAR), "year|yyyy|年|年份|"},
    {SENSE(MONTH), "month|月|月份|"},
    {SENSE(DAY), "day|日|"},
    {SENSE(MINUTE), "minute|分|分钟|"},
    {SENSE(START), "start|starting|begin|beginning|开始|起始|"},
    {SENSE(END), "end|ending|结束|截止|终止|"},
    {SENSE(ISSUED),
     "issue|issued|created|published|publish|updated|update|evaluated|发布|更新|创建|生成|"
     "上报|起报|披露|"},
    {SENSE(UNIT), "unit|uom|单位|單位|"},
    {SENSE(NEUTRAL),
     "system|sys|grid|gross|national|provincial|electric|electrical|electricity|energy|"
     "available|availability|instantaneous|final|result|hourly|value|data|curve|profile|"
     "series|type|kind|name|item|required|requirement|spinning|market|spot|local|utc|gmt|of|"
     "the|in|for|and|at|mwh|kwh|gwh|thousand|million|系统|系統|统调|統調|省调|直调|网调|调度|"
     "口径|全网|全省|全市|全区|全社会|省内|本省|本地|网供|供电|可用|可发|能力|曲线|数据|数值|"
     "值|信息|类型|类别|名称|项目|机组|电|电量|量|能源|旋转|要求|市场|现货|采集|瞬时|三相|"
     "关口|电源|结果|情况|当地|的|及|与|和|万|萬|亿|百万|"},
};
// clang-format on

static json_t *dictionary;

static void fill_dictionary(void)
{
    dictionary = json_object();
    for (int e = 0; e < COUNT_OF(ENTRIES); e++)
        for (const char *word = ENTRIES[e].words; *word != '\0'; word = strchr(word, '|') + 1)
            json_object_setn_new(dictionary, word, strcspn(word, "|"),
                                 json_integer((json_int_t)ENTRIES[e].senses));
}

Senses vocabulary_senses(const char *word, size_t size)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, fill_dictionary);
    return (Senses)json_integer_value(json_object_getn(dictionary, word, size));
}
