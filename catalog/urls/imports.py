from django.urls import path

from catalog.api import imports as api
from catalog.views import imports as pages

urlpatterns = [
    path("imports/", pages.imports, name="imports"),
    path("imports/template.csv", pages.template, {"extension": "csv"}, "import-template-csv"),
    path("imports/template.xlsx", pages.template, {"extension": "xlsx"}, "import-template-xlsx"),
    path("imports/<int:pk>/", pages.review, name="import"),
    path("imports/<int:pk>/columns/", pages.columns, name="import-columns"),
    path("imports/<int:pk>/accept/", pages.accept, name="import-accept"),
    path("imports/<int:pk>/undo/", pages.undo, name="import-undo"),
    path("imports/<int:pk>/discard/", pages.discard, name="import-discard"),
    path("imports/<int:pk>/changes.csv", pages.changes_file, name="import-changes"),
    path("imports/<int:pk>/problems.csv", pages.problems_file, name="import-problems"),
]

api_routes = [
    path("imports/", api.Imports.as_view(), name="imports"),
    path("imports/<int:pk>/", api.ImportDetail.as_view(), name="import"),
    path("imports/<int:pk>/accept/", api.AcceptImport.as_view(), name="import-accept"),
    path("imports/<int:pk>/undo/", api.UndoImport.as_view(), name="import-undo"),
    path("imports/<int:pk>/changes/", api.ImportChanges.as_view(), name="import-changes"),
]
