"""Turn the config, claims files and plugins into checked objects."""
