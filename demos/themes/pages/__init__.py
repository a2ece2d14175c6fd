"""The four pages of the settings screen."""

from .editing import EditingPage
from .gallery import GalleryPage
from .general import GeneralPage
from .page import PAGE, Page
from .priorities import PrioritiesPage

__all__ = ["PAGE", "EditingPage", "GalleryPage", "GeneralPage", "Page", "PrioritiesPage"]
