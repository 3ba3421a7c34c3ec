"""Changes whole words and lines. A changed byte seldom gets past a parser's first step."""

import random
import re

_TOKEN = re.compile(rb"[\w.\x80-\xff]+|.", re.DOTALL)
_CELL = re.compile(rb'[^,;\t|:"<>\[\]{}\n]+|.', re.DOTALL)
_LINE = re.compile(rb"[^\n]*?(?:\n|/>|</[\w:]+>)|.+", re.DOTALL)
_NUMBERS = "0 -0 -1 1e308 -1e308 1e-320 1e999 nan inf 1,5 1.000,5 1/0 0/0 3/ 1-2 <1 2x3 2147483648 ١٢ ² ½ 9999-99-99"
_SIGNS = "\" ' [] {} [[1]] {a:1} ~ null true *a &a <<: ( ) % ° - – #REF! =1+1 ß İ ﬁ \\ \\ud800 &#0; ../ mm in degC"
_AWKWARD = [word.encode() for word in (*_NUMBERS.split(), *_SIGNS.split(), *"\0\x1b\r\n\t \xa0\u2028", "", "9" * 4400)]


class Mutator:
    """Takes its words from the seeds. `by_bytes` is libFuzzer's own way, which binary formats get most of the time."""

    def __init__(self, seeds, by_bytes):
        self._by_bytes = by_bytes
        self._words = {
            pattern: sorted({word for seed in seeds for word in pattern.findall(seed)})
            for pattern in (_TOKEN, _CELL, _LINE)
        }

    def __call__(self, data, most, seed):
        dice = random.Random(seed)
        if not data or dice.random() < (0.9 if data.count(0) > 8 else 0.25):
            # Half of these keep the length, so that the offsets in a binary file stay true.
            start = dice.randrange(len(data) or 1)
            if (part := data[start : start + 8]) and dice.random() < 0.5:
                return data[:start] + self._by_bytes(part, len(part)).ljust(len(part), b"\0") + data[start + 8 :]
            return self._by_bytes(data, most)
        pattern = dice.choice([_TOKEN, _CELL, _CELL, _LINE])
        words = pattern.findall(data)
        at = max(dice.choices(range(len(words)), k=2), key=lambda index: len(words[index]) > 1)
        new = dice.choice(dice.choice([words, self._words[pattern], self._words[pattern], _AWKWARD]))
        words[at] = dice.choice([new, new, new, new + words[at], words[at] + new, b""])
        return b"".join(words)[:most]
