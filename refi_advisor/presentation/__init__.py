"""The tables and sentences that the terminal, the workbench and the PDF all show."""
