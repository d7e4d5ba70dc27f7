"""All that the documentation hosts share."""
