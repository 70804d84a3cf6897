"""Searches of many cases. A ``campaign`` keeps their ``ledger``; ``sweeping`` runs all those of some groups.

``hunting`` looks for one order in the ``settings`` that could give it, some of which come from ``sampling``.
In ``rounds`` it gives each a ``probe``, and then time by its ``odds``.
"""
