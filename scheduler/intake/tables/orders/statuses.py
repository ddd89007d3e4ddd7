"""Tells from a status whether a line is still to be made. Only a status that is known as a whole closes a line."""

import re
from functools import lru_cache
from typing import Literal

from scheduler.intake.values.words import YES_NO, spaced

Meaning = Literal["", "closed", "cancelled", "delivered", "partly delivered", "in doubt"]

_WORDS: dict[Meaning, str] = {
    "cancelled": r"""cancel|cancell?ed|cancell?ed\ by\ \w+|void(ed)?|rejected|deleted|lost|withdrawn|storniert|abgesagt
        |annul(e|ee|lato|lata)|(cancel|anul)ad[oa]|geannuleerd|已?(取消|作废|作廢|撤销|撤銷|删除|刪除)|取消済み?|キャンセル(済み?)?""",
    # "To Bill" and "Pending Billing" are what ERPNext and NetSuite call an order that has shipped.
    "delivered": r"""delivered|shipped|d[ie]spatched|fulfill?ed|invoiced|billed|to\ bill|pending\ billing
        |(shipped|delivered)\ (and\ )?(invoiced|billed|closed)|(aus)?geliefert|versandt|versendet|fakturiert
        |livree?|expediee?|facturee?|(entregad|enviad|facturad|faturad|despachad|servid)[oa]|entregue
        |(consegnat|spedit|evas)[oa]|geleverd|(已|全部|完全|已全部)(发货|發貨|出货|出貨|交货|交貨|交付|出库|出庫|交清|交)
        |(发货|發貨|出货|出貨|交货|交貨)完[成毕畢]|(出荷|納品|売上)(済み?|完了)|完納""",
    "closed": r"""closed?|(short|manually|force)\ closed|closed\ short|completed?|done|finished|archived
        |(ab)?geschlossen|erledigt|(cloture|ferme|termine|solde)e?|(cerrad|completad|finalizad|fechad|encerrad|concluid)[oa]
        |chius[oa]|gesloten|(已|手工|手动|手動|自动|自動|指定|业务|行)?(关闭|關閉|结案|結案)|已?(完成|完结|完結)|已(结束|結束)|完了""",
}
_BEFORE = r"(\d+ |[a-z] )?((sales )?order |line |fully |completely |vollstandig |entierement |totalmente )*"
_WHOLE = {
    meaning: re.compile(f"{_BEFORE}(?x:{words}\n)( in full| fully| completely| complete)?")
    for meaning, words in _WORDS.items()
}
_PARTLY = re.compile(r"\bpart(ly|ial|ially|iel\w*)?\b|parcial|parzial|teil|部分|一部|分納")
_NOT_YET = re.compile(r"\b(not|non|no|nao|nicht|to|pending|awaiting|ready|un\w+)\b|未|待")
_DOUBTFUL = re.compile(
    r"cancel|\bclosed|shipped|delivered|\bhold\b|\bdraft|quot(e|ation)|blocked|suspended|stopped|gesperrt"
    r"|取消|暂停|暫停|冻结|凍結|草稿|保留"
)
# What a "yes" means, in a column that is headed with the question.
_IF_YES: dict[str, Meaning] = {"close_status": "closed", "cancel_status": "cancelled", "delivery_status": "delivered"}


@lru_cache(maxsize=1024)
def status_meaning(key: str, cell: str) -> Meaning:
    """What `cell` says of its line, in the column of the field `key`. It is blank for a line that is simply open."""
    text = " ".join(re.findall(r"[^\W_]+", spaced(cell).replace("&", "and")))
    if key == "rejection_reason":
        return "cancelled" if text.strip("0") and text not in ("no", "none", "n a", "not rejected") else ""
    if key in _IF_YES and spaced(cell) in YES_NO:
        return _IF_YES[key] if YES_NO[spaced(cell)] else ""
    for meaning, pattern in _WHOLE.items():
        if pattern.fullmatch(text):
            return meaning
    if _PARTLY.search(text):
        return "partly delivered"
    return "in doubt" if _DOUBTFUL.search(text) and not _NOT_YET.search(text) else ""
