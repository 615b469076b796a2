"""The public functions, from files to files. Each module is imported only when its function is asked for."""
