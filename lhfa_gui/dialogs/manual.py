"""The manual, offline."""

import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QResizeEvent, QTextBlock, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from lhfa_core.base.shipped import shipped_folder
from lhfa_core.version import PROGRAM
from lhfa_gui.widgets.basic import fit_to_screen, row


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
        fit_to_screen(self, 1080, 660)
        self.contents.setCurrentRow(0)

    def _go(self, number: int) -> None:
        if self.browser.source().fileName() != self._pages[number].name:
            self.browser.setSource(QUrl.fromLocalFile(self._pages[number]))

    def _arrived(self, url: QUrl) -> None:
        self.browser.tidy()
        names = [page.name for page in self._pages]
        if url.fileName() in names:
            self.contents.setCurrentRow(names.index(url.fileName()))
