"""What reducing and comparing give. Programs and pickles name these classes here."""

from .automaton import Comparison, Contender, Reduction, check

__all__ = ["Comparison", "Contender", "Reduction", "check"]
