"""Drawings of one part: dimensioned views as SVG, and the tooth outline as DXF."""
