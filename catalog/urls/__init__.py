from catalog.urls import browse, imports

urlpatterns = [*browse.urlpatterns, *imports.urlpatterns]
api_routes = [*browse.api_routes, *imports.api_routes]
