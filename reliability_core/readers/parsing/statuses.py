"""The words for closing a defect, in headings and in statuses."""

from collections.abc import Sequence
from typing import Literal

from reliability_core.readers.parsing.words import Words, fold

# Words for a defect that is finally closed.
CLOSED = Words(
    "closed, close, closing, closure, done, complete, completed, completion, finished, released",
    "geschlossen*, abgeschlossen, fertig, abschluss*, fermé*, fermeture, clos, clôtur*, terminé*",
    "cerrad*, cierre, finalizad*, listo, hecho, fechad*, fechamento, concluíd*, encerr*, chius*",
    "gesloten, afgerond, gereed, zamkni*, stängd, uzavřen*, kapalı, kapan*, закрыт*, готово",
    "выполнен*, 終了, 完了, クローズ, 关闭, 關閉, 完成, 완료, 종료, 닫힘",
    "gotowe, zrobione, закрито, затворен*, 结束, 結束, tancad*, pechad*, uzavret*, uždaryt*",
    "suletud, mbyllur, đã đóng, بسته*",
)
# Words for fixed, which some teams take for closed and others have yet to verify.
RESOLVED = Words(
    "resolved, resolve, resolution date, resolution time, fixed, fix, solved, verified, corrected",
    "repaired, implemented, deployed, erledigt*, gelöst*, behoben*, résolu*, date de résolution",
    "corrigé*, resuelt*, fecha de resolución, corregid*, solucionad*, resolvid*, corrigid*",
    "data de resolução, risolt*, opgelost, rozwiązan*, löst, vyřešen*, çözüldü, решен*, исправлен*",
    "解決, 修正, 対応済, 解决, 修复, 해결",
)
DUPLICATE = Words(
    "duplicat*, dup, dupe, duplikat*, doppelt, doublon, dupliqué*, duplicad*, duplicaat, dubbel",
    "дубл*, 重複, 重复, 중복",
)
INVALID = Words(
    "invalid, not a bug, not a defect, not a problem, not an issue, no bug, non bug, rejected",
    "cannot reproduce, can t reproduce, could not reproduce, unable to reproduce, not reproducible",
    "works for me, as designed, by design, as intended, no change required, user error, removed",
    "cancelled, canceled, withdrawn, niet reproduceerbaar, geen fout",
    "spam, ungültig, abgewiesen, abgelehnt, kein fehler, nicht reproduzierbar",
    "keine änderung notwendig, invalide, rejeté*, non reproductible, impossible à reproduire",
    "inválid*, rechazad*, no reproducible, no se puede reproducir, rejeitad*, rifiutat*, ongeldig",
    "afgewezen, odrzucon*, отклон*, не ошибка, не воспроизв*, 却下, 無効, 再現せず, 再現不可",
    "无效, 拒绝, 无法重现, 无法复现, 거절, 拒絕",
)
# More words for invalid reports. 0.1.0 counted these as defects.
NO_FAULT = Words(
    "intended behavio*, expected behavio*, as specified, not an error, not valid, false positive",
    "false alarm, no fault found, no defect found, not repro, no repro, non reproducible",
    "irreproducible, unreproducible, cannot replicate, unable to replicate, cant reproduce, junk",
    "wie vorgesehen, wie geplant, pas un bug, pas une anomalie, no es un error, não é um bug",
    "não reproduzível, non riproducibile, так и задумано, 仕様通り, 仕様どおり",
    "再現しない, 再現できない, 재현 불가, 버그 아님",
    "设计如此, 設計如此, 不是问题, 非问题, 不是缺陷, 误报, 不能重现, 無法重現",
)
# Closed without a fix.
DROPPED = Words(
    "won t fix, wont fix, will not fix, won t do, wont do, obsolete, declined, not planned",
    "archived, moved, expired, abandoned, answered",
)
OPEN = Words(
    "open, opened, new, reopen*, re open*, active, to do, backlog, in progress, doing, assigned",
    "unconfirmed, confirmed, acknowledged, feedback, triage*, submitted, created, reported, raised",
    "proposed, unresolved, not, un, in, under, to, ready, awaiting, waiting, pending, needs",
    "blocked, on hold, selected, investigat*",
    "offen, neu, wieder*, erneut*, zugewiesen, nicht, zu, ouvert*, nouveau, nouvelle, rouvert*",
    "réouvert*, en, à, non, abiert*, nuev*, reabiert*, asignad*, por, sin, pendiente, abert*, nov*",
    "reabert*, em, não, apert*, nuov*, riapert*, nieuw, heropend, now*, otwart*, w, нов*, открыт*",
    "переоткрыт*, в, на, не, назначен*, 新規, 進行中, 対応中, 処理中, 修正中, オープン, 未, 待",
    "新建, 激活, 打开, 进行中, 处理中, 修复中, 신규, 진행, 열림, 미해결",
    "do zrobienia, atribuíd*, 反馈, 回應, 實作中, 新建立",
)
# Open unless the rows say otherwise: some teams close a defect with one of these.
USUALLY_OPEN = Words(
    "deferred, postponed, suspended, later, incomplete, retest*, re test*, test*, qa, uat, fixing",
    "analy*, design, development, implementation, planned, started, verification, clarification",
    "zurückgestellt, différé*, reporté*, aplazad*, adiad*, отложен*, 保留, 延期, 挂起, 分派, 보류",
)
UNDER_WAY = Words("progress, pending, awaiting, waiting, review, ready, failed, needed, 待")
# How a reason or a resolution says that there is none yet.
UNSETTLED = Words(
    "unresolved, open, reopened, none, null, n a, offen, nicht erledigt, ungelöst, non résolu*",
    "ouvert, sin resolver, abiert*, não resolvid*, не решен*, нет решения, 未解決, 未解决, 미해결",
)
YES = Words("true, yes, y, x, 1, ja, oui, sí, sim, да, はい, 是, 예")
NO = Words("false, no, n, 0, nein, non, não, нет, いいえ, 否, 아니오")
_ENDINGS = (INVALID, NO_FAULT, DUPLICATE, DROPPED)
# Alone, these words are instructions, not statuses.
_ORDERS = Words("fix, close, resolve, complete")


def says_closed(status: str) -> bool | None:
    """Whether a folded status is closed, or None if it is unknown.

    The first word counts most: "Closed, not fixed" is closed and "Ready to close" is open.
    """
    status = status.lstrip("0123456789 已")
    if any(words.match(status) for words in _ENDINGS) or CLOSED.begins(status):
        return True
    if OPEN.begins(status) or UNDER_WAY.within(status):
        return False
    return RESOLVED.begins(status) or status.endswith(" closed") or None


def settles(resolution: str) -> bool | None:
    """Whether a folded resolution ends a defect, or None if it is unknown."""
    if not resolution or UNSETTLED.match(resolution) or OPEN.match(resolution):
        return False
    return says_closed(resolution) or None


def dismissal(status: str) -> Literal["duplicate", "invalid"] | None:
    if DUPLICATE.within(status):
        return "duplicate"
    return "invalid" if INVALID.within(status) or NO_FAULT.within(status) else None


def are_statuses(texts: Sequence[str]) -> bool:
    """Whether most of a column's cells are plain words for open and closed."""
    folded = [fold(text[:40]).lstrip("已") for text in texts]
    words = {text for text in folded if not _ORDERS.match(text)}
    closed = {text for text in words if CLOSED.match(text) or RESOLVED.match(text)}
    still_open = {text for text in words if OPEN.match(text) and not NO.match(text)}
    known = sum(text in closed or text in still_open for text in folded)
    return 2 * known > len(folded) and (bool(closed) or len(still_open) > 1)
