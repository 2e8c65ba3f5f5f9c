"""The manual, offline."""

import re

from PySide6.QtCore import QUrl
from PySide6.QtGui import QImage, QResizeEvent, QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from lhfa_core.shipped import shipped_folder
from lhfa_core.version import PROGRAM
from lhfa_gui.widgets.basic import row


class _Browser(QTextBrowser):
    def tidy(self) -> None:
        """Markdown has no sizes: fit the pictures to the page, and give tables some air."""
        document, block = self.document(), self.document().begin()
        while block.isValid():
            for piece in block.textFormats():
                if piece.format.isImageFormat():
                    picture = piece.format.toImageFormat()
                    natural = QImage(str(shipped_folder("docs") / picture.name())).width()
                    picture.setWidth(min(natural, self.viewport().width() - 40))
                    cursor = QTextCursor(block)
                    cursor.setPosition(block.position() + piece.start)
                    cursor.setPosition(
                        cursor.position() + piece.length, QTextCursor.MoveMode.KeepAnchor
                    )
                    cursor.setCharFormat(picture)
            block = block.next()
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                form = table.format()
                form.setCellPadding(4)
                table.setFormat(form)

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
        self._pages = [folder / name for name in ("index.md", *(name for _, name in links))]
        self.contents = QListWidget()
        self.contents.addItems(["Contents", *(title for title, _ in links)])
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 24)
        self.browser = _Browser(openExternalLinks=True)
        self.browser.setSearchPaths([str(folder)])
        self.browser.document().setDocumentMargin(16)
        self.browser.sourceChanged.connect(self._arrived)
        self.contents.currentRowChanged.connect(self._go)
        self.setLayout(row(self.contents, self.browser))
        self.resize(1080, 660)
        self.contents.setCurrentRow(0)

    def _go(self, number: int) -> None:
        if self.browser.source().fileName() != self._pages[number].name:
            self.browser.setSource(QUrl.fromLocalFile(self._pages[number]))

    def _arrived(self, url: QUrl) -> None:
        self.browser.tidy()
        names = [page.name for page in self._pages]
        if url.fileName() in names:
            self.contents.setCurrentRow(names.index(url.fileName()))
