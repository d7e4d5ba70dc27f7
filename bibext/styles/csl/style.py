"""A CSL style behind the `Style` protocol."""

from __future__ import annotations

from collections.abc import Sequence

from bibext.diagnostics import BibextError
from bibext.styles.base import StyledList, StyleRequest
from bibext.styles.csl.batch import Batch
from bibext.styles.csl.sheet import Sheet


class CslStyle:
    def __init__(self, path: str) -> None:
        self._sheet = Sheet(path)
        self._prepared: Batch | None = None

    @property
    def files(self) -> Sequence[str]:
        return self._sheet.files

    def prepare(self, requests: Sequence[StyleRequest]) -> None:
        """Name the lists that are to be formatted, so that they share their runs of pandoc."""
        self._prepared = Batch(self._sheet, requests) if requests else None

    def format(self, request: StyleRequest) -> StyledList:
        batch = self._prepared
        if batch is None or not batch.covers(request):
            batch = Batch(self._sheet, [request])
        try:
            return batch.format(request)
        except BibextError as error:
            fault = error.diagnostic.at(self.files[-1])
            raise BibextError(fault.code, fault.message, fault.file, fault.line) from None
