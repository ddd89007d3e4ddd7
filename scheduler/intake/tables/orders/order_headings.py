"""The headings under which spreadsheets and ERPs export an order's values.

Order dates, actual delivery dates, taxes and costs are in no list, so they are never taken for anything.
"""

from scheduler.intake.columns.schema import Vocabulary
from scheduler.intake.tables.orders.rule_headings import RULE_HEADINGS
from scheduler.intake.tables.orders.state_headings import STATE_HEADINGS

_DONE = "actual|deliver|shipped|invoiced|billed|paid|received|return|cancel|reject|scrap|已|实际|實際|退"
_FOR_ONE = r"\bper\b|\bunit\b|\beach\b|/|单价|單價|単価|每"

_ORDER_ID = Vocabulary(
    (
        """order no, order number, order nr, order num, order nbr, order ref, order reference, order code, order name,
        sales order, sales order no, sales order number, sales order id, sales id, sales document, sales doc,
        sales document no, sales document number, sd document, vbeln, so, so no, so number, so id, k, 订单号, 订单编号,
        订单号码, 订单单号, 销售订单, 销售订单号, 销售订单编号, 销售单号, 单据编号, 单据号, 单号, 訂單號, 訂單編號,
        訂單號碼, 訂單單號, 銷售訂單, 銷售訂單號, 銷售訂單編號, 銷售單號, 單據編號, 單據號碼, 單號, 受訂單號, 受注番号,
        受注no, 注文番号, 注文no, オーダー番号, 伝票番号, fbillno, csocode, vbillcode, auftragsnummer, auftragsnr,
        verkaufsbeleg, bestellnr, belegnummer, belegnr, numéro de commande, n° commande, número de pedido,
        ordernummer""",
        """order, orders, document no, document number, doc no, doc num, 订单, 訂單, auftrag, bestellnummer, commande,
        pedido, ordine""",
        """job, job no, job number, job id, work order, work order no, production order, 工单号, 工單號, 工單號碼,
        製令單號""",
        "number",
        "id",
        """reference, ref, ref no, voucher no, num, po, po no, po number, purchase order, po so no, customer po,
        customer order, 编号, 編號""",
        "no, nr, name, 序号, 序號",
    ),
    core="order so auftrag auftrags kundenauftrag bestellung commande cde pedido orden encomenda ordem ordine",
    fillers="""no nr num number id ref reference code sales customer our work identifier key nummer n o nro numero de
    del do da di codigo cod referencia vente venta ventas venda client cliente""",
    doubts="date|qty|quantity|value|amount|type|status",
)

_QUANTITY = Vocabulary(
    (
        """qty, order quantity, order qty, ordered quantity, ordered qty, quantity ordered, qty ordered, sales qty,
        sales quantity, line quantity, line qty, line item quantity, item quantity, ordered sales quantity,
        product uom qty, kwmeng, q, q_k, 数量, 订单数量, 销售数量, 订货数量, 订购数量, 订单量, 需求数量, 數量, 訂單數量,
        銷售數量, 訂貨數量, 訂購數量, 訂單量, 訂購量, 需求數量, 受訂數量, 受注数, 受注数量, 注文数, 注文数量, fqty,
        iquantity, menge, auftragsmenge, bestellmenge, quantité, qté, cantidad, quantità, quantidade, aantal""",
        """total qty, total quantity, number of pieces, no of pieces, number of parts, no of parts, number of units,
        pieces, pcs, quant, qnty, 主数量, 件数, 件數, 片数, 片數, 個数, 总数量, 總數量, stück, stückzahl, anzahl""",
        "confirmed quantity",
        "units, ordered, count, volume",
    ),
    core="""qty quantity quantities pcs pieces units parts menge quantite qte cantidad cant unidades piezas quantidade
    qtd qtde pecas quantita qta""",
    fillers="""order ordered sales so line item total of in required requested req demand base k ea bestellt bestellte
    stuck stk commande commandee cdee demandee nombre de del do pedido pedida pedidas solicitada ordenada encomendada
    ordinata""",
    doubts=_DONE + r"|\bper\b|price|amount|value|\bkg\b|box|pallet|carton|箱",
)

_REVENUE = Vocabulary(
    (
        """order revenue, sales revenue, total revenue, net revenue, v, v_k, 营收, 營收, 收入, 销售收入, 銷售收入,
        umsatz""",
        """net value, net val, net amount, net total, line amount, line total, line value, line item value, subtotal,
        price subtotal, untaxed amount, amount untaxed, tax excluded, line amount excl vat, line amount excl tax,
        amount excl vat, amount excl tax, total excl vat, total excl tax, net value of the order item, netwr, 未税金额,
        不含税金额, 无税金额, 原币无税金额, 未稅金額, 不含稅金額, 税抜金額, nettowert, nettobetrag, nettoumsatz,
        positionswert, warenwert, montant ht, total ht""",
        """amount, amt, value, order value, order amount, sales amount, sales value, extended price, ext price,
        extended amount, total price, 金额, 订单金额, 销售金额, 销售额, 原币金额, 金額, 訂單金額, 銷售金額, 銷售額,
        原幣金額, 受注金額, 注文金額, 売上, 売上金額, famount, imoney, betrag, wert, auftragswert, montant, importe,
        importo, valor, bedrag""",
        """total, total amount, total value, order total, amount total, total sales, sales, turnover, 总金额, 总价,
        总额, 合计金额, 小计, 總金額, 總價, 總額, 合計金額, 小計, gesamtpreis, gesamtbetrag, gesamtwert, prix total,
        precio total, preço total, chiffre d'affaires""",
        """grand total, gross amount, gross value, price total, tax included, amount including vat, amount incl vat,
        total incl vat, total incl tax, 价税合计, 原币价税合计, 含税金额, 價稅合計, 含稅金額, 税込金額, fallamount,
        isum, bruttobetrag, bruttowert""",
    ),
    core="""revenue amount amt value total betrag wert summe umsatz montant valeur monto importe valor ingresos ventas
    montante receita importo valore totale""",
    fillers="""order orders ordered sales so line item net gross extended ext contract in doc document currency netto
    brutto gesamt auftrag ht ttc brut hors taxes ligne commande de del do da neto bruto liquido linea linha pedido venta
    venda sin sem iva""",
    doubts=f"{_DONE}|{_FOR_ONE}|^tax$|^vat$|cost|discount|freight|qty|quantity|pcs|pieces|kg|%|数量|數量",
)

_DUE_DATE = Vocabulary(
    (
        """due, due by, due on, date due, deadline, order due date, delivery due date, delivery deadline, u, u_k, 交期,
        订单交期, 訂單交期, 交货期, 交貨期, 交货期限, 交貨期限, 納期""",
        """delivery date, deliv date, del date, date of delivery, requested delivery date, req deliv date,
        reqd deliv date, req dlv dt, request dlv dt, req delivery date, requested deliv date, scheduled delivery date,
        planned delivery date, promised delivery date, confirmed delivery date, required delivery date,
        expected delivery date, promised date, promise date, commitment date, committed date, required date,
        date required, required by, reqd by date, requested date, request date, need by, need by date, needed by,
        deliver by, ship by, ship by date, requested ship date, confirmed ship date, requested shipping date,
        confirmed shipping date, shipping date requested, shipping date confirmed, requested receipt date,
        confirmed receipt date, schedule line date, first delivery date, vdatu, edatu, 交货日期, 交货日, 交货时间,
        要货日期, 交付日期, 需求日期, 预发货日期, 计划发货日期, 要求交货日期, 预计交货日期, 计划交货日期, 承诺交期,
        客户交期, 要求交期, 预计交期, 预交日期, 交貨日期, 交貨日, 交貨時間, 要貨日期, 預交日, 預交日期, 預定交貨日,
        預計交貨日, 預計交貨日期, 預定交期, 預計交期, 客戶交期, 希望納期, 指定納期, 回答納期, 納入期日, 納品予定日,
        fdeliverydate, dpredate, liefertermin, lieferdatum, wunschlieferdatum, wunschliefertermin, wunschtermin,
        bestätigter liefertermin, zugesagter liefertermin, fecha límite, fecha prometida, fecha requerida,
        fecha compromiso, date limite, date promise, date demandée, data limite, data prometida, date de livraison,
        fecha de entrega, data di consegna, data de entrega, leverdatum""",
        """ship date, shipping date, shipment date, planned shipment date, expected date, scheduled date, target date,
        etd, 预计出货日, 預計出貨日, 发货日期, 出货日期, 出貨日期, 出貨日, 截止日期, 截止日, 到期日, 到期日期, 期限,
        预完工日期, 預完工日, 納品日, 納入日, fälligkeit, fälligkeitsdatum, fällig am, fällig, termin, délai, prazo,
        échéance""",
    ),
    core="due deadline delivery promised ship livraison echeance entrega vencimiento vencimento consegna scadenza",
    fillers="""date dt day by on customer cust requested required req scheduled planned expected confirmed agreed
    contract target latest line item order header d de la le delai limite prevue souhaitee demandee confirmee fecha f
    plazo prevista previsao solicitada requerida prometida comprometida confirmada estimada data prazo di richiesta""",
    doubts="actual|delivered|shipped|invoice|payment|order|creat|实际|實際|付款",
)

_CUSTOMER = Vocabulary(
    (
        """customer name, client name, sold-to party name, name of sold-to party, sell-to customer name, card name,
        客户名称, 客户简称, 客戶名稱, 客戶簡稱, 得意先名, 顧客名, kundenname, nom du client, nom client,
        nombre del cliente, nombre cliente, nome do cliente, nome cliente""",
        "client, 客户, 客戶, 购货单位, 得意先, 顧客, 取引先, kunde, cliente, klant",
        "sold-to party, sold to, partner, partner id, buyer, account name, name 1",
        """customer account, customer no, customer number, customer id, customer code, kunnr, 客户编码, 客戶代號,
        客戶編號""",
    )
)

_UNIT_PRICE = Vocabulary(
    (
        """price per unit, unit price excl vat, unit price excl tax, net unit price, net price, price each,
        price per piece, netpr, 单价, 單價, 単価, 销售单价, 銷售單價, 无税单价, 未稅單價, einzelpreis, stückpreis,
        nettopreis, prix unitaire, precio unitario, prix unitaire ht, preço unitário, valor unitário, valor unitario,
        prezzo unitario""",
        """price, rate, net rate, sales price, selling price, item price, 含税单价, 含稅單價, 价格, 價格, preis, prix,
        precio, preço, prezzo""",
        "unit value, value per unit, unit revenue, revenue per unit, unit amount, amount per unit, price_unit",
    )
)

# SAP and Dynamics quote a price for so many pieces. Only Odoo's "price_unit", spelt just so, is the price itself.
_PRICE_PER = Vocabulary(
    ("price unit, pricing unit, price base quantity, per, peinh, kpein, preiseinheit, 价格单位, 價格單位",)
)
_DAILY_OUTPUT = Vocabulary(("output per day, daily rate, b, b_k, 日产量, 日產量, 日产能, 日產能",))
_PENALTY_RATE = Vocabulary(
    (
        """penalty rate %, penalty %, weekly penalty rate, late penalty rate, r, r_k, 罚款率, 罰款率, 违约金率,
        違約金率, 罰率""",
    )
)
_MUST_BE_ON_TIME = Vocabulary(("must be on-time, 必须准时, 必須準時",))
_LINE = Vocabulary(
    (
        """line no, line number, line num, line nr, line id, order line, order line no, order line number, so line,
        so line no, sales order line, sales order item, sales document item, line item no, line item number, posnr,
        positionsnummer, numéro de ligne, n° ligne, número de línea, 行号, 行號, 项次, 項次, 订单行号, 訂單行號,
        訂單項次, 訂單序號, 明細番号, 行番号""",
        "line, ln, pos, position, item, line item, ligne, línea, linha",
    ),
    core="line",
    fillers="no nr num number id sales order so document",
)
_PART = Vocabulary(
    (
        """part no, part number, part id, part code, p/n, item code, item no, item number, item id, product code,
        product no, product number, product id, material no, material number, material code, article no, sku, matnr,
        品号, 品號, 料号, 料號, 物料编码, 物料編碼, 物料编号, 物料編號, 物料代码, 产品编号, 產品編號, 产品编码,
        存货编码, 零件号, 零件號, 品番, 品目コード, artikelnummer, artikelnr, teilenummer, code article,
        código de producto, código do produto""",
        """product, article, material, drawing no, 产品, 產品, 物料, 型号, 型號, 图号, 圖號, 品目, artikel, produit,
        producto, artículo, produto, articolo""",
        """part name, item name, product name, part description, item description, product description,
        material description, 品名, 产品名称, 產品名稱, 物料名称, 物料名稱, 存货名称""",
    )
)

_CURRENCY = Vocabulary(
    (
        """currency code, document currency, doc currency, curr, ccy, waerk, 币别, 币种, 幣別, 幣種, 通貨, währung,
        devise, moneda, divisa, moeda, valuta""",
    )
)
_DISCOUNT = Vocabulary(
    ("折扣, 折扣率, 折扣额, 折扣額, 折扣金额, 折扣金額, 折让, 折讓, 値引, 値引額, 割引, 割引率, rabattsatz",),
    core="discount discounts disc rebate rabatt remise descuento dto desconto sconto korting",
    fillers="""% percent percentage pct rate amount amt value applied given granted allowed line item order total trade
    customer special additional per unit on price list in de taux montant importe valor porcentaje 1 2 3""",
)

# By field. A new field of an order needs no entry: it is then found by its name and its label.
HEADINGS = {
    "order_id": _ORDER_ID,
    "quantity": _QUANTITY,
    "revenue": _REVENUE,
    "due_date": _DUE_DATE,
    "customer": _CUSTOMER,
    "daily_output": _DAILY_OUTPUT,
    "penalty_rate": _PENALTY_RATE,
    "must_be_on_time": _MUST_BE_ON_TIME,
    "part": _PART,
    "unit_price": _UNIT_PRICE,
    "price_per": _PRICE_PER,
    "line_number": _LINE,
    **RULE_HEADINGS,
    **STATE_HEADINGS,
    "currency": _CURRENCY,
    "discount": _DISCOUNT,
}
