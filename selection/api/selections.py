"""A duty in, ranked drives out."""

from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from catalog.api.calculation import CalculationView, example
from catalog.api.results import Result
from catalog.filters import sees_prices
from ratings.methods.shafts import ShaftSizes, size_shaft
from ratings.reference import current_tables
from selection import batch, calculations, examples, serializers
from selection.hpc import HpcSelection
from selection.search.paes_results import PaesSelection
from selection.search.stock.results import StockSelection


class Paes(CalculationView):
    @extend_schema(
        operation_id="select_paes",
        request=serializers.PaesSerializer,
        examples=example(examples.PAES_EXAMPLE),
        responses=Result(PaesSelection),
    )
    def post(self, request: Request) -> Response:
        """The pair that PAES 306 or 307 selects, its candidates, and stronger alternatives."""
        return Response(calculations.paes(request.data))


class Stock(CalculationView):
    @extend_schema(
        operation_id="select_stock",
        request=serializers.StockSerializer,
        examples=example(examples.STOCK_EXAMPLE),
        responses=Result(StockSelection),
    )
    def post(self, request: Request) -> Response:
        """The best drives of one to three stages that can be built from the catalogue."""
        return Response(calculations.stock(request.data, with_prices=sees_prices(request)))


class Hpc(CalculationView):
    @extend_schema(
        operation_id="select_hpc",
        request=serializers.HpcSerializer,
        examples=example(examples.HPC_EXAMPLE),
        responses=Result(HpcSelection),
    )
    def post(self, request: Request) -> Response:
        """In each of HPC's ranges, the smallest module that carries a torque."""
        return Response(calculations.hpc(request.data, with_prices=sees_prices(request)))


class Shaft(CalculationView):
    @extend_schema(
        operation_id="select_shaft",
        request=serializers.ShaftSerializer,
        examples=example({"torque_nm": 100}),
        responses=Result(ShaftSizes),
    )
    def post(self, request: Request) -> Response:
        """The shaft and key for a torque, in each of three groups of steel."""
        torque = serializers.ShaftSerializer.read(request.data)["torque_nm"]
        return Response(size_shaft(torque, current_tables()))


class Batch(CalculationView):
    @extend_schema(
        operation_id="select_batch",
        request=serializers.StockSerializer(many=True),
        examples=example(examples.STOCK_EXAMPLE),
        responses=PolymorphicProxySerializer(
            component_name="BatchAnswer",
            serializers=[Result(StockSelection), Result(batch.Rejected)],
            resource_type_field_name=None,
            many=True,
        ),
    )
    def post(self, request: Request) -> Response:
        """Up to 500 stock requests, answered in order. A bad one gets `errors` in its place."""
        return Response(batch.answer_each(request.data, with_prices=sees_prices(request)))
