"""The roles that a column can have, and the words for them in the languages of trackers."""

from enum import Enum, auto

from reliability_core.readers.parsing.words import Words


class Role(Enum):
    CREATED = auto()
    FOUND = auto()
    DATE = auto()
    LATER = auto()  # closed, fixed, planned: never the failure's own date or count
    ID = auto()
    TITLE = auto()
    PROJECT = auto()
    TYPE = auto()
    CATEGORY = auto()
    LABELS = auto()
    OUTCOME = auto()
    SEVERITY = auto()
    EVENT = auto()
    DUPLICATE_OF = auto()
    PULL_REQUEST = auto()
    GAP = auto()
    FAILURE_TIME = auto()
    TIME = auto()
    PERIOD = auto()
    LENGTH = auto()
    EFFORT = auto()
    COUNT = auto()
    CUMULATIVE_COUNT = auto()
    INDICATOR = auto()
    OTHER = auto()  # known to be neither a time nor a count
    UNKNOWN = auto()


FAILURE = Words(
    "failure*, fault*, bug*, defect*, error*, issue*, incident*, crash*, problem*, ticket*",
    "fehler*, ausfall*, ausfälle, defekt*, anomalie*, défaut*, défaillance*, bogue*, erreur*",
    "failed, panne*",
    "fallo*, falla*, incidencia*, falha*, defeito*, erro, erros, difett*, guast*, fout*",
    "błąd, błęd*, chyb*, fel, hata*, ошиб*, дефект*, отказ*, баг*, сбо*",
    "バグ, 不具合, 障害, 欠陥, 故障, 缺陷, 错误, 錯誤, 失效, 결함, 버그, 오류",
)
CUMULATIVE = Words(
    "cumul*, cum, accumul*, running, to date, so far, since start, kumul*, kum, acumul*",
    "накоп*, нарастающ*, 累積, 累計, 累计, 累积, 누적",
)
TOTAL = Words(
    "total*, totaal, grand total, subtotal, sub total, sum, summe, gesamt*, insgesamt, somme",
    "suma, soma, summa, razem, celkem, toplam, итого, всего, сумма, 合計, 総計, 合计, 总计, 합계",
)
ENDING = Words("end*, w e, until, to, as of, bis, fin, конец, по")
CREATED = Words(
    "creat*, opened, opendate, open date, date open, submit*, submission, reported, filed",
    "report date, raised, logged, entered, erstell*, angelegt, gemeldet, meldedatum, eröffnet",
    "créé, créée, créés, soumis*, soumission, ouvert le, ouverture, cread*, creación, envío, alta",
    "apertura, criad*, criação, abert*, creazione, aangemaakt, gemaakt, utworz*, zgłosz*, skapad",
    "vytvořen*, oluştur*, opprettet, oprettet, luotu, созда*, створ*, открыт, регистрации",
    "作成, 起票, 登録, 報告日, 创建, 創建, 建立, 提交, 생성, 등록, 만듦",
    "yaradılıb, kreiran*, креиран*, δημιουργήθηκε, loodud, sortuta, נוצר, napravljen, létrehozva",
    "dibuat, sukurta, izveidots, үүссэн, ustvarjen, krijuar, tạo, الانشاء, ساخته",
)
FOUND = Words(
    "found, detect*, discover*, occur*, observed, new, gefunden*, entdeckt*, neu, neue, trouvé*",
    "encontrad*, обнаруж*, найден*, 発生, 発見, 検出, 发现, 발견, 발생",
)
LATER = Words(
    "clos*, resolved, resolution date, updat*, modif*, chang*, delta ts, fix*, due, last, merged",
    "viewed, complet*, finish*, done, verified, reopen*, assigned, activated, deadline, target*",
    "plan*, expected, estimat*, predict*, forecast*, remaining, backlog, removed, corrected",
    "repair*, solved, edited, response, locked, release date, export*, duplicate*, rejected",
    "geschlossen*, abgeschlossen, erledigt, gelöst*, behoben*, aktualisiert, geändert, fällig*",
    "geplant*, offen*, fermé*, résolu*, mise à jour, mis à jour, échéance, corrigé*, clôtur*",
    "cerrad*, cierre, resuelt*, actualiza*, vencimiento, fechad*, fechamento, resolvid*, atualiza*",
    "corregid*, corrigid*, corrett*",
    "alterad*, chius*, risolt*, aggiorna*, gesloten, opgelost, bijgewerkt, zamkni*, zaktualiz*",
    "обновл*, закрыт*, измен*, решен*, исправл*, срок, план*, заверш*",
    "更新, 完了, 解決, 修正, 終了, 期日, 期限, 予定, 残, 关闭, 解决, 修复, 计划, 수정, 해결, 완료",
)
DATE = Words(
    "date, dates, datetime, timestamp, when, datum, fecha, data, tarih*, дата",
    "日付, 日時, 年月日, 日期, 날짜, 일자",
)
TIME = Words(
    "time*, ttf, elapsed, runtime, uptime, cpu, zeit*, laufzeit, temps, tiempo, tempo, tijd",
    "czas, время, наработка, 時間, 時刻, 时间, 시간",
)
GAP = Words(
    "gap*, tbf, tbfs, between, inter failure*, inter arrival*, inter event*, since last",
    "since previous, since the last, since the previous, since prior, failure interval*, delta t",
    "zwischen, abstand, fehlerabstand, ausfallabstand, entre, tra, tussen, между, 間隔, 间隔, 간격",
)
PERIOD = Words(
    "week, wk, cw, day, month, year, quarter, sprint, iteration, interval, period, cycle, round",
    "woche, kw, kalenderwoche, testwoche, tag, testtag, monat, intervall, semaine, jour, mois",
    "période, semana, día, mes, periodo, settimana, giorno, mese, dag, maand, tydzień, dzień",
    "vecka, неделя, день, месяц, период, интервал, 週, 周, 주차",
    "jahr, année, año, jaar, год, qtr, quartal, trimestre, kwartaal, квартал",
)
RELEASE = Words("release, version, project, product, projekt, projet, proyecto, релиз, версия")
LENGTH = Words("length, duration, width, dauer, länge, durée, duración, duração, длительность")
EFFORT = Words(
    "effort*, test hour*, testing hour*, hours tested, hours of test*, person, man hour*, staff*",
    "test case*, tests, cases, executed, runs, teststunden, testfälle, aufwand, testaufwand",
    "heures de test, cas de test, esfuerzo, horas de prueba*, casos, трудозатраты, тестов",
    "工数, 消化, テストケース, 工时, 用例",
)
PLANNED = Words(
    "plan*, scheduled, budget*, target*, geplant*, soll, prévu*, previst*, план*",
    "予定, 計画, 计划, 계획",
)
AMOUNT = Words(
    "count*, number of, no of, nb, qty, anzahl, nombre, cantidad, количество, 件数, 数量"
)
IDENTIFIER = Words(
    "id, iid, key, #, no, nr, num, number, ref, index, seq, n°, nummer, numéro, schlüssel, clé",
    "clave, chave, chiave, номер, ключ, код, 番号, キー, 编号, 关键字, 번호, 키",
)
ITEM = Words("work item, item, system, vorgang*, de, la, du, da, of, задачи, проблемы, 課題, 问题")
OTHER = Words(
    "version*, build, release, component*, komponente*, module*, rate, ratio, percent*, density",
    "mtbf, mttf, average, avg, mean, per hour, age, points, votes, comments, watchers, reporter",
    "assignee, author, creator, by, owner, tester, testers, milestone, spent, weight, passed, code",
    "версия, автор, 率",
)
DOCUMENT = Words("data, dataset, log, report, list, history")
WHOLE_HEADINGS = {
    Role.GAP: Words("if"),
    Role.FAILURE_TIME: Words("ft"),
    Role.TIME: Words("t, t i, t n"),
    Role.CUMULATIVE_COUNT: Words("cfc, c i, n t, m t"),
    Role.COUNT: Words(
        "fc, n, n i, count, counts, anzahl, freq*, nombre, cantidad",
        "количество, 件数",
        "count of key, count of id, count of issue key",
    ),
    Role.ID: Words("fn, i, vorgangsschlüssel"),
    Role.INDICATOR: Words("indicator"),
    Role.PERIOD: Words("日, 月, 주"),
    Role.DUPLICATE_OF: Words("dupe of, dup id, duplicate of, duplicate id, duplicated to id"),
    Role.PULL_REQUEST: Words("pull request, is pull request, is pr, pull request url"),
    Role.EVENT: Words("event, event type, entry type, action, activity, transition"),
    Role.OUTCOME: Words(
        "reason, system reason, resolved reason, close reason, grund, result, outcome, verdict"
    ),
    Role.TYPE: Words(
        "work type, type name, request type, record type",
        "issue type, issue type name, work item type, system work item type, item type, type, kind",
        "ticket type, bug type, defect type, tracker, typ, art, vorgangstyp, arbeitselementtyp",
        "type de ticket, type de demande, type d élément de travail, tipo, tipo de incidencia",
        "tipo de item, tipo de problema, tipo de elemento de trabajo, tipo di ticket, tipo ticket",
        "typ zgłoszenia, typ zagadnienia, ärendetyp, трекер, тип, тип задачи, тип запроса",
        "トラッカー, 課題タイプ, 種別, 種類, 问题类型, 事务类型, 类型, 跟踪",
        "이슈 유형, 유형",
        "treker, тракер, trakeris, típus, tipus d assumpte, tip de tichet, iş tipi, sakstype",
        "vrsta zahtevka, kiểu vấn đề, fronta, front, valdkond, aztarnaria, tapahtuma, pelacak",
        "pėdsekys, ndjekës, praćenje, праћење, координатор, чиглэл, ανιχνευτής, סיווג, 追蹤標籤",
        "područje aktivnosti, نوع بند العمل, نوع مسأله, การติดตาม",
    ),
    Role.CATEGORY: Words(
        "category, kategorie, catégorie, categoría, категория, カテゴリ, 分類, 分类"
    ),
    Role.LABELS: Words(
        "labels, label, label names, tags, system tags, stichwörter, étiquettes, etiquetas, метки",
        "ラベル, 标签, 레이블",
    ),
    Role.TITLE: Words(
        "title, system title, summary, subject, short desc, description, titel, zusammenfassung",
        "thema, titre, résumé, sujet, título, resumen, asunto, resumo, тема",
        "題名, 要約, 概要, 标题, 主题, 主旨, 摘要, 描述, 요약, 제목",
        "podsumowanie, temat, onderwerp",
        "oggetto, assunto, tema, emne, ämne, aihe, předmět, predmet, tárgy, konu, заглавие",
    ),
    Role.PROJECT: Words("project, project key, project id, product, repository, repo, url"),
}
OUTCOME = Words(
    "status, state, resolution, disposition, situação, lösung, zustand, statut, état, estado",
    "resolución, resolução, stato, risoluzione, oplossing, rozwiązanie, статус, состояние",
    "решение, резолюция, ステータス, 状態, 解決状況, 状态, 解决结果, 상태, 해결책",
    "狀態, statuss, stav, estat, stare, olek, egoera, tila, būsena, gjendje, durum, trạng thái",
    "състояние, төлөв, κατάσταση, מצב, الحالة, وضعیت, สถานะ, státusz",
)
SEVERITY = Words(
    "sever*, priorit*, priorid*, schweregrad, auswirkung, gravit*, gravedad, приоритет, важность",
    "серьезность, 優先度, 重要度, 优先级, 严重, 우선순위, 심각도",
    "優先權, prioryt*, öncelik, lehentasuna, përparësi, ưu tiên, пріоритет, зэрэглэл",
    "προτεραιότητα, עדיפות, الأولوية, اولویت, ความสำคัญ",
)
# A date column under one of these words is in English, whose statuses are best known.
ENGLISH = Words(
    "created, creation, date, opened, found, reported, submitted, raised, logged, time*"
)
