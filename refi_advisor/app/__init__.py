"""The loan officer's workbench. It calls the library and shows what that returns."""
