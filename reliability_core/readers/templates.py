"""Small files to fill in, one for each layout. Their numbers are made up."""

TEMPLATES = {
    "defect-log.csv": (
        "ID,Created,Type,Severity,Resolution\n"
        "1,2026-01-05,Bug,High,Fixed\n"
        "2,2026-01-05,Bug,Low,Fixed\n"
        "3,2026-01-06,Bug,High,Duplicate\n"
        "4,2026-01-08,Bug,Medium,Fixed\n"
        "5,2026-01-13,Bug,Low,\n"
        "6,2026-01-21,Bug,Medium,\n"
    ),
    "failures-per-week.csv": (
        "Week starting,Failures,Test hours\n"
        "2026-01-05,12,40\n"
        "2026-01-12,15,40\n"
        "2026-01-19,9,32\n"
        "2026-01-26,6,40\n"
        "2026-02-02,4,40\n"
    ),
    "times-between-failures.csv": (
        "Failure number,Hours since previous failure\n1,2.5\n2,4\n3,3\n4,9.5\n5,14\n"
    ),
    "failure-times.csv": "Failure number,Failure time (hours)\n1,2.5\n2,6.5\n3,9.5\n4,19\n5,33\n",
}
