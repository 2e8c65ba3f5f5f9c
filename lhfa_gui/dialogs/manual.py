"""The manual, offline."""

import re
from functools import cached_property
from typing import Any

from PySide6.QtCore import QRegularExpression, Qt, QTimer, QUrl
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeySequence,
    QResizeEvent,
    QShortcut,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QTextEdit, QWidget

from lhfa_core.base.shipped import shipped_folder
from lhfa_core.version import PROGRAM
from lhfa_gui.theme import colours, icon
from lhfa_gui.widgets.basic import column, fit_to_screen, holding, label, row, styled


def _words_of(markdown: str) -> str:
    """As they are shown, so that a search finds no address and no mark-up."""
    document = QTextDocument()
    document.setMarkdown(markdown)
    return document.toPlainText().lower()


def _pattern(word: str) -> str:
    """At the start of a word: "ice" is not to find "choice"."""
    return rf"(?<!\w){re.escape(word)}"


class _Browser(QTextBrowser):
    def _fit_pictures(self, block: QTextBlock) -> None:
        """Scaled here, because the browser's own scaling makes small print illegible."""
        for piece in block.textFormats():
            if piece.format.isImageFormat():
                name, ratio = piece.format.toImageFormat().name(), self.devicePixelRatioF()
                picture = QImage(str(shipped_folder("docs") / name))
                width = min(picture.width(), max(self.viewport().width() - 56, 200))
                picture = picture.scaledToWidth(
                    int(width * ratio), Qt.TransformationMode.SmoothTransformation
                )
                picture.setDevicePixelRatio(ratio)
                document = self.document()
                address = document.baseUrl().resolved(QUrl(name))
                document.addResource(QTextDocument.ResourceType.ImageResource, address, picture)
                document.markContentsDirty(block.position(), block.length())

    def tidy(self) -> None:
        """Markdown has no sizes: fit the pictures, and give headings and tables some air."""
        document, block = self.document(), self.document().begin()
        while block.isValid():
            self._fit_pictures(block)
            if (heading := block.blockFormat()).headingLevel() > 1:
                heading.setTopMargin(18)
                QTextCursor(block).setBlockFormat(heading)
            block = block.next()
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                form = table.format()
                form.setCellPadding(4)
                form.setTopMargin(6)
                form.setBottomMargin(8)
                table.setFormat(form)
        # Edits during the first layout leave the paragraphs after them with no lines.
        document.markContentsDirty(0, document.characterCount())

    def show_heading(self, anchor: str) -> None:
        """Qt gives Markdown's headings no anchors, so they are named here as on GitHub."""
        block = self.document().begin()
        while block.isValid():
            name = re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-")
            if block.blockFormat().headingLevel() and name == anchor:
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(int(top))
            block = block.next()

    def mark(self, words: list[str]) -> list[QTextCursor]:
        """Gives the places, in order."""
        marks, document = [], self.document()
        for word in words:
            place, pattern = QTextCursor(document), QRegularExpression(_pattern(word))
            while not (place := document.find(pattern, place)).isNull():
                mark: Any = QTextEdit.ExtraSelection()
                mark.cursor = place
                mark.format.setBackground(QColor(colours().warning_edge))
                marks.append(mark)
        self.setExtraSelections(marks)
        return sorted((QTextCursor(mark.cursor) for mark in marks), key=QTextCursor.position)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.tidy()


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{PROGRAM}: manual")
        folder = shipped_folder("docs")
        links = re.findall(
            r"\[([^\]]+)\]\(([\w-]+\.md)\)", (folder / "index.md").read_text("utf-8")
        )
        self._titles = {"index.md": "Contents"} | {name: title for title, name in links}
        self._pages = [folder / name for name in self._titles]
        self._places: list[QTextCursor] = []  # of the words that are sought, on this page
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.search.setAccessibleName("Search the manual")
        self.found = styled(label(wrap=True), "caption")
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems(list(self._titles.values()))
        side = holding(column(self.search, self.found, self.contents))
        side.setFixedWidth(min(self.contents.sizeHintForColumn(0) + 60, 280))
        self.browser = _Browser(openExternalLinks=True)
        self.browser.setSearchPaths([str(folder)])
        self.browser.document().setDocumentMargin(16)
        self.browser.sourceChanged.connect(self._arrived)
        self.contents.currentRowChanged.connect(self._go)
        self.search.textChanged.connect(self._search)
        self.search.returnPressed.connect(self._next_place)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        self.setLayout(row(side, self.browser))
        self.found.hide()
        fit_to_screen(self, 1080, 660)
        self.contents.setCurrentRow(0)

    def turn_to(self, page: str) -> None:
        self.search.clear()
        self.browser.setSource(QUrl.fromLocalFile(shipped_folder("docs") / page))

    @cached_property
    def _texts(self) -> list[str]:
        return [_words_of(page.read_text("utf-8")) for page in self._pages]

    def _search(self) -> None:
        """Lists the pages that have all the words, and opens the one that has them most often."""
        words, counts = self.search.text().lower().split(), []
        for number, title in enumerate(self._titles.values()):
            each = [len(re.findall(_pattern(word), self._texts[number])) for word in words]
            counts.append(count := sum(each) if all(each) else 0)
            self.contents.item(number).setText(f"{title} ({count})" if count else title)
            self.contents.item(number).setHidden(bool(words) and not count)
        self.found.setText("Enter goes to the next." if any(counts) else "No page has these words.")
        self.found.setVisible(bool(words))
        if any(counts):
            self.contents.setCurrentRow(counts.index(max(counts)))
        self._mark()

    def _mark(self) -> None:
        self._places = self.browser.mark(self.search.text().split())
        if self._places:
            self.browser.setTextCursor(self._places[0])

    def _next_place(self) -> None:
        here = self.browser.textCursor().position()
        listed = [n for n in range(len(self._pages)) if not self.contents.item(n).isHidden()]
        if later := [place for place in self._places if place.position() > here]:
            self.browser.setTextCursor(later[0])
        elif listed and self.search.text().strip():
            now = self.contents.currentRow()
            self.contents.setCurrentRow(next((n for n in listed if n > now), listed[0]))
            self._mark()

    def _go(self, number: int) -> None:
        if self.browser.source().fileName() != self._pages[number].name:
            self.browser.setSource(QUrl.fromLocalFile(self._pages[number]))

    def _arrived(self, url: QUrl) -> None:
        self.browser.tidy()
        self._mark()
        # Later, because Qt scrolls to the top after this signal.
        QTimer.singleShot(0, self, lambda: self.browser.show_heading(url.fragment()))
        names = [page.name for page in self._pages]
        if url.fileName() in names:
            self.contents.setCurrentRow(names.index(url.fileName()))
