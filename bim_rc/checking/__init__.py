"""Verifies placed bars against a beam line's forces. It alone decides whether a beam is ok."""

from bim_rc.checking.verdict import SpanVerdict

__all__ = ["SpanVerdict"]
