"""Pairs and trains from the parts that can be bought."""
