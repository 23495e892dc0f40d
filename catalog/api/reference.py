"""The lists of gear types, materials, modules and suppliers."""

from rest_framework import generics, serializers

from catalog.models import GearType, Material, Module, Supplier


class GearTypeSerializer(serializers.ModelSerializer[GearType]):
    class Meta:
        model = GearType
        exclude = ["as_shipped"]


class MaterialSerializer(serializers.ModelSerializer[Material]):
    """A figure that is null is unknown, and the methods that need it refuse the material."""

    hardens_to = serializers.SlugField(source="hardens_to.slug", allow_null=True, read_only=True)

    class Meta:
        model = Material
        exclude = ["as_shipped"]


class ModuleSerializer(serializers.ModelSerializer[Module]):
    class Meta:
        model = Module
        exclude = ["as_shipped"]


class SupplierSerializer(serializers.ModelSerializer[Supplier]):
    class Meta:
        model = Supplier
        exclude = ["as_shipped"]


class GearTypeList(generics.ListAPIView[GearType]):
    """The PAES types A1 to C2. `hubs` counts the sides that have a hub."""

    queryset = GearType.objects.all()
    serializer_class = GearTypeSerializer


class MaterialList(generics.ListAPIView[Material]):
    """Each material's figures for the rating methods, with their provenance."""

    queryset = Material.objects.select_related("hardens_to").order_by("name", "id")
    serializer_class = MaterialSerializer


class ModuleList(generics.ListAPIView[Module]):
    """The PAES modules, each with its standard face width."""

    queryset = Module.objects.all()
    serializer_class = ModuleSerializer


class SupplierList(generics.ListAPIView[Supplier]):
    """A supplier's `slug` is what a part and the filters call it."""

    queryset = Supplier.objects.order_by("name", "id")
    serializer_class = SupplierSerializer
