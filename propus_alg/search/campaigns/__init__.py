"""Searches of many cases: ``sweeping`` runs all those of some groups, and a ``ledger`` records them."""
