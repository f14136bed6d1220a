"""Which columns of a table hold its places and counts, and how it is laid out."""

import re
from collections import Counter

from language.messages import note, say, warn
from language.spelling import words
from models.contract.counts import SIGNALS, Signal
from surveillance.errors import UnreadableError
from surveillance.follow import dates
from surveillance.follow.tables import Sample, named_columns
from surveillance.guess import headers, regions
from surveillance.guess.date_columns import DateProposal
from surveillance.guess.headers import columns_of, first_of, key_of
from surveillance.recipe import NOUNS, ReadOptions, pairs

_WEEKS = re.compile(f"^(?!.*(?:weekly|semanais|semanales|currentweek))(?=.*?(?:{headers.WEEK.pattern}))")
_APART = (
    headers.CODE,
    headers.NO_COUNT,
    headers.YEAR,
    headers.PLACE,
    headers.REVISION,
    headers.PERSON,
    headers.DATE,
    _WEEKS,
)


class Proposal(DateProposal):
    """A whole recipe in the making."""

    def __init__(self, sample: Sample, options: ReadOptions, boldly: bool = False) -> None:
        super().__init__(sample, options, boldly)
        self.kinds: dict[Signal, str] = {}  # what the file's words say of each signal's counts
        self.is_unnamed = False  # no header says what the counts are

    def fill(self) -> bool:
        """Whether this line is the header of a table of counts."""
        recipe, sample = self.recipe, self.sample
        if any(sample.find(name) is None for _, name in named_columns(recipe)):
            return False
        if recipe.counts != "rows" and self._fill_wide(in_pieces=True):
            return self._finish()
        if not self.find_date():
            return recipe.counts != "rows" and self._fill_wide(in_pieces=False) and self._finish()
        recipe.layout = "long"
        self._find_other_dates()
        regions.find_places(sample, recipe, self.taken())
        return (recipe.counts == "rows" or self._find_counts()) and self._finish()

    def _fill_wide(self, in_pieces: bool) -> bool:
        """A column for each date; or `in_pieces`, for each week, month or year. A row of data must not pass for one."""
        recipe, sample = self.recipe, self.sample
        if in_pieces:
            bare = [
                name
                for name in sample.header
                if not name[:1].isdigit() and (dates.BARE_WEEK.fullmatch(name) or dates.month_named(name))
            ]
            if len(bare) > max(1, len(sample.header) / 3) and not recipe.date_column:
                if not self._find_year():
                    raise UnreadableError(
                        "year",
                        None,
                        say("The weeks or months have no year. Export one year at a time, and give `year`."),
                    )
            elif (
                any(name.isdigit() and dates.YEARS.fullmatch(name) for name in sample.header[1:])
                and not sample.header[0][:1].isdigit()
            ):
                self._name("date_column", [at for at in self._bare_periods() if not at])
                if not recipe.date_column or sample.at(recipe.date_column):
                    return False
            else:
                return False
        elif recipe.date_column:
            return False
        across = sample.across(recipe)
        spelt = {sample.header[at] for at in across if not sample.header[at].isdigit()}
        is_tabnet = self._is_tabnet() and len(across) > 1
        placed = recipe.region_column or any(
            first_of(self.keys, names) is not None for names in headers.PLACES.values()
        )
        if not (in_pieces or is_tabnet or (len(across) > 1 and placed) or len(spelt) > max(3, len(sample.header) / 2)):
            return False
        recipe.layout, self.is_unnamed = "wide", True
        regions.find_places(sample, recipe, {*self.taken(), *across}, widely=in_pieces or is_tabnet)
        self._find_label(set(across))
        recipe.measure = recipe.measure or self._title_signal()
        if "total" in self.keys[across[-1] :]:  # only new counts add up to a total
            self.kinds = dict.fromkeys(SIGNALS, "daily")
        return True

    def _is_tabnet(self) -> bool:
        return any(re.match(r"\W*per.{1,2}odo ?:", line.lower()) for line in self.sample.title)

    def _title_signal(self) -> Signal | None:
        """TabNet's second line says what is counted, and its first says in which system."""
        lines = self.sample.title[1::-1] if self._is_tabnet() else []
        found = [signal for line in lines for signal in headers.signals_in(re.split(" por | segundo ", line)[0])]
        return found[0] if found else "cases" if lines else None

    def _find_counts(self) -> bool:
        recipe, sample = self.recipe, self.sample
        own = regions.keys_of_region(sample, recipe, self.taken())
        keys, given = own or self.keys, recipe.columns
        if recipe.places and not (recipe.place_columns or given or own or recipe.place_headers):
            recipe.place_headers = regions.places_in_headers(sample, recipe, self.candidates())
        if recipe.place_headers:
            for signal, rest in pairs(recipe.place_headers):
                self.kinds[signal] = headers.kind_of(rest.partition(":")[2])
            self.is_unnamed = not any(headers.signals_in(rest) for _, rest in pairs(recipe.place_headers))
            return True
        found = self._known_counts(keys)
        if len(found) < 2:
            self._find_label(set(found.values()))
        wanted = {signal: at for signal, at in found.items() if recipe.only in (None, signal)}
        if not wanted.keys() & {"cases", "deaths", recipe.only, *given}:
            wanted |= self._unknown_count(keys, set(found.values()))
        wanted = wanted or (found if recipe.label_column else {})
        for signal in SIGNALS:
            setattr(recipe, f"{signal}_column", sample.names[wanted[signal]] if signal in wanted else None)
        told = {word for at in wanted.values() for word in words(sample.header[at])}
        if recipe.region and not recipe.place_columns and (own or set(words(recipe.region)) <= told):
            recipe.region_is = "label"
        if wanted and not (given or recipe.only or recipe.label_column):
            self._name_unread(keys)
        return bool(wanted)

    def _known_counts(self, keys: list[str]) -> dict[Signal, int]:
        sample, found, taken = self.sample, {}, self.taken()
        for signal in SIGNALS:
            known, wanted = columns_of(keys, signal), self.recipe.only in (None, signal)
            if wanted and (name := self.recipe.columns.get(signal)):
                found[signal] = at = sample.at(name)
                self.kinds[signal] = dict(known).get(at) or headers.kind_of(sample.header[at])
            elif known := [each for each in known if each.column not in taken]:
                at, kind = known[0]
                if (signal in SIGNALS[:2] and columns_of(keys, signal, certain=True)) or sample.is_numeric(at):
                    found[signal], self.kinds[signal] = at, kind
                    if wanted and keys.count(keys[at]) > 1:
                        raise UnreadableError(
                            "file", sample.header[at], say("Two columns have this header. Rename one.")
                        )
        return found

    def candidates(self) -> list[int]:
        """The columns of numbers that nothing shows to be something other than counts."""
        taken, sample = self.taken(), self.sample
        return [
            at
            for at, key in enumerate(self.keys)
            if at not in taken
            and sample.is_numeric(at)
            and not headers.is_rate(sample.header[at])
            and (self._says_count(at) or not (any(each.search(key) for each in _APART) or self._holds_codes(at)))
        ]

    def _holds_codes(self, at: int) -> bool:
        """The same few long numbers come back, as codes and populations do, and running totals do not."""
        cells = self.sample.cells(at)
        return all(len(cell) > 4 and cell.isdigit() for cell in cells) and 5 * len(set(cells)) <= len(cells)

    def _says_count(self, at: int) -> bool:
        told = headers.signals_in(self.sample.header[at]) or columns_of(words(self.sample.header[at]), "value")
        return bool(told) and not any(each.search(self.keys[at]) for each in (headers.RATE, headers.NO_COUNT))

    def _unknown_count(self, keys: list[str], others: set[int]) -> dict[Signal, int]:
        """A column such as `value`; or the only one that could hold counts, or that has a word for them."""
        recipe, sample = self.recipe, self.sample
        values = columns_of(keys, "value")
        free = [at for at in self.candidates() if at not in others and keys[at]]
        labelled = recipe.label_column and any(
            headers.meaning_of(cell)[0] for cell in set(sample.cells(sample.at(recipe.label_column)))
        )
        if values and not others and (labelled or set(free) <= {each.column for each in values}):
            signal = recipe.only or self._title_signal() or "cases"
            self.is_unnamed, self.kinds[signal] = not self._is_tabnet(), values[0].kind
            return {signal: values[0].column}
        if not self._boldly or others or self.looks_like_people():
            return {}
        meant = {at: self._signal_of(at) for at in free}
        worded = {signal: at for at, signal in meant.items() if signal and list(meant.values()).count(signal) == 1}
        found = {signal: at for signal, at in worded.items() if recipe.only in (None, signal)}
        if len(free) == 1 and not worded and not headers.OTHER_MEASURE.search(self.keys[free[0]]):
            found, self.is_unnamed = {recipe.only or self._title_signal() or "cases": free[0]}, not self._is_tabnet()
        elif "cases" in meant.values() and "cases" not in worded and not recipe.only:
            return {}
        for signal, at in found.items():
            self.kinds[signal] = headers.kind_of(sample.header[at])
            self.notes.append(
                warn(
                    "data_column_assumed",
                    "The {measure} were taken from '{column}', as no other column fits.",
                    measure=NOUNS[signal],
                    column=sample.names[at],
                )
            )
        return found

    def _signal_of(self, at: int) -> Signal | None:
        header = self.sample.header[at]
        return headers.level_of(header) or next(iter(headers.signals_in(header)), None)

    def looks_like_people(self) -> bool:
        """Whether a row may be one case: nothing speaks of counts, and a header is a person's or none has numbers."""
        free = self.candidates()
        personal = any(headers.PERSON.search(key) for key in self.keys) and not self._is_tabnet()
        counted = any(map(self._says_count, free)) or any(
            self.sample.mostly(at, lambda cell: len(cell) > 1) for at in free if len(free) == 1
        )
        # People come unevenly, and a table has as many rows for each date.
        dated = Counter(self.sample.cells(self.sample.at(self.recipe.date_column)) if self.recipe.date_column else ())
        counted |= (
            (bool(free) or (not personal and len(dated) == dated.total()))
            and len(dated) > 4
            and len(set(list(dated.values())[:-1])) == 1
        )
        return not counted and (
            personal or not any(map(self.sample.is_numeric, set(range(len(self.keys))) - self.taken()))
        )

    def _find_label(self, others: set[int]) -> None:
        """The column that may say which signal a row holds."""
        sample, taken = self.sample, others | self.taken()
        free = [at for at in range(len(self.keys)) if at not in taken and not sample.is_numeric(at)]
        telling = [
            at for at in free if any(headers.meaning_of(cell)[0] for cell in list(dict.fromkeys(sample.cells(at)))[:10])
        ]
        self._name("label_column", telling + [at for at in free if self.keys[at] in headers.LABELS])

    def _finish(self) -> bool:
        recipe, sample = self.recipe, self.sample
        filtered = sample.filters(recipe.where)
        if recipe.counts != "rows" and not recipe.uniform_columns:
            unlike = self._where(headers.UNLIKE, bool) * (recipe.duplicates not in ("first", "last"))
            unlike += self._where(None, lambda cell: headers.RESOLUTION.fullmatch(cell.lower()))
            recipe.uniform_columns = [sample.names[at] for at in dict.fromkeys(unlike) if at not in filtered]
        if self._is_tabnet() or recipe.start_column:
            self.kinds = dict.fromkeys(SIGNALS, "daily")
        if self._is_tabnet():
            recipe.dash = recipe.dash or "zero"
        told = key_of(f"{recipe.date_column or ''} {' '.join(sample.title)}")
        if headers.ONSET.search(told) or any(headers.ESTIMATE.search(key) for key in self.keys):
            recipe.dated_by = recipe.dated_by or "onset"
        elif headers.NOTIFIED.search(key_of(recipe.date_column or "")):
            recipe.dated_by = recipe.dated_by or "report"
        self._warn_of_misuse()
        return True

    def _name_unread(self, keys: list[str]) -> None:
        """A signal must not be missed in silence for want of a known header."""
        free = [at for at in self.candidates() if keys[at]]
        for signal in (signal for signal in SIGNALS if signal not in self.recipe.columns):
            found = [at for at in free if self._signal_of(at) == signal]
            if signal == "cases" and not found:
                found = [
                    at for at in free if not headers.is_measure(self.sample.header[at]) and not self._signal_of(at)
                ]
            if found:
                notice = note(
                    "data_column_unread",
                    "No {measure} were read. To read them, give {signal}_column, as one of: {names:semicolons}.",
                    measure=NOUNS[signal],
                    signal=signal,
                    names=[self.sample.names[at] for at in found[:10]],
                )
                self.notes.append(notice._replace(level="caution") if signal == "cases" else notice)

    def _warn_of_misuse(self) -> None:
        sample = self.sample
        counted = [
            each.column for each in columns_of(self.keys, "cases", certain=True) + columns_of(self.keys, "value")
        ]
        for at in counted[: self.recipe.counts == "rows"]:
            if sample.is_numeric(at) and set(sample.cells(at)) - {"0", "1"}:
                self.notes.append(
                    warn(
                        "data_rows_counted",
                        "Each row was counted as one, but '{column}' seems to hold counts. If so, leave out "
                        "counts=rows.",
                        column=sample.names[at],
                    )
                )
        for signal, name in self.recipe.columns.items():
            if signal in SIGNALS[:3] and (level := self._signal_of(sample.at(name))) in headers.LEVELS:
                self.notes.append(
                    warn(
                        "data_level_as_events",
                        "'{column}' seems to hold the patients on each day, which do not add up over time. If so, name "
                        "it with {signal}_column.",
                        column=name,
                        signal=level,
                    )
                )
