"""The headings of an order's own rules, such as its jigs and its material date.

A rule changes the plan, so only a heading that can mean nothing else is taken for one.
"""

from scheduler.intake.columns.schema import Vocabulary
from scheduler.intake.values.words import meaning

_NOT_DAYS = r"\b(h|hrs?|hours?|min|mins|minutes?|s|sec|weeks?|wks?)\b|real|actual|时|時|分|秒|周|週"
_MAX_SHAFTS = Vocabulary(
    (
        """number of jigs, no of jigs, jig count, jig qty, jig quantity, jig limit, max jigs, jigs available,
        available jigs, jigs per side, fixtures, number of fixtures, fixture count, maximum shafts, shaft limit, 治具数,
        治具數, 治具数量, 治具數量, 治具套数, 治具套數, 治具上限, 夹具数, 夾具數, 夹具数量, 夾具數量, 模具数, 模具數,
        模具数量, 模具數量, 最大轴数, 最大軸數, 轴数上限, 軸數上限, anzahl vorrichtungen""",
    ),
    unsure="jig, shafts, 治具, 夹具, 夾具",
    words=meaning(None, "-, no limit, unlimited, 不限"),
)
_STAGE1_DAYS = Vocabulary(
    (
        """days of stage 1, setup days, setup time days, setup time in days, days of setup, 调机天数, 調機天數,
        调试天数, 調試天數, 架机天数, 架機天數, 换线天数, 換線天數, 准备天数, 準備天數, 第一阶段天数, 第一階段天數,
        阶段1天数, 階段1天數, 调机时间(天), 調機時間(天), 段取日数, 段取り日数, rüsttage""",
    ),
    doubts=_NOT_DAYS,
    unsure="setup, setup time, stage 1, 调机时间, 調機時間, rüstzeit",
)
_SHIPPING_DAYS = Vocabulary(
    (
        """transit days, days in transit, transit time days, transit time in days, shipping time days, transport days,
        transport time days, freight days, 运输天数, 運輸天數, 运送天数, 運送天數, 在途天数, 在途天數, 物流天数,
        物流天數, 运输时间(天), 運輸時間(天), 輸送日数, 配送日数, transporttage""",
    ),
    doubts=_NOT_DAYS,
    unsure="transit time, shipping time, 运输时间, 運輸時間",
)
_MATERIAL_DATE = Vocabulary(
    (
        """material available, material available date, material available on, material available from, material ready,
        material ready date, material arrival, material arrival date, material arrives, material eta, material due,
        material due date, material delivery date, materials date, raw material date, earliest start,
        earliest start date, not before, start not before, 到料日, 到料日期, 预计到料日, 預計到料日, 预计到料日期,
        預計到料日期, 来料日期, 來料日期, 來料日, 物料日期, 材料日期, 物料到货日期, 物料到貨日期, 材料到货日期,
        材料到貨日期, 物料到货日, 物料到貨日, 原料到货日, 原料到貨日, 齐料日期, 齊料日期, 齊料日, 齐套日期, 齊套日期,
        最早开工日期, 最早開工日期, 最早開工日, 材料入荷日, 材料入荷予定日, materialtermin""",
    ),
    # SAP's "material availability date" is the day by which the finished goods must be ready.
    unsure="material availability date, material availability, material avail date, mat av dt, mbdat, release date",
)
_FINISH_BY = Vocabulary(
    (
        """finish by date, must finish by, must be finished by, finish no later than, must complete by, hard deadline,
        最迟完工日, 最遲完工日, 最迟完工日期, 最遲完工日期, 最晚完工日, 最晚完工日期, 最迟完成日, 最遲完成日,
        最迟完成日期, 最遲完成日期, 最晚完成日, 最晚完成日期, 必须完工日期, 必須完工日期, 必须完成日期, 必須完成日期,
        完工期限""",
    ),
    unsure="complete by, latest finish, latest finish date, latest completion date",
)
_SIDES = Vocabulary(
    (
        """number of sides, no of sides, sides to grind, 面数, 面數, 加工面数, 加工面數, 研磨面数, 研磨面數, 单双面,
        單雙面""",
    ),
    words=meaning(1, "one, single, one-sided, single-sided, a, 单面, 單面, 片面")
    | meaning(2, "two, both, double, two-sided, double-sided, ab, a+b, 双面, 雙面, 両面"),
)

RULE_HEADINGS = {
    "max_shafts": _MAX_SHAFTS,
    "stage1_days": _STAGE1_DAYS,
    "shipping_days": _SHIPPING_DAYS,
    "material_date": _MATERIAL_DATE,
    "finish_by": _FINISH_BY,
    "sides": _SIDES,
}
