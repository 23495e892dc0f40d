from django.urls import path

from selection.api import designs, selections
from selection.views import select

urlpatterns = [
    path("", select.by_paes, name="select"),
    path("select/stock/", select.from_stock, name="select-stock"),
    path("select/hpc/", select.from_hpc, name="select-hpc"),
]

api_routes = [
    path("selections/paes/", selections.Paes.as_view(), name="select-paes"),
    path("selections/stock/", selections.Stock.as_view(), name="select-stock"),
    path("selections/hpc/", selections.Hpc.as_view(), name="select-hpc"),
    path("selections/shaft/", selections.Shaft.as_view(), name="select-shaft"),
    path("selections/batch/", selections.Batch.as_view(), name="select-batch"),
    path("designs/", designs.Designs.as_view(), name="designs"),
    path("designs/<int:pk>/", designs.DesignDetail.as_view(), name="design"),
    path("designs/<int:pk>/duplicate/", designs.Duplicate.as_view(), name="design-duplicate"),
]
