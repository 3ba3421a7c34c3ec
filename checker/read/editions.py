"""What was wrong in each earlier edition of a reader. Add a line whenever a file can give another result."""

READER_CORRECTIONS: dict[str, tuple[str, ...]] = {
    "component": ("A bare number above 1, for a field in %, was read as that many times the whole.",),
    "log": (
        "A row that held measurements or errors could be skipped, and a misspelt column left unread, with a pass. "
        "A plugin that the ruleset did not use could claim a log's columns, and so change how it was read. "
        "A result, a repeated examination, a clock position or a diameter that a log stated was not read, and sizes "
        "that cannot be were assessed. A log could name a weaker steel than its rows were assessed with, and pass. "
        "So could one whose unread words named a crack, a part that was not examined, a height, or several flaws. "
        "A first row with no number in it, for a group such as W2, was taken for part of the header. "
        "A missing page, a column of misalignment, a surface flaw with a depth inside the wall, and a fatigue table's "
        "own factor or sea water did not stop a pass. G30R was not the repair of G30, nor a type of None a clean weld.",
        "A log marked as a re-examination, but listed before the first, was put ahead of the numbered repairs, which "
        "could then replace its flaws. A height of 0, a weld under a second name or spelling, and a remark that made a "
        "flaw longer, larger, several or open to a surface did not stop a pass.",
    ),
    "workbook": (
        "Percentages, units and padded ids in number formats were not seen, errors were read as blanks, and formulas "
        "that were never calculated as blanks or zeros. A flaw in a comment or a text box did not stop a pass.",
        "Number formats and errors were missed in an XLSX file that was indented, spaced or named unusually, and a "
        "sheet in UTF-16 was taken for an empty one.",
    ),
    "history": (
        "A file whose heading named a strain, a load or a time was read as stresses; two columns of whole numbers were "
        "read as decimals; and a logger's code for a lost sample counted as a stress. So did numbers that their "
        "heading or title scaled, plain strains, pressures, "
        "the times beside an empty column, shares of a strength, and von Mises stresses with no sign.",
    ),
}
