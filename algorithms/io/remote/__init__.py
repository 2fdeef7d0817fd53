"""The plugin's side of a Dask cluster."""
