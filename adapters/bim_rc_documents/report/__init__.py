"""The design report: one HTML file that needs no network. It prints the results and computes nothing."""

from bim_rc_documents.report.page import write_report

__all__ = ["write_report"]
