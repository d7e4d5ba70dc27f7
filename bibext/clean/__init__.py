"""The fixes and checks of bibclean."""
