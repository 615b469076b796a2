"""Where work is done: in threads, in other processes, or on Dask."""
