"""A workbook of 100,000 rows, plain and with formats and formulas, beside calamine alone and the same log as CSV.

Run `python benchmarks/workbooks.py`. Give it the `python` of another installation to time that one too, as before a
release. Each time is the least CPU time of three whole processes, in turns.
"""

import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import openpyxl
from openpyxl.cell import WriteOnlyCell

from logs import COMPONENT, ROWS, STATIC, require_allowable_heights, write_log

CALAMINE = (
    "import sys, python_calamine as c; "
    "c.CalamineWorkbook.from_path(sys.argv[1]).get_sheet_by_index(0, load_merged_cells=True).to_python()"
)


def write_workbook(log: Path, path: Path, *, styled: bool) -> None:
    """Styled, every length shows its unit, and an unread column holds a formula in each row."""
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    with log.open(newline="", encoding="utf-8") as stream:
        for number, texts in enumerate(csv.reader(stream), 1):
            cells: list[object] = [float(text) if text[:1].isdigit() else text or None for text in texts]
            if styled and number > 4:
                cells[3:8] = shown = [WriteOnlyCell(sheet, value) for value in cells[3:8]]
                for cell in shown:
                    cell.number_format = '0.0 "mm"'
                cells[8] = f"=H{number}*10"
            sheet.append(cells)
    book.save(path)


def cpu_seconds(output: Path, *words: object) -> float:
    with output.open("wb") as stream:
        process = subprocess.Popen(list(map(str, words)), stdout=stream, cwd=output.parent)
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1, 3):
        raise SystemExit(f"This run ended with the code {process.returncode}: {words}")
    return usage.ru_utime + usage.ru_stime


def main(folder: Path, others: list[str]) -> None:
    log, plain, styled, output = (folder / name for name in ("log.csv", "plain.xlsx", "styled.xlsx", "result.csv"))
    (component := folder / "component.yaml").write_text(COMPONENT, encoding="utf-8")
    write_log(log, ROWS)
    write_workbook(log, plain, styled=False)
    write_workbook(log, styled, styled=True)
    check = ("-m", "checker", "check", component, "--ruleset", STATIC, "--format", "csv", "--log")
    commands = {
        "calamine alone, plain workbook": (sys.executable, "-c", CALAMINE, plain),
        "check, CSV": (sys.executable, *check, log),
        "check, plain workbook": (sys.executable, *check, plain),
        "check, with formats and formulas": (sys.executable, *check, styled),
        **{f"check, plain workbook, by {python}": (python, *check, plain) for python in others},
    }
    times: dict[str, list[float]] = {name: [] for name in commands}
    for name, command in [*commands.items()] * 3:
        times[name].append(cpu_seconds(output, *command))
        if name.startswith("check"):
            require_allowable_heights(output, ROWS)
    for name, each in times.items():
        print(f"{min(each):6.2f} s CPU  {name}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1:])
