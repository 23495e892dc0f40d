from rest_framework.views import APIView


class CalculationView(APIView):
    """A POST that stores nothing, so the browser's session needs no CSRF token to call it."""

    stores_nothing = True
