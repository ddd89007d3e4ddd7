"""The fields that several of the plant's tables have."""

from scheduler.domain.limits import MAX_SHAFTS
from scheduler.intake.columns.schema import Holds, TableField, Vocabulary
from scheduler.intake.tables.orders.order_headings import HEADINGS

_DATE = Vocabulary(("work date, calendar date, 日期, 西元日期, 日付, 年月日, datum, fecha, data", "day, jour"))
_SHAFT = Vocabulary(("shaft no, shaft number, shaft id, 轴, 軸, 轴号, 軸號",))
_MACHINE = Vocabulary(
    (
        """machine name, 机台名称, 機台名稱, 设备名称, 設備名稱, 机台, 機台, 机器, 機器, 设备, 設備, 機械, maschine,
        máquina""",
        "machine no, machine number, machine id, equipment, 机台号, 機台號, 机台编号, 機台編號, 设备编号, 設備編號",
    )
)
_FIRST_DAY = Vocabulary(
    (
        """first date, from, from date, date from, start, start date, begin, 开始日期, 開始日期, 開始日, 起始日期, von,
        beginn, du, début, date de début, desde, fecha inicio, fecha de inicio, data de início""",
    )
)
_LAST_DAY = Vocabulary(
    (
        """last date, to, to date, date to, until, till, through, end, end date, 结束日期, 結束日期, 結束日, 截止日期,
        終了日, bis, ende, enddatum, au, fin, date de fin, hasta, fecha fin, fecha de fin, data de fim""",
    )
)

DATE = TableField("date", "Date", Holds.DATE, _DATE, required=True)
FIRST_DAY = TableField("first_day", "First day", Holds.DATE, _FIRST_DAY, required=True)
LAST_DAY = TableField("last_day", "Last day", Holds.DATE, _LAST_DAY, required=True)
ORDER = TableField("order_id", "Order id", Holds.TEXT, HEADINGS["order_id"], required=True)
SIDE = TableField("side", "Side", Holds.SIDE, Vocabulary(("face, 面, 面别, 面別",)), required=True)
STAGE = TableField("stage", "Stage", Holds.WHOLE, Vocabulary(("阶段, 階段",)), required=True, least=1, most=2)
MACHINE = TableField("machine", "Machine", Holds.TEXT, _MACHINE, aside=True)
# A plant that has not named its machines may well call a shaft a machine.
SHAFT = TableField("shaft", "Shaft", Holds.WHOLE, _SHAFT, required=True, least=1, most=MAX_SHAFTS, stand_in="machine")
