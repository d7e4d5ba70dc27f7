"""The public API: thin, stable names over the internal modules. `bibext` hands them out."""
