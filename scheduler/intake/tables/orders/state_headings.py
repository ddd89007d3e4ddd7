"""The headings under which exports say how far a line has come: what is open or delivered, and its status."""

from scheduler.intake.columns.schema import Vocabulary
from scheduler.intake.values.words import meaning

_OF_A_QUANTITY = "qty quantity quantities pcs pieces units parts order sales so line item total in base ea"
_NOT_A_QUANTITY = r"date|amount|value|%|\bkg\b|box|pallet|carton|箱"
_OPEN_QUANTITY = Vocabulary(
    (
        """open quantity, open qty, qty open, quantity open, open order qty, open order quantity, open pcs,
        outstanding quantity, outstanding qty, qty outstanding, quantity outstanding, remaining quantity, remaining qty,
        qty remaining, quantity remaining, remaining open qty, pending quantity, pending qty, qty pending,
        quantity pending, balance qty, balance quantity, bal qty, backlog qty, backlog quantity, unshipped qty,
        unshipped quantity, undelivered qty, undelivered quantity, unfulfilled qty, unfulfilled quantity,
        qty to deliver, quantity to deliver, qty left, quantity left, deliver remainder, still to be delivered,
        still to be delivered qty, 未交数量, 未交數量, 未交货数量, 未交貨數量, 未出货数量, 未出貨數量, 未发货数量,
        未發貨數量, 未出库数量, 未出庫數量, 剩余未出数量, 剩余数量, 剩餘數量, 待交数量, 待交數量, 待发货数量, 欠交数量,
        欠交數量, 未交量, 未交数, 未交數, 受注残, 受注残数, 残数, 残数量, 未納数, offene menge, restmenge,
        quantité restante, qté restante, reste à livrer, cantidad pendiente, quantidade pendente, quantidade em aberto,
        quantità residua""",
        "open, outstanding, remaining, pending, backlog, to deliver, left to deliver, 未交, offen, reliquat, pendiente",
    ),
    doubts=_NOT_A_QUANTITY,
    unsure="balance, back order, backordered, backorder qty",
    words=meaning(0, "-"),
)
_DELIVERED_QUANTITY = Vocabulary(
    (
        """delivered quantity, delivered qty, qty delivered, quantity delivered, shipped quantity, shipped qty,
        qty shipped, quantity shipped, dispatched qty, dispatched quantity, despatched qty, qty despatched,
        fulfilled qty, fulfilled quantity, qty fulfilled, quantity fulfilled, 已交数量, 已交數量, 已交货数量,
        已交貨數量, 已出货数量, 已出貨數量, 已发货数量, 已發貨數量, 已出库数量, 已出庫數量, 累计出库数量, 累计发货数量,
        累計出貨數量, 已交量, 已交数, 已交數, 出荷済数, 出荷済数量, 納品済数, 納品済数量, gelieferte menge,
        menge geliefert, quantité livrée, qté livrée, cantidad entregada, cantidad enviada, cantidad servida,
        quantidade entregue, quantità consegnata""",
        """delivered, shipped, dispatched, despatched, fulfilled, shipped to date, delivered to date, 已交, 已出货,
        已出貨, 已发货, geliefert, livré, entregado, entregue""",
    ),
    core="delivered shipped fulfilled supplied dispatched despatched",
    fillers=f"{_OF_A_QUANTITY} already cumulative received",
    doubts=_NOT_A_QUANTITY,
    unsure="""delivery qty, delivery quantity, received qty, qty received, quantity received, % delivered, delivered %,
    出货数量, 出貨數量, 发货数量, 交货数量, 交貨數量, liefermenge""",
    words=meaning(0, "-"),
)
_CANCELLED_QUANTITY = Vocabulary(
    (
        """cancelled qty, canceled qty, canceled quantity, qty cancelled, qty canceled, quantity cancelled,
        quantity canceled, 取消数量, 取消數量""",
    ),
    words=meaning(0, "-"),
)
_OPEN_REVENUE = Vocabulary(
    (
        """open amount, open value, open net value, open order value, outstanding amount, outstanding value,
        remaining amount, remaining value, pending amount, pending value, backlog value, 未交金额, 未交金額, 未出货金额,
        未出貨金額, 受注残金額, offener wert, offener betrag, montant restant, importe pendiente""",
    )
)
_STATUS = Vocabulary(
    (
        """order status, so status, sales order status, document status, doc status, state, overall status, 状态,
        订单状态, 单据状态, 狀態, 訂單狀態, 單據狀態, 状態, ステータス, auftragsstatus, statut, état, estado, estatus,
        situação, stato""",
    )
)
_LINE_STATUS = Vocabulary(("item status, row status, order line status, 行状态, 行狀態, 明细状态, positionsstatus",))
_DELIVERY_STATUS = Vocabulary(
    (
        """shipping status, shipment status, ship status, fulfillment status, fulfilment status,
        overall delivery status, delivery completed, delivery complete, fully delivered, fully shipped,
        completely shipped, is shipped, is delivered, 发货状态, 發貨狀態, 出货状态, 出貨狀態, 交货状态, 交貨狀態,
        出库状态, lieferstatus, statut de livraison, estado de entrega""",
    )
)
_CLOSE_STATUS = Vocabulary(
    (
        """closed, is closed, line closed, 关闭状态, 關閉狀態, 行关闭状态, 业务关闭, 是否关闭, 结案, 結案, 结案码,
        結案碼, 結案否, 是否結案, 结案状态, 結案狀態""",
    )
)
_CANCEL_STATUS = Vocabulary(
    ("cancelled, canceled, is cancelled, is canceled, 作废状态, 作廢狀態, 是否取消, storniert",)
)
_SHIPPED_ON = Vocabulary(
    (
        """shipped date, date shipped, delivered on, delivered date, date delivered, actual ship date,
        actual shipping date, actual delivery date, 实际发货日期, 实际交货日期, 實際出貨日, 實際交貨日""",
    )
)

STATE_HEADINGS = {
    "shipped_on": _SHIPPED_ON,
    "open_quantity": _OPEN_QUANTITY,
    "delivered_quantity": _DELIVERED_QUANTITY,
    "cancelled_quantity": _CANCELLED_QUANTITY,
    "open_revenue": _OPEN_REVENUE,
    "status": _STATUS,
    "line_status": _LINE_STATUS,
    "delivery_status": _DELIVERY_STATUS,
    "close_status": _CLOSE_STATUS,
    "cancel_status": _CANCEL_STATUS,
    "rejection_reason": Vocabulary(("reason for rejection, abgru, absagegrund, 拒绝原因, 拒絕原因",)),
}
